"""The window's frames at 1920x1080 with no GPU, beside bare cairo; its rest; and its memory."""
import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import PROGRAM, judge, write_capture

FRAME_TIMES = Path(PROGRAM).parent / "tests" / "frame-times"


def frames(*words: object) -> list[list[float]]:
    """For each timebase: the seconds a division, and in ms the median frame, the slowest, and bare cairo's median."""
    output = subprocess.run([FRAME_TIMES, *map(str, words)], capture_output=True, text=True, check=True).stdout
    return [[float(word) for word in line.split()] for line in output.splitlines()]


def peak_megabytes(example: str, minutes: int) -> float:
    command = ["/usr/bin/time", "--format", "%M", str(FRAME_TIMES), "show", example, str(minutes)]
    return int(subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()[-1]) / 1024


def share_of_a_core_at_rest() -> float:
    """Of the real window, with a triggered wave running, on SDL's driver that needs no screen."""
    with subprocess.Popen([PROGRAM, "--size", "1920x1080"], env={**os.environ, "SDL_VIDEODRIVER": "dummy"}) as window:
        def used() -> float:
            return int(Path(f"/proc/{window.pid}/schedstat").read_text().split()[0]) / 1e9

        time.sleep(2)
        before = used()
        time.sleep(5)
        share = (used() - before) / 5
        window.kill()
    return share


with tempfile.TemporaryDirectory() as scratch:
    deep = Path(scratch) / "deep.csv"
    write_capture(deep, 5_000_000)
    cases: dict[str, list[object]] = {
        "the shark fin": ["shark-fin"],
        "62.5 kHz PWM": ["shark-fin", "--frequency", "62.5k"],
        "a 62.5 kHz sawtooth": ["sawtooth", "--frequency", "62.5k"],
        "5 million samples": [deep],
    }
    for name, words in cases.items():
        rows = frames("zoom", *words)
        division, median, _, bare = max(rows, key=lambda row: row[1] / row[3])
        print(f"{name}: {len(rows)} timebases; the worst is {division:g} s/div, at {median:.1f} ms to bare cairo's {bare:.1f}; "
              f"the slowest single frame took {max(row[2] for row in rows):.1f} ms")
        judge(f"A frame against bare cairo's, {name}", median / bare, "< 0.7", median / bare < 0.7)

rest = 100 * share_of_a_core_at_rest()
judge("Per cent of a core for a still picture", rest, "< 1", rest < 1)
with ThreadPoolExecutor() as pool:
    short, long, full, longest = pool.map(peak_megabytes, ["lecture", "lecture", "two-delays", "two-delays"], [12, 120, 15, 60])
print(f"The lecture peaks at {short:.0f} MB over 12 minutes and {long:.0f} MB over two hours")
print(f"A sketch, whose record of edges is full after 11 minutes, peaks at {full:.0f} MB over 15 and {longest:.0f} MB over 60")
judge("Memory for four times as long, once that record is full", longest / full, "< 1.05", longest / full < 1.05)
