// Reading what is typed, well enough to draw and check it. The text itself is what gets saved.

const INCH = 0.0254, FOOT = 0.3048, POUND = 4.4482216152605, KIP = 1000 * POUND;

// Powers of length, force, angle and time.
const DIMENSIONS = {
  number: [0, 0, 0, 0], length: [1, 0, 0, 0], force: [0, 1, 0, 0], angle: [0, 0, 1, 0],
  time: [0, 0, 0, 1], speed: [1, 0, 0, -1], stress: [-2, 1, 0, 0],
  "weight per length": [-1, 1, 0, 0], "weight per volume": [-3, 1, 0, 0],
};

// Sizes are in metres, newtons, degrees and seconds.
const UNITS = new Map(Object.entries({
  length: {
    "in inch inches": INCH, "ft foot feet": FOOT, mm: 1e-3, cm: 1e-2, km: 1e3,
    "m metre metres meter meters": 1,
  },
  force: {
    "lb lbf lbs pound pounds": POUND, "kip kips k": KIP, N: 1, kN: 1e3, MN: 1e6,
    long_ton: 2240 * POUND, short_ton: 2000 * POUND, "tonne tonnes": 9806.65,
  },
  "weight per length": { plf: POUND / FOOT, klf: KIP / FOOT },
  stress: {
    psi: POUND / INCH ** 2, ksi: KIP / INCH ** 2, psf: POUND / FOOT ** 2, ksf: KIP / FOOT ** 2,
    Pa: 1, kPa: 1e3, MPa: 1e6, GPa: 1e9,
  },
  "weight per volume": { pcf: POUND / FOOT ** 3, kcf: KIP / FOOT ** 3 },
  angle: { "deg degree degrees °": 1, rad: 180 / Math.PI },
  time: { "s sec": 1, "h hr": 3600 },
  speed: { mph: 5280 * FOOT / 3600, kph: 1 / 3.6, fps: FOOT },
}).flatMap(([kind, units]) => Object.entries(units).flatMap(([names, size]) =>
  names.split(" ").map((name) => [name, { kind, size }]))));

const BARE = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MAGNITUDE = /^([+-]?)(?:(?:(\d+)[ -])?(\d+)\/(\d+)|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?))\s*(.*)$/i;

function findUnit(name) {
  // In these, letter case changes the meaning.
  const exactOnly = /^(mn|Mm|mPa)$/.test(name) || name === "mN";
  const alike = [...UNITS.keys()].find((known) => known.toLowerCase() === name.toLowerCase());
  return UNITS.get(exactOnly ? name : alike);
}

// The number that the text starts with, perhaps with a common fraction, and what follows it.
function magnitude(text) {
  const match = MAGNITUDE.exec(text);
  if (!match) throw new Error("This is not a number.");
  const [, sign, whole, above, below, decimal, rest] = match;
  const value = decimal ? Number(decimal) : Number(whole ?? 0) + above / below;
  if (!(value <= 1e50)) throw new Error("This number is too large.");
  return [sign === "-" ? -value : value, rest];
}

// The size of a unit such as `lb/ft`, which must be of this kind.
function unitSize(text, kind) {
  let size = 1, powers = DIMENSIONS.number;
  const plain = text.replace("²", "2").replace("³", "3").replace(" per ", "/");
  plain.split("/").forEach((part, index) => {
    for (const term of part.trim().split(/[\s*·]+/)) {
      const [, name, digit] = /^(.*?)(?:\^?([1-4]))?$/.exec(term);
      const unit = findUnit(name), power = (index ? -1 : 1) * (digit ?? 1);
      if (!unit) throw new Error(`This form does not know the unit “${text}”.`);
      size *= unit.size ** power;
      powers = powers.map((sum, slot) => sum + power * DIMENSIONS[unit.kind][slot]);
    }
  });
  if (String(powers) !== String(DIMENSIONS[kind])) throw new Error(`“${text}” is no unit of ${kind}.`);
  return size;
}

// A quantity in metres, newtons, degrees and seconds. `units` has the sizes of bare numbers' units.
function quantity(text, kind, units) {
  const [value, rest] = magnitude(text);
  if (rest.startsWith(",")) throw new Error("Use a point for decimals, and no commas.");
  if (!rest) {
    if (kind === "speed") throw new Error("A speed needs its unit: mph, km/h, ft/s or m/s.");
    return value * units.length ** DIMENSIONS[kind][0] * units.force ** DIMENSIONS[kind][1];
  }
  const feetAndInches = /^(?:'|ft)\s*-?\s*(\d.*?)\s*(?:"|in)$/.exec(rest);
  if (kind === "length" && feetAndInches) {
    const [inches, surplus] = magnitude(feetAndInches[1]);
    if (surplus || inches >= 12) throw new Error("The inches must be a number under 12.");
    return value * FOOT + (text.startsWith("-") ? -inches : inches) * INCH;
  }
  return value * unitSize(rest.replace(/^"$/, "in").replace(/^'$/, "ft"), kind);
}

const BAR_INCHES = new Map([
  [3, 0.375], [4, 0.5], [5, 0.625], [6, 0.75], [7, 0.875], [8, 1], [9, 1.128], [10, 1.27],
  [11, 1.41], [14, 1.693], [18, 2.257],
]);

function barDiameter(text) {
  const number = text.replace(/^#/, "");
  if (BAR_INCHES.has(Number(number))) return BAR_INCHES.get(Number(number)) * INCH;
  const diameter = /[\d.]$/.test(text) ? 0 : quantity(text, "length", {});
  if (diameter > 0) return diameter;
  throw new Error(`“${text}” is no bar size: use 3 to 11, 14, 18, or a diameter such as 25 mm.`);
}
