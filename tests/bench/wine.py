"""The engine of the Windows program under Wine, beside the Linux program's. Each one's start-up is taken off."""
import json
import os
import subprocess
import tempfile
from pathlib import Path

from common import PERIOD, PROGRAM, best_time, judge

NATIVE = Path(__file__).resolve().parents[2] / "build" / "sharkfin"
SOURCE = {"period": PERIOD, "script": [{"ramp": [0.1, 0.9], "for": 100 * PERIOD}], "loop": True}
STAGE = {"r": "10k", "c": "100n"}
FILTERS = {
    "one stage": [STAGE],
    "two stages": [STAGE, STAGE],
    "Sallen-Key": [{"type": "sallen-key", "r1": "10k", "r2": "10k", "c1": "220n", "c2": "100n"}],
}


def engine_time(program: object) -> float:
    def run(periods: int) -> None:
        subprocess.run([str(program), "run", "ramp.json", "--duration", str(periods * PERIOD)], capture_output=True, check=True)

    return best_time(lambda: run(20_000_000), 5) - best_time(lambda: run(1), 5)


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    for name, stages in FILTERS.items():
        Path("ramp.json").write_text(json.dumps({"source": SOURCE, "filter": stages}))
        ratio = engine_time(PROGRAM) / engine_time(NATIVE)
        judge(f"Times Linux's time under Wine, for {name}", ratio, "<= 1.5", ratio <= 1.5)
