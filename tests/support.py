"""What the command-line and window tests share."""
import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("SHARKFIN", str(ROOT / "build" / "sharkfin"))
NO_DISPLAY = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR")}
CACHE = tempfile.TemporaryDirectory()  # for the compiled Arduino core, in place of the user's own
NO_DISPLAY["XDG_CACHE_HOME"] = CACHE.name

SANITIZED = b"__asan_init" in Path(PROGRAM).read_bytes()
UNDER_WINE = "SHARKFIN_UNDER_WINE" in os.environ
CAN_CAP_MEMORY = not SANITIZED and not UNDER_WINE  # both reserve gigabytes of addresses
about_linux = unittest.skipIf(UNDER_WINE, "this is about Linux itself")

CLOCK = 16e6
FIN = {"source": {"t1": "100us", "t2": "540us"}, "filter": {"r": "10k", "c": "100nF"}, "start": "steady"}

# Pairs of characters that DejaVu Sans lacks. Two of the boxes that stand for them look alike.
ONLY_IN_MONO, IN_NO_FONT = "\u2336\u2337", "\U0010fff0\U0010fff1"


def needs(present, tool):
    """Skips a test whose tool is missing. ./quickstart test installs every tool, so under it that is a failure."""
    if present or not os.environ.get("SHARKFIN_NO_SKIPS"):
        return unittest.skipUnless(present, f"needs {tool}")

    def fail(*_):
        raise AssertionError(f"this test needs {tool}, which is missing")

    def replace(test):
        if not isinstance(test, type):
            return fail
        test.setUpClass = classmethod(fail)
        return test

    return replace


def fin_extremes(t1, t2, tau, volts=5):
    peak = volts * (1 - math.exp(-t1 / tau)) / (1 - math.exp(-(t1 + t2) / tau))
    return peak * math.exp(-t2 / tau), peak


class ProgramTest(unittest.TestCase):
    """Runs the program in an empty folder, with no display."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        if isinstance(content, dict):
            content = json.dumps(content, indent=2, ensure_ascii=False)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def sharkfin(self, *words, status=0, env=None, **more):
        done = subprocess.run([PROGRAM, *map(str, words)], cwd=self.folder, env={**NO_DISPLAY, **(env or {})},
                              capture_output=True, encoding="utf-8", timeout=120, **more)
        self.assertIn(done.returncode, (0, 1) if status is None else (status,), done.stderr)
        self.assertNotRegex(done.stderr, "runtime error|Sanitizer")  # which also end with 1
        return done

    def report(self, *words, **more):
        return json.loads(self.sharkfin(*words, "--json", **more).stdout)

    def refused(self, *words, saying=(), **more):
        done = self.sharkfin(*words, status=2, **more)
        self.assertEqual(done.stdout, "")
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        for part in [saying] if isinstance(saying, str) else saying:
            self.assertIn(part, done.stderr)

    def near(self, got, want, tolerance):
        self.assertAlmostEqual(got, want, delta=tolerance)


def has_simavr():
    return b"libsimavr" not in subprocess.run([PROGRAM, "run", "-"], input=b":00000001FF", capture_output=True).stderr


RUNS_SKETCHES = has_simavr() and shutil.which("arduino-builder")
needs_firmware = needs(RUNS_SKETCHES, "libsimavr and arduino-builder")


@needs_firmware
class FirmwareTest(ProgramTest):
    def edges(self, name):
        """The times at which the pin changes in an exported VCD."""
        text = self.read(name)
        size, unit = re.search(r"timescale (\d+) (\w+)", text).groups()
        tick = int(size) * 1000.0 ** -["s", "ms", "us", "ns", "ps", "fs"].index(unit)
        return [int(ticks) * tick for ticks in re.findall(r"#(\d+)\n[01]!", text)[1:]]
