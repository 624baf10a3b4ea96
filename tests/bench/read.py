"""Reading a deep capture, beside numpy.loadtxt."""
import tempfile
from pathlib import Path

import numpy
from common import best_time, cost_of, judge, write_capture

ROWS = 5_000_000

with tempfile.TemporaryDirectory() as scratch:
    small, large = Path(scratch) / "small.csv", Path(scratch) / "large.csv"
    write_capture(small, ROWS // 5)
    write_capture(large, ROWS)
    ours, fifth = cost_of("inspect", large, "--json"), cost_of("inspect", small, "--json")
    theirs = best_time(lambda: numpy.loadtxt(large, delimiter=",", skiprows=1), 5)
    print(f"{large.stat().st_size / 1e6:.0f} MB: sharkfin inspect {ours.seconds:.3f} s, numpy.loadtxt {theirs:.3f} s")

speed, per_row, growth = theirs / ours.seconds, ours.peak_bytes / ROWS, ours.seconds / fifth.seconds
judge("Times as fast as numpy.loadtxt", speed, ">= 3", speed >= 3)
judge("Peak bytes a row", per_row, "< 32", per_row < 32)
judge("Time for five times the rows", growth, "<= 5.5", growth <= 5.5)
