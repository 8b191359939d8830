"""Timing pipelines as whole processes."""

import os
import shlex
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

# Each pipeline is run this often at least, and until this many seconds have passed.
FEWEST_RUNS = 5
SECONDS = 2.0


@dataclass
class Measure:
    """The median wall time, and the most memory that any one stage took."""

    seconds: float
    megabytes: float


def run(pipeline: str, output: Path) -> Measure:
    """Starts the stages as a shell would, but without the shell's own start-up."""
    stages = [shlex.split(stage) for stage in pipeline.split("|")]
    sink = os.open(output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666)
    source = os.open(os.devnull, os.O_RDONLY)
    # OpenSees says goodbye on standard error at every run.
    errors = os.open(output.with_suffix(".log"), os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666)
    started, processes = time.perf_counter(), []
    for stage in stages:
        following, target = (-1, sink) if stage is stages[-1] else os.pipe()
        ends = [(os.POSIX_SPAWN_DUP2, end, n) for n, end in enumerate([source, target, errors])]
        processes.append(os.posix_spawnp(stage[0], stage, os.environ, file_actions=ends))
        os.close(source)
        os.close(target)
        source = following
    endings = [os.wait4(process, 0) for process in processes]
    seconds = time.perf_counter() - started
    os.close(errors)
    if any(status != 0 for _, status, _ in endings):
        raise SystemExit(f"failed: {pipeline}\n{output.with_suffix('.log').read_text()}")
    return Measure(seconds, max(usage.ru_maxrss for _, _, usage in endings) / 1024)


def measure(pipeline: str, output: Path) -> Measure:
    """Leaves what the pipeline printed in `output`."""
    # A child's peak memory starts from its parent's, so a fresh, small parent makes the first run.
    megabytes = float(subprocess.check_output([sys.executable, __file__, pipeline, output]))
    times: list[float] = []
    while len(times) < FEWEST_RUNS or sum(times) < SECONDS:
        times.append(run(pipeline, output).seconds)
    return Measure(statistics.median(times), megabytes)


if __name__ == "__main__":
    print(run(sys.argv[1], Path(sys.argv[2])).megabytes)
