"""What the benchmarks share. Each sets the program beside a peer in one run, and reports ratios."""
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable, NamedTuple

import numpy

PROGRAM = os.environ.get("SHARKFIN", str(Path(__file__).resolve().parents[2] / "build" / "sharkfin"))
TAU, PERIOD, DUTY, STEP = 1e-3, 640e-6, 0.25, 1e-8


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int
    output: str


def best_time(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def cost_of(*words: object) -> Cost:
    """The whole process, at its best of five. GNU time gives a peak that is the program's alone."""
    command = ["/usr/bin/time", "--format", "%M", PROGRAM, *map(str, words)]
    runs: list[subprocess.CompletedProcess[str]] = []
    seconds = best_time(lambda: runs.append(subprocess.run(command, capture_output=True, text=True, check=True)), 5)
    return Cost(seconds, 1024 * int(runs[-1].stderr.split()[-1]), runs[-1].stdout)


def write_capture(path: Path, rows: int, step: float = STEP) -> None:
    """PWM and its shark fin, with noise and 8-bit steps, as a deep-memory scope writes them."""
    random = numpy.random.default_rng(1)
    times = numpy.arange(rows) * step
    phase, t1 = times % PERIOD, DUTY * PERIOD
    peak = 5 * numpy.expm1(-t1 / TAU) / numpy.expm1(-PERIOD / TAU)
    trough = peak * numpy.exp((t1 - PERIOD) / TAU)
    out = numpy.where(phase < t1, 5 + (trough - 5) * numpy.exp(-phase / TAU), peak * numpy.exp((t1 - phase) / TAU))
    signals = [numpy.round(wave / size + random.normal(0, 0.7, rows)) * size
               for wave, size in ((5.0 * (phase < t1), 0.03125), (out, 0.00390625))]
    numpy.savetxt(path, numpy.column_stack([times, *signals]), "%.6e", ",", header="Time(s),CH1V,CH2V", comments="")


def judge(what: str, value: float, target: str, met: bool) -> None:
    print(f"{what:58} {value:8.3g}   target {target:10} {'met' if met else 'MISSED'}")
    sys.stdout.flush()
