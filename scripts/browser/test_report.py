"""The pages of `report`, measured in a browser and printed. The tools must be on PATH."""

import json
import re
import subprocess
from pathlib import Path

import pytest

TESTDATA = Path(__file__).resolve().parents[2] / "testdata"
SOLVE = "stiffness | loads --cases {} | displace | forces"
DEAD = SOLVE.format("loads/dead.json")

STEPS = "stiffness | loads --cases {} | displace | forces --steps | influence --steps"
SHEET = "envelope --live hl93 --live type3 --live su7 --girder interior | resist | rate"
STRESSES = "--effect M,f_top,f_bottom"

EXAMPLES = {
    "stringer": f"props models/stringer.json | {STEPS.format('loads/stringer.json')} | {SHEET}",
    "three-span": f"props models/composite.json | {STEPS.format('loads/composite.json')} | {SHEET}",
    "posted": f"props models/composite.json | {STEPS.format('loads/composite.json')} | "
    + SHEET.replace("interior", "interior --factor 4"),
    "composite": f"props models/composite.json | {SOLVE.format('loads/composite.json')} "
    f"{STRESSES} | influence {STRESSES} | envelope --live hl93 | combos --combo service-2",
    "post-tensioned": "props models/post-tensioned.json | "
    f"{SOLVE.format('loads/post-tensioned.json')} {STRESSES}",
    "grillage-rating": f"props models/grillage.json | {DEAD} | influence | "
    "envelope --live hl93 --live type3 | rate --capacity rating/grillage.csv",
    "curved": f"props models/curved.json | {DEAD} | influence --member deck --effect M | "
    "envelope --live hl93",
    "modes": f"props models/arch.json | {DEAD} | stiffness --second-order structure,paving | "
    "displace | forces | modes --mass paving | modes --buckling structure | "
    "influence --effect M | envelope --live hs20",
    "truss": f"props models/truss.json | {DEAD} | influence --effect N | envelope --live hl93",
    "space-arch": f"props models/tied-arch.json | {DEAD} | "
    "influence --member floor3,S-rib2,S-pad --effect M,N,Fz | envelope --live hl93",
    "arch": f"props models/arch.json | {DEAD} | influence | envelope --live hs20 | "
    "combos --combo strength-1",
    "rating": f"props models/beam.json | {DEAD} | influence | "
    "envelope --live hl93 --live live/fleet.csv | rate --capacity rating/capacity.csv",
    "portal": f"props models/portal.json | {SOLVE.format('loads/portal.json')} | "
    "influence --member 2 --at 0.5 | envelope --live hl93 --trace",
    "haunched": "props models/haunched.json | stiffness | influence | envelope --live lm1",
    "grillage": f"props models/grillage.json | {DEAD} | influence --stations 2 | "
    "envelope --live hl93",
    "eurocode": f"props models/eurocode.json | {SOLVE.format('loads/eurocode.json')} --at 0,1 | "
    "influence --at 0,1 | envelope --live lm1 --live lm1-frequent --live sv100 --live footway | "
    "combos --combo en-uls",
    "railway": "props models/beam.json | stiffness | influence | envelope --live lm71 --live sw2",
    "lanes": "props models/beam.json | stiffness | influence | "
    "envelope --live lm1 --live ha-hb --set width=36",
    "only": "props models/arch.json | stiffness | influence | envelope --live hs20 --only",
    "girder": "girder girder/three-span.json",
    "published": "girder girder/welden.json --mode published",
    "bent": "bent bent/metric.json",
    "reinforce": "bent bent/two-column.json | reinforce",
    "rectangular": "reinforce bent/rectangular.json",
    "box": "plates plates/box.json",
    "plates-bent": "plates plates/bent.json",
    "roof": "plates plates/roof.json",
    "prestress": "prestress prestress/three-span.json",
}

METRIC = {"length": "m", "force": "kN"}
SECTIONS = {"s": {"EI": 2e6, "EA": 5e6, "weight": 20}}


def portal(width, height, name=str):
    corners = [(0, 0), (0, height), (width, height), (width, 0)]
    return {
        "nodes": [{"id": name(k), "x": x, "y": y} for k, (x, y) in enumerate(corners)],
        "members": [
            {"id": name(k), "from": name(k), "to": name(k + 1), "section": "s"} for k in range(3)
        ],
        "supports": [{"node": name(k), "fix": ["ux", "uy", "rz"]} for k in (0, 3)],
        "deck": [name(1)],
    }


def grillage(spans, girders, skew):
    sections = {"girder": "s", "cross": "s"}
    layout = {"spans": spans, "girders": girders, "skew": skew, "divisions": 3}
    return {
        "grillage": layout | {"sections": sections},
        "roadway": [girders[0] - 1, girders[-1] + 1],
        "sections": {"s": {"EI": 2e6, "GJ": 1e5, "weight": 20}},
    }


def tied_arch(panels=8):
    def rib(k):
        return f"R{k}" if 0 < k < panels else f"D{k}"

    nodes = [{"id": f"D{k}", "x": 6 * k, "y": 0} for k in range(panels + 1)]
    nodes += [{"id": rib(k), "x": 6 * k, "y": 0.6 * k * (panels - k)} for k in range(1, panels)]
    ends = {f"T{k}": (f"D{k}", f"D{k + 1}") for k in range(panels)}
    deck = list(ends)
    ends |= {f"A{k}": (rib(k), rib(k + 1)) for k in range(panels)}
    ends |= {f"H{k}": (f"D{k}", rib(k)) for k in range(1, panels)}
    members = [{"id": k, "from": a, "to": b, "section": "s"} for k, (a, b) in ends.items()]
    supports = [{"node": "D0", "fix": ["ux", "uy"]}, {"node": rib(panels), "fix": ["uy"]}]
    return {"nodes": nodes, "members": members, "supports": supports, "deck": deck}


AWKWARD = {
    "tied-arch": tied_arch(),
    "tall": portal(4, 120),
    "tiny": {"beam": {"spans": [0.02], "section": "s"}},
    "viaduct": {"beam": {"spans": [30] * 60, "section": "s"}},
    "long-ids": portal(20, 8, lambda k: f"WESTBOUND_APPROACH_{'M' * 60}_{k}")
    | {"title": "W" * 300},
    "millimetres": portal(30000, 9000) | {"units": {"length": "mm", "force": "N"}},
    "skew": grillage([20], [0, 3, 6, 9, 12, 15], -60),
    "narrow": grillage([50, 70, 70, 50], [0, 4], 0),
}

# The boxes of the text as it is really set, against each other and against their drawing's edges.
FAULTS = """() => {
  const faults = [];
  for (const svg of document.querySelectorAll("svg")) {
    const edge = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")];
    const boxes = texts.map((text) => text.getBoundingClientRect());
    const say = (what) => faults.push(`${svg.parentNode.id}: ${what}`);
    const isCut = (box) =>
      box.left < edge.left || box.right > edge.right || box.top < edge.top || box.bottom > edge.bottom;
    boxes.forEach((box, index) => {
      if (isCut(box)) say(`${texts[index].textContent} is cut off`);
      boxes.slice(0, index).forEach((other, earlier) => {
        const across = Math.min(box.right, other.right) - Math.max(box.left, other.left);
        const down = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
        if (across > 0.5 && down > 0.5) say(`${texts[index].textContent} meets ${texts[earlier].textContent}`);
      });
    });
    for (const shape of svg.querySelectorAll("path, circle")) {
      if (isCut(shape.getBoundingClientRect())) say(`a ${shape.classList} is cut off`);
    }
    if (svg.textContent.includes("no room for the label")) say("a peak has no label");
  }
  const right = document.body?.getBoundingClientRect().right;
  for (const block of document.querySelectorAll("table, h1, p, li")) {
    if (block.getBoundingClientRect().right > right + 1) faults.push(`too wide: ${block.textContent.slice(0, 40)}`);
  }
  return faults;
}"""

# In pixels, within margins of 15 mm.
A4_WIDTH = 680


def write(path, pipeline, flags=""):
    command = ["bash", "-o", "pipefail", "-c", f"{pipeline} | report {flags} -o '{path}'"]
    subprocess.run(command, cwd=TESTDATA, check=True)
    return path.as_uri()


def sheets(page, paper):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


def assert_legible(page, address):
    page.goto(address)
    assert page.locator("svg text").count() > 20
    assert page.evaluate(FAULTS) == []
    page.emulate_media(media="print")
    page.set_viewport_size({"width": A4_WIDTH, "height": 1000})
    assert page.evaluate(FAULTS) == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_nothing_overlaps_or_is_cut_off_in_an_example(page, tmp_path, name):
    assert_legible(page, write(tmp_path / "report.html", EXAMPLES[name]))


@pytest.mark.parametrize("name", AWKWARD)
def test_nothing_overlaps_or_is_cut_off_in_an_awkward_model(page, tmp_path, name):
    model = tmp_path / "model.json"
    model.write_text(json.dumps({"units": METRIC, "sections": SECTIONS} | AWKWARD[name]))
    pipeline = f"props '{model}' | {DEAD} | influence | envelope --live hl93 | "
    assert_legible(page, write(tmp_path / "report.html", pipeline + "combos --combo strength-1"))


def test_the_measure_sees_an_overlap_and_a_cut(page):
    page.set_content('<svg width="99" height="40"><text y="20">a</text><text y="4">b</text></svg>')
    page.evaluate(
        "document.querySelector('svg').append(document.querySelector('text').cloneNode(true))"
    )
    faults = " ".join(page.evaluate(FAULTS))
    assert "a meets a" in faults and "b is cut off" in faults


def test_a_drawing_stands_alone(page, tmp_path):
    page.goto(write(tmp_path / "one.svg", EXAMPLES["arch"], "--figure envelope-hs20-M"))
    assert page.locator("parsererror").count() == 0
    assert page.evaluate(FAULTS) == []
    assert page.evaluate("getComputedStyle(document.querySelector('path.max')).fill") == "none"


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_every_figure_fits_one_sheet(page, tmp_path, paper):
    page.goto(write(tmp_path / "report.html", EXAMPLES["grillage"]))
    figures = page.locator("figure").count()
    page.evaluate("document.body.replaceChildren(...document.querySelectorAll('figure'))")
    page.add_style_tag(content="figure + figure { break-before: page }")
    assert sheets(page, paper) == figures


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize(
    ("name", "most"),
    [(name, 6) for name in ("stringer", "three-span", "posted", "rating")]
    + [("grillage-rating", 15), ("grillage", 15)],
)
def test_a_rating_fits_its_pages(page, tmp_path, paper, name, most):
    page.goto(write(tmp_path / "report.html", EXAMPLES[name]))
    assert 2 < sheets(page, paper) <= most


def test_the_full_page_is_legible_too(page, tmp_path):
    address = write(tmp_path / "report.html", EXAMPLES["grillage-rating"], "--full --units m,kN")
    assert_legible(page, address)


def test_figure_names_are_for_the_screen(page, tmp_path):
    page.goto(write(tmp_path / "report.html", EXAMPLES["stringer"]))
    assert page.locator("#model figcaption").is_visible()
    page.emulate_media(media="print")
    assert not page.locator("#model figcaption").is_visible()


def test_names_stay_text(page, tmp_path):
    markup = "</title></text><b id=x>&amp;\"'"
    model = {"units": METRIC, "sections": SECTIONS, "title": markup}
    (tmp_path / "model.json").write_text(json.dumps(model | portal(9, 5, lambda k: f"<i>{k}")))
    page.goto(
        write(tmp_path / "report.html", f"props '{tmp_path}/model.json' | {DEAD} | influence")
    )
    assert page.title() == markup == page.inner_text("h1")
    assert page.locator("b, i, script").count() == 0
    assert page.locator("#model .node-id").all_text_contents() == [f"<i>{k}" for k in range(4)]


def test_the_page_opens_with_what_governs_and_its_links_lead_somewhere(page, tmp_path):
    page.goto(write(tmp_path / "report.html", EXAMPLES["girder"]))
    headings = page.locator("h2").all_inner_texts()
    assert headings[:4] == ["Verdict", "Warnings", "Basis", "1. Beam interior"]
    assert "FAILS" in page.inner_text("#governing")
    page.get_by_role("link", name="Beam interior").click()
    assert page.inner_text(":target h2") == "1. Beam interior"
