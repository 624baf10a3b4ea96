"""A real window on a private X server, driven by xdotool."""
import os
import shutil
import struct
import subprocess
import tempfile
import time
from pathlib import Path

from support import NO_DISPLAY, PROGRAM, ROOT, UNDER_WINE, ProgramTest, needs

WIDTH, HEIGHT = map(int, os.environ.get("SHARKFIN_TEST_SCREEN", "1280x720").split("x"))
PIN, OUT = bytes.fromhex("4bc2ff"), bytes.fromhex("ffd84f")  # the dark theme's, as X stores them


@needs(all(map(shutil.which, ("Xvfb", "xdotool", "openbox"))), "Xvfb, xdotool and openbox")
class WindowTest(ProgramTest):
    @classmethod
    def start(cls, words, **more):
        process = subprocess.Popen(words, stderr=subprocess.DEVNULL, **more)
        cls.addClassCleanup(process.wait)
        cls.addClassCleanup(process.terminate)
        return process

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.screen = Path(scratch.name) / "Xvfb_screen0"
        ours, theirs = os.pipe()
        cls.start(["Xvfb", "-displayfd", str(theirs), "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-noreset",
                   "-nolisten", "tcp", "-fbdir", scratch.name], pass_fds=[theirs])
        os.close(theirs)
        with os.fdopen(ours) as told:
            cls.env = {**NO_DISPLAY, "DISPLAY": ":" + told.readline().strip(), "SDL_RENDER_DRIVER": "software",
                       "SDL_FRAMEBUFFER_ACCELERATION": "0"}
        ready, settings = Path(scratch.name) / "ready", Path(scratch.name) / "rc.xml"
        settings.write_text('<openbox_config xmlns="http://openbox.org/3.4/rc"><applications><application class="*">'
                            "<decor>no</decor></application></applications></openbox_config>")
        cls.start(["openbox", "--config-file", str(settings), "--startup", f"touch {ready}"], env=cls.env, stdout=subprocess.DEVNULL)
        cls.wait_for(ready.exists, "the window manager")
        if UNDER_WINE:
            subprocess.run([ROOT / "tests/wine/start"], env=cls.env, check=True)

    @staticmethod
    def wait_for(condition, what):
        deadline = time.monotonic() + float(os.environ.get("SHARKFIN_TEST_PATIENCE", 60))
        while not (result := condition()):
            if time.monotonic() > deadline:
                raise AssertionError(f"gave up waiting for {what}")
            time.sleep(0.05)
        return result

    def xdotool(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], env=self.env, capture_output=True, encoding="utf-8",
                              errors="replace", timeout=60).stdout.strip()

    def open(self, *words, env=None, title="— sharkfin"):
        self.program = subprocess.Popen([PROGRAM, *map(str, words)], cwd=self.folder, env={**self.env, **(env or {})},
                                        stdout=subprocess.DEVNULL)
        self.addCleanup(self.program.wait)
        self.addCleanup(self.program.kill)
        self.see_title(title)
        self.window = self.xdotool("getactivewindow")

    def quit(self):
        self.press("q", "q")  # the second discards any changes
        self.assertEqual(self.program.wait(60), 0)

    def press(self, *keys):
        self.xdotool("key", *keys)

    def see_title(self, part):
        self.wait_for(lambda: part in self.xdotool("getactivewindow", "getwindowname"), f"{part!r} in the title")

    def point(self, x, y, *then):
        self.xdotool("mousemove", "--window", self.window, x, y, *then)

    def drag(self, start, end):
        self.point(*start, "mousedown", 1)
        self.point(*end, "sleep", 0.1, "mouseup", 1)

    def enter(self, text):
        self.xdotool("key", "Return", "type", text)
        self.press("Return")

    def size(self):
        fields = dict(line.split("=") for line in self.xdotool("getwindowgeometry", "--shell", self.window).split())
        return int(fields["WIDTH"]), int(fields["HEIGHT"])

    def pixels(self):
        """Four bytes a pixel, from the XWD file that is the server's screen."""
        dump = self.screen.read_bytes()
        header, colours = struct.unpack(">I", dump[:4])[0], struct.unpack(">I", dump[76:80])[0]
        return dump[header + 12 * colours:]

    def columns_with(self, colour):
        pixels, columns, at = self.pixels(), set(), -1
        while (at := pixels.find(colour, at + 1)) >= 0:
            columns.add(at // 4 % WIDTH)
        return columns

    def still_picture(self):
        def unchanged():
            before = self.pixels()
            time.sleep(0.4)
            return before if before == self.pixels() else None
        return self.wait_for(unchanged, "the picture to stand still")
