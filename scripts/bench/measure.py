"""Timing pipelines as whole processes."""

import os
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

TURNS = 7
# In each turn, a pipeline is run until this long has passed.
TURN_SECONDS = 0.3


@dataclass
class Measure:
    """The median wall time, and the most memory that any one stage took."""

    seconds: float
    megabytes: float


def create(path: Path) -> int:
    """A new file: closing one that was truncated would wait for the disk."""
    path.unlink(missing_ok=True)
    return os.open(path, os.O_WRONLY | os.O_CREAT, 0o666)


def run(pipeline: str, output: Path) -> Measure:
    """Starts the stages as a shell would, but without the shell's own start-up."""
    stages = [shlex.split(stage) for stage in pipeline.split("|")]
    programs = [shutil.which(stage[0]) or stage[0] for stage in stages]
    environment = dict(os.environb)
    sink = create(output)
    source = os.open(os.devnull, os.O_RDONLY)
    # OpenSees says goodbye on standard error at every run.
    errors = create(output.with_suffix(".log"))
    started, processes = time.perf_counter(), []
    for program, stage in zip(programs, stages, strict=True):
        following, target = (-1, sink) if stage is stages[-1] else os.pipe()
        ends = [(os.POSIX_SPAWN_DUP2, end, n) for n, end in enumerate([source, target, errors])]
        processes.append(os.posix_spawn(program, stage, environment, file_actions=ends))
        os.close(source)
        os.close(target)
        source = following
    endings = [os.wait4(process, 0) for process in processes]
    seconds = time.perf_counter() - started
    os.close(errors)
    if any(status != 0 for _, status, _ in endings):
        raise SystemExit(f"failed: {pipeline}\n{output.with_suffix('.log').read_text()}")
    return Measure(seconds, max(usage.ru_maxrss for _, _, usage in endings) / 1024)


def measure(*jobs: tuple[str, Path], turns: int = TURNS) -> list[Measure]:
    """Times pipelines by turns, so that a busy spell falls on all alike. Each leaves its output."""
    # A child's peak memory starts from its parent's, so a fresh, small parent makes the first run.
    megabytes = [float(subprocess.check_output([sys.executable, __file__, *job])) for job in jobs]
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(turns):
        for job, own in zip(jobs, times, strict=True):
            turn_ends = time.perf_counter() + TURN_SECONDS
            while time.perf_counter() < turn_ends:
                own.append(run(*job).seconds)
    return [Measure(statistics.median(t), m) for t, m in zip(times, megabytes, strict=True)]


if __name__ == "__main__":
    print(run(sys.argv[1], Path(sys.argv[2])).megabytes)
