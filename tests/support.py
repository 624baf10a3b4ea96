"""What the command-line and window tests share."""
import json
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("SHARKFIN", str(ROOT / "build" / "sharkfin"))
NO_DISPLAY = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR")}

FIN = {"source": {"t1": "100us", "t2": "540us"}, "filter": {"r": "10k", "c": "100nF"}, "start": "steady"}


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
