"""Working the window with the mouse alone, by the names of its widgets."""
import os
import subprocess
import time

from desktop import HEIGHT, WIDTH, WindowTest
from support import UNDER_WINE

PICTURES = os.environ.get("SHARKFIN_TEST_PICTURES")  # a folder for a screenshot of each step


class MouseTest(WindowTest):
    steps = 0

    def begin(self, *words, env=None, **more):
        self.listing = self.folder / ".widgets"
        theme = os.environ.get("SHARKFIN_TEST_THEME")
        self.open(*words, "--size", f"{WIDTH}x{HEIGHT}", *["--theme", theme] * bool(theme),
                  env={"SHARKFIN_WIDGET_LIST": ".widgets", "HOME": str(self.folder), **(env or {})}, **more)

    def rows(self):
        try:
            return [line.split("\t") for line in self.listing.read_text(encoding="utf-8").splitlines()]
        except OSError:
            return []

    def see(self, *parts):
        """Waits for the title, a readout or a widget to say each of these."""
        for part in parts:
            try:
                self.wait_for(lambda: any(part in " ".join(row[:2]) for row in self.rows()), repr(part))
            except AssertionError as failure:
                raise AssertionError(f"{failure} in {self.rows()}") from None
        self.assertNotRegex(" ".join(" ".join(row[:2]) for row in self.rows()), r" --[a-z]")
        self.take_picture()

    def take_picture(self):
        if PICTURES:
            time.sleep(0.5)
            self.steps += 1
            subprocess.run(["convert", f"xwd:{self.screen}", f"{PICTURES}/{self._testMethodName[5:6]}-{self.steps:02}.png"], check=True)

    def box(self, name):
        def find():
            rows = self.rows()
            is_ready = rows and not rows[0][0].endswith("loading")
            return is_ready and next((row[2] for row in rows if len(row) > 2 and row[0] == name), None)
        try:
            return [int(number) for number in self.wait_for(find, f"a widget called {name!r}").split()]
        except AssertionError as failure:
            raise AssertionError(f"{failure} in {self.rows()}") from None

    def click(self, *names, share=0.5):
        for name in names:
            x, y, width, height = self.box(name)
            self.point(x + round(share * width), y + height // 2, "click", 1, "sleep", 0.25)

    def fill(self, name, text):
        self.click(name)
        self.xdotool("type", text)
        self.press("Return")
        time.sleep(0.25)

    def answer_system_dialog(self, name):
        self.wait_for(lambda: self.xdotool("getactivewindow") not in ("", self.window), "the file dialog")
        time.sleep(1)
        self.take_picture()
        self.xdotool("type", name.replace("/", "\\"))
        self.press("Return")
        self.wait_for(lambda: self.xdotool("getactivewindow") == self.window, "the file dialog to close")

    def choose_file(self, path):
        if UNDER_WINE:
            return self.answer_system_dialog(path)
        *folders, name = path.split("/")
        self.click(*(folder + "/" for folder in folders))
        self.see(name)
        self.click(name)

    def save_as(self, name, ending=None):
        if UNDER_WINE:
            return self.answer_system_dialog(name + (ending or ""))
        self.click(*[ending] * bool(ending))
        self.fill("Name", name)

    def readout(self, name):
        return next((row[1] for row in self.rows() if len(row) == 2 and row[0] == name), None)

    def leave(self):
        self.click("File", "Quit")
        self.assertEqual(self.program.wait(60), 0)
