"""Runs each job beside its peer, checks that they agree, and prints the ratios.

Arguments pick groups of jobs by name. The tools must be on the PATH, as `make bench` has them.
"""

import csv
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import inputs
from agreement import difference
from inventory import write_bridges
from measure import Measure, measure, run

HERE = Path(__file__).resolve().parent
TESTDATA = HERE.parent.parent / "testdata"
OURS, THEIRS = Path("ours.csv"), Path("theirs.csv")
EXTREMES = ["max", "min"]
SECTION_FORCES = "influence --effect M,V,Fy"

missed: list[str] = []


def report(job: str, ours: Measure, finding: str, holds: bool) -> None:
    verdict = "ok" if holds else "MISSED"
    print(f"{job:34}{ours.seconds * 1e3:9.1f} ms  {verdict:7}{finding}", flush=True)
    if not holds:
        missed.append(job)


def peer(script: str) -> tuple[str, Path]:
    return f"{sys.executable} {HERE}/peers/{script}.py", THEIRS


def faster(
    job: str, ours: Measure, theirs: Measure, target: float, apart: float, most: float
) -> None:
    ratio = theirs.seconds / ours.seconds
    finding = f"{ratio:.1f}x the peer's speed ({theirs.seconds:.2f} s; target {target}x)"
    report(job, ours, f"{finding}; answers within {apart:.1e}", ratio >= target and apart <= most)


def within(job: str, pipeline: str, seconds: float) -> Measure:
    [ours] = measure((pipeline, OURS))
    report(job, ours, f"target {seconds} s; {ours.megabytes:.0f} MB", ours.seconds < seconds)
    return ours


def arch() -> None:
    chain = (
        f"props {TESTDATA}/models/arch.json | stiffness | loads --influence | displace | forces"
        " | influence | envelope --live"
    )
    floor, demo, ours, theirs = measure(
        (f"cat {TESTDATA}/models/arch.json" + " | cat" * 6, OURS),
        (f"{chain} hs20 --format table", OURS),
        (f"{chain} hs20 --format csv", OURS),
        peer("arch_opensees"),
    )
    report("seven cats", floor, "the floor", True)
    ratio = demo.seconds / floor.seconds
    report("the demo", demo, f"{ratio:.1f}x the floor (target 5x at most)", ratio <= 5)
    run(f"{chain} hs20-truck --format csv", OURS)
    # Straight lines between tenth points cut the peaks.
    faster("arch, seven stages", ours, theirs, 10, difference(OURS, THEIRS, EXTREMES), 0.02)


def beam() -> None:
    chain = f"props beam.json | stiffness | {SECTION_FORCES} | envelope --format csv --live"
    one, fleet, theirs = measure(
        (f"{chain} hs20", OURS), (f"{chain} fleet.csv", OURS), peer("beam_pycba")
    )
    run(f"{chain} fleet.csv --direction forward", OURS)
    # A step of 1 ft misses a shear's peak by up to 1% of the span.
    apart = difference(OURS, THEIRS, EXTREMES, live="peer")
    faster("beam, HS20", one, theirs, 200, apart, 0.02)
    faster("beam, 1,000 trucks", fleet, theirs, 8, apart, 0.02)


def grillage() -> None:
    stages = (
        "stiffness | loads --cases grillage-case.json | displace"
        " | forces --at 0,1 --effect T,V,M --format csv"
    )
    ours, theirs = measure((f"props grillage.json | {stages}", OURS), peer("grillage_opensees"))
    faster("grillage, 28,584 freedoms", ours, theirs, 3, difference(OURS, THEIRS, ["value"]), 1e-7)
    [large] = measure((f"props large.json | {stages}", OURS))
    finding = f"{large.megabytes:.0f} MB (target 3 s and 1 GB)"
    report(
        "grillage, 100,044 freedoms", large, finding, large.seconds < 3 and large.megabytes < 1e3
    )


def space() -> None:
    stages = (
        "stiffness | loads --cases lattice-case.json | displace"
        " | forces --at 0,1 --effect N,T,V,M,Vh,Mh --format csv"
    )
    ours, theirs = measure((f"props lattice.json | {stages}", OURS), peer("lattice_opensees"))
    apart = difference(OURS, THEIRS, ["value"])
    faster("space frame, 100,020 freedoms", ours, theirs, 3, apart, 1e-7)
    finding = f"{ours.megabytes:.0f} MB (target 5 s and 2 GB)"
    report("the same, alone", ours, finding, ours.seconds < 5 and ours.megabytes < 2e3)


def modes() -> None:
    """The peer prints the time of its `eigen` call, which alone counts."""
    [ours] = measure(("props weighed.json | modes --count 20 --format csv", OURS))
    calls = []
    for _ in range(3):
        run(*peer("modes_opensees"))
        with THEIRS.open() as file:
            theirs = list(csv.DictReader(file))
        calls.append(float(theirs[0]["seconds"]))
    with OURS.open() as file:
        pairs = zip(csv.DictReader(file), theirs, strict=True)
        apart = max(abs(float(a["frequency"]) / float(b["frequency"]) - 1) for a, b in pairs)
    # The peer's lumped mass misses the cross members' own bending.
    faster("grillage, 20 modes", ours, Measure(sorted(calls)[1], 0), 1, apart, 0.01)


def viaduct() -> None:
    stages = f"stiffness | {SECTION_FORCES} | envelope --live hs20 --format csv"
    short, long = measure(*((f"props viaduct-{n}.json | {stages}", OURS) for n in (100, 1000)))
    ratio = long.seconds / short.seconds
    finding = f"{ratio:.1f}x 100 spans' time, {long.megabytes:.0f} MB (target 15x and 300 MB)"
    report("viaduct, 1,000 spans", long, finding, ratio <= 15 and long.megabytes < 300)


def lanes() -> None:
    stages = "stiffness | influence --member deck --effect M | envelope --live hl93 --format csv"
    within("skew deck, HL-93 with lanes", f"props skew.json | {stages}", 2)


def decks() -> None:
    def job(deck: str, narrowing: str, live: str) -> tuple[str, Path]:
        lines = f"props {deck}.json | stiffness | influence --compact {narrowing}"
        return f"{lines} | envelope --live {live} --format csv", OURS

    three, theirs = measure(job("three-span", "", "hl93"), peer("deck_ospgrillage"))
    ratio = theirs.seconds / three.seconds
    finding = f"{ratio:.1f}x the peer's speed ({theirs.seconds:.2f} s; target 4x)"
    report("three spans, everything, HL-93", three, finding, ratio >= 4)
    three, five = measure(job("three-span", "", "hl93"), job("five-span", "", "hl93"), turns=3)
    run("props five-span.json | stiffness | influence --compact", OURS)
    ratio, stream = five.seconds / three.seconds, OURS.stat().st_size / 1e6
    finding = f"{ratio:.1f}x that; a stream of {stream:.1f} MB; {five.megabytes:.0f} MB"
    holds = ratio <= 20 and stream < 300 and five.megabytes < 500
    report("five spans, the same", five, f"{finding} (target 20x, 300 MB and 500 MB)", holds)
    Path("permits.csv").write_text(inputs.fleet(99))
    jobs = (job("three-span", "--member deck --effect M,V", own) for own in ("hl93", "permits.csv"))
    hl93, permits = measure(*jobs, turns=3)
    ratio = permits.seconds / hl93.seconds
    finding = f"{ratio:.0f}x HL-93's time ({hl93.seconds:.2f} s; target 60x at most)"
    report("three spans, 100 permit trucks", permits, finding, ratio <= 60)


def eurocode() -> None:
    chain = "props three-span.json | stiffness | influence --member deck --effect M | envelope"
    lm1, hl93 = measure(*((f"{chain} --live {own} --format csv", OURS) for own in ("lm1", "hl93")))
    ratio = lm1.seconds / hl93.seconds
    report(
        "three-span deck, LM1", lm1, f"{ratio:.2f}x HL-93's time (target 5x at most)", ratio <= 5
    )


def composite() -> None:
    """The plain beam has the same spans and as many cases, but one section, and M for a stress."""

    def pipeline(model: str, cases: str, effect: str) -> tuple[str, Path]:
        return (
            (
                f"props {model} | stiffness | loads --cases {cases} | displace | forces {effect}"
                f" | influence {effect} | envelope --live hl93 | combos --combo service-2 --format csv"
            ),
            OURS,
        )

    cases = json.loads((TESTDATA / "loads/composite.json").read_text())
    for case in cases["cases"]:
        del case["phase"]
        case["loads"] = [{"type": "uniform", "member": "deck", "w": -1}]
    Path("plain-cases.json").write_text(json.dumps(cases))
    phased, plain = measure(
        pipeline(
            f"{TESTDATA}/models/composite.json",
            f"{TESTDATA}/loads/composite.json",
            "--effect f_bottom --steps",
        ),
        pipeline("beam.json", "plain-cases.json", "--effect M"),
    )
    ratio = phased.seconds / plain.seconds
    finding = f"{ratio:.2f}x a plain beam's time (target 2x at most)"
    report("composite girder, to Service II", phased, finding, ratio <= 2)


def rating() -> None:
    loads = ["hl93", "type3", "type3s2", "type3-3", "su4", "su5", "su6", "su7", "nrl", "legal-lane"]
    within(
        "three spans, from drawings to tons",
        f"props {TESTDATA}/models/composite.json | stiffness"
        f" | loads --cases {TESTDATA}/loads/composite.json | displace | forces --steps"
        f" | influence --steps | envelope --live {' --live '.join(loads)} --girder interior"
        " | resist | rate --summary --format csv",
        0.1,
    )


def design() -> None:
    within("girder, the 1958 sample", f"girder {TESTDATA}/girder/welden.json", 0.1)
    bars = f"bent {TESTDATA}/bent/three-column.json | reinforce --summary --format csv"
    within("bent to bars, Example 2", bars, 0.1)
    plates = f"plates {TESTDATA}/reference/plates/example5.json --harmonics"
    usual = within("plates, Example 5", f"{plates} 1231", 0.15)
    [more] = measure((f"{plates} 12310", OURS))
    ratio = more.seconds / usual.seconds
    report(
        "plates, ten times the harmonics", more, f"{ratio:.1f}x the time (target 12x)", ratio < 12
    )
    within("prestress, one design", f"prestress {TESTDATA}/reference/prestress/study.json", 1)
    shutil.copytree(TESTDATA / "studies/least-weight", "least-weight")
    study = run("make -B -j2 -C least-weight", OURS)
    report("prestress, 28 designs", study, "target 15 s", study.seconds < 15)


def inventory() -> None:
    shutil.copytree(TESTDATA / "studies/inventory", "inventory")
    write_bridges(Path("inventory/generated"), 1000)
    Path("inventory/fleet.csv").write_text(inputs.fleet(99))
    before = os.times()
    whole = run(f"make -j{os.cpu_count()} -C inventory BRIDGES=generated", OURS)
    after = os.times()
    spent = (
        after.children_user + after.children_system - before.children_user - before.children_system
    )
    rows = len(Path("inventory/ratings.csv").read_text().splitlines()) - 1
    report(
        "1,000 bridges, 100 trucks",
        whole,
        f"{rows} ratings in {spent:.0f} core-seconds (target 60)",
        rows == 100_000 and spent < 60,
    )


GROUPS: list[Callable[[], None]] = [
    arch,
    beam,
    grillage,
    space,
    modes,
    viaduct,
    lanes,
    decks,
    eurocode,
    composite,
    rating,
    design,
    inventory,
]


def main() -> None:
    # These hold OpenBLAS to an older kernel on some machines, which would slow the peers.
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(name, None)
    groups = {group.__name__: group for group in GROUPS}
    if unknown := set(sys.argv[1:]) - set(groups):
        raise SystemExit(f"no group {', '.join(unknown)}; there are {', '.join(groups)}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        inputs.write_all(Path(folder))
        for name in sys.argv[1:] or groups:
            groups[name]()
    if missed:
        raise SystemExit(f"missed: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
