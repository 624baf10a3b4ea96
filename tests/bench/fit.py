"""Fitting a capture, beside SciPy's least_squares over lfilter."""
import json
import tempfile
from pathlib import Path

import numpy
from common import PERIOD, STEP, TAU, best_time, cost_of, judge, write_capture
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.signal import lfilter

Samples = NDArray[numpy.float64]


def fit_with_scipy(drive: Samples, output: Samples) -> float:
    """The same four parameters, from a start within a factor of two."""
    def residuals(guess: Samples) -> Samples:
        log_tau, gain, offset, start = guess
        kept = numpy.exp(-STEP / numpy.exp(log_tau))
        curve: Samples = lfilter([1 - kept], [1, -kept], gain * drive + offset, zi=[kept * start])[0]
        return curve - output
    return float(numpy.exp(least_squares(residuals, [numpy.log(TAU / 2), 1, 0, output[0]]).x[0]))


with tempfile.TemporaryDirectory() as scratch:
    ordinary, deep = Path(scratch) / "ordinary.csv", Path(scratch) / "deep.csv"
    write_capture(ordinary, 2500, 3.3 * PERIOD / 2500)
    write_capture(deep, 5_000_000)
    quick = max(cost_of("compare", ordinary, *more).seconds for more in ([], ["--input", "none"]))
    ours, reading = cost_of("compare", deep, "--json"), cost_of("inspect", deep)
    _, drive, output = numpy.loadtxt(deep, delimiter=",", skiprows=1, unpack=True)
    taus: list[float] = []
    theirs = best_time(lambda: taus.append(fit_with_scipy(drive, output)), 2)

print(f"sharkfin compare {ours.seconds:.2f} s, reading included (inspect takes {reading.seconds:.2f} s); "
      f"SciPy {theirs:.2f} s, reading not included")
print(f"tau over the true one: sharkfin {json.loads(ours.output)['fit']['tau'] / TAU:.4f}, SciPy {taus[0] / TAU:.4f}")
judge("Seconds for an ordinary capture, of 2,500 samples", quick, "< 0.1", quick < 0.1)
judge("Times as fast as SciPy, on 5 million samples", theirs / ours.seconds, ">= 5", theirs / ours.seconds >= 5)
