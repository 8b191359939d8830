// Drawing to scale in an SVG element, with dimensions that know their fields.

function svgElement(parent, name, attributes, text = "") {
  const element = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// Points are [x, y] with y up. `keys` names the fields whose editing picks a part out.
class Sketch {
  // Fits [left, bottom, right, top] inside margins in that order. `caption` gives a field's value as text.
  constructor(id, [left, bottom, right, top], margins, caption) {
    this.svg = document.getElementById(id);
    this.svg.replaceChildren();
    this.caption = caption;
    const { width, height } = this.svg.viewBox.baseVal;
    const room = [width - margins[0] - margins[2], height - margins[1] - margins[3]];
    this.scale = Math.min(room[0] / (right - left), room[1] / (top - bottom));
    this.origin = [
      margins[0] + room[0] / 2 - this.scale * (left + right) / 2,
      margins[3] + room[1] / 2 + this.scale * (bottom + top) / 2,
    ];
  }

  at([x, y]) {
    return [this.origin[0] + this.scale * x, this.origin[1] - this.scale * y];
  }

  polygon(points, style, keys = "") {
    const pixels = points.map((point) => this.at(point)).join(" ");
    svgElement(this.svg, "polygon", { points: pixels, class: style, "data-keys": keys });
  }

  // From the middle of its underside.
  box([x, y], width, height, style, keys) {
    const [left, right] = [x - width / 2, x + width / 2];
    this.polygon([[left, y], [right, y], [right, y + height], [left, y + height]], style, keys);
  }

  circle(centre, diameter, style, keys = "") {
    const [cx, cy] = this.at(centre);
    svgElement(this.svg, "circle", { cx, cy, r: this.scale * diameter / 2, class: style, "data-keys": keys });
  }

  line(from, to, style = "", keys = "") {
    const [[x1, y1], [x2, y2]] = [this.at(from), this.at(to)];
    svgElement(this.svg, "line", { x1, y1, x2, y2, class: style, "data-keys": keys });
  }

  note(point, text, anchor = "middle") {
    const [x, y] = this.at(point);
    svgElement(this.svg, "text", { x, y, "text-anchor": anchor }, text);
  }

  // A field's value beside the strokes that show where it is measured, all in pixels.
  label(key, name, strokes, [x, y], anchor) {
    const group = svgElement(this.svg, "g", { class: "dimension", "data-keys": key });
    strokes.forEach((points) => svgElement(group, "polyline", { points: points.join(" ") }));
    svgElement(group, "text", { x, y, "text-anchor": anchor }, `${name} ${this.caption(key)}`.trim());
  }

  // Stands `offset` pixels to the left of the way from `from` to `to`; `side` may set the text aside.
  dimension(key, name, from, to, offset, side) {
    const [a, b] = [this.at(from), this.at(to)];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const [dx, dy] = length ? [(b[0] - a[0]) / length, (b[1] - a[1]) / length] : [1, 0];
    const moved = ([x, y], across, along = 0) => [x + dy * across + dx * along, y - dx * across + dy * along];
    const out = Math.sign(offset);
    const strokes = [a, b].flatMap((end) => [
      [moved(end, 2 * out), moved(end, offset + 3 * out)],
      [moved(end, offset - 3, -3), moved(end, offset + 3, 3)],
    ]);
    strokes.push([moved(a, offset), moved(b, offset)]);
    const isUpright = Math.abs(dy) > 0.5;
    if (side) this.label(key, name, strokes, moved(b, offset, 7), side);
    else if (isUpright) this.label(key, name, strokes, moved(a, offset + 6 * out, length / 2), dy * out > 0 ? "start" : "end");
    else this.label(key, name, strokes, moved(a, offset + 9 * out, length / 2), "middle");
  }
}
