"""Running firmware, beside bare libsimavr on the same image."""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from common import PROGRAM, best_time, cost_of, judge

SECONDS = 4
FIRMWARE = Path(__file__).resolve().parents[2] / "firmware"
BARE = Path(PROGRAM).parent / "tests" / "bare-simavr"

with tempfile.TemporaryDirectory() as scratch:
    os.environ["XDG_CACHE_HOME"] = scratch
    for name, pin, target in (("bins_32", 13, 5), ("fade", 9, 5), ("two_delays", 13, 5), ("note", 9, 1), ("regulator", 9, 1)):
        sketch = Path(scratch) / f"{name}.ino"  # changed, or it would not be compiled
        sketch.write_text((FIRMWARE / name / sketch.name).read_text() + "\n")
        rebuild = cost_of("run", sketch, "--pin", pin, "--duration", "1ms").seconds
        image = shutil.copy(next(Path(scratch).glob("sharkfin/build/*.elf")), scratch)
        ours = cost_of("run", image, "--pin", pin, "--duration", SECONDS).seconds
        theirs = best_time(lambda: subprocess.run([BARE, image, str(SECONDS)], capture_output=True, check=True), 5)
        print(f"{name}: {SECONDS} s of it takes sharkfin {ours:.2f} s, libsimavr {theirs:.2f} s; a rebuild {rebuild:.2f} s")
        judge(f"Times as fast as bare libsimavr, on {name}", theirs / ours, f">= {target}", theirs / ours >= target)
