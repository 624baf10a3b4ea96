"""What the manual shows is run, and what is shipped beside the program is held to it."""
import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from support import FIN, NO_DISPLAY, PROGRAM, ROOT, ProgramTest, needs, needs_firmware

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCHEMA = ROOT / "assets/sharkfin.schema.json"
COMMANDS = ("run", "inspect", "compare", "sweep", "design", "spectrum", "response", "examples")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S)


def commands_in(page):
    lines = [line.strip() for block in blocks(page, "sh") for line in block.splitlines()]
    if page.name == "labs.md":
        lines += re.findall(r"\| `(sharkfin [^`]+)` \|", page.read_text(encoding="utf-8"))
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"(build/)?sharkfin\b", line)]


class Manual(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "firmware").symlink_to(ROOT / "firmware")
        shutil.copy(ROOT / "configs/synthetic-capture.csv", self.folder / "capture.csv")
        self.write("fin.json", blocks(PAGES[0], "json")[0])
        self.write("board.vcd", "$timescale 1ms $end $var wire 4 ! port $end $enddefinitions $end #0 b1000 ! #1 b0 ! #2")

    @needs_firmware
    def test_every_command_that_it_shows_works(self):
        count = 0
        for page in PAGES:
            (self.folder / "mine.json").unlink(missing_ok=True)
            for words in commands_in(page):
                in_window = not words or words[0] not in COMMANDS and "-o" not in words
                with self.subTest(page=page.name, words=words):
                    self.sharkfin(*words, *["-o", "in place of the window.pdf"] * in_window)
                count += 1
        self.assertGreater(count, 40)

    @needs_firmware
    def test_every_scenario_that_it_shows_works(self):
        texts = [text for page in PAGES for text in blocks(page, "json")]
        self.assertGreater(len(texts), 4)
        for text in texts:
            self.sharkfin("run", self.write("shown.json", text))

    @needs_firmware
    def test_the_output_that_it_shows_is_real(self):
        shown = [block for page in PAGES for block in blocks(page, "console")]
        self.assertGreater(len(shown), 10)
        for block in shown:
            command, *lines = block.splitlines()
            with self.subTest(command=command):
                printed = self.sharkfin(*shlex.split(command)[2:], status=None).stdout.splitlines()
                self.assertEqual([line for line in lines if line != "..." and line not in map(str.rstrip, printed)], [])

    def test_its_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), target)
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings])


class Installed(ProgramTest):
    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _sharkfin "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"'
        return subprocess.run(["bash", "-c", script, ROOT / "assets/completion.bash", PROGRAM, *words], cwd=self.folder,
                              capture_output=True, text=True, check=True).stdout.split()

    def test_completion(self):
        self.write("lecture-2.json", "[]")
        self.assertEqual(self.complete("compa"), ["compare"])
        self.assertCountEqual(self.complete("run", "lec"), ["lecture", "lecture-2.json"])
        self.assertEqual(self.complete("compare", "--to"), ["--to", "--tolerance"])
        self.assertEqual(self.complete("inspect", "--to"), ["--to"])
        self.assertEqual(self.complete("--theme", "d"), ["dark"])

    @needs(shutil.which("meson") and (Path(PROGRAM).parent / "meson-info").exists(), "a build folder")
    def test_it_runs_from_wherever_it_is_installed(self):
        subprocess.run(["meson", "install", "-C", Path(PROGRAM).parent, "--destdir", self.folder / "stage"],
                       capture_output=True, check=True)
        [program] = self.folder.glob("stage/**/bin/sharkfin")
        prefix = program.parent.parent.rename(self.folder / "moved prefix")
        example = prefix / "share/sharkfin/configs/shark-fin.json"
        example.write_text(example.read_text().replace("The shark fin", "The installed one"))

        def run(*words):
            return subprocess.run([prefix / "bin/sharkfin", *words], cwd="/", env=NO_DISPLAY, capture_output=True, text=True)

        self.assertIn("The installed one", run("run", "shark-fin").stdout)
        self.assertIn("no display", run().stderr)  # which the window's module says
        manual = (prefix / "share/man/man1/sharkfin.1").read_text()
        for command in COMMANDS:
            for option in re.findall(r"--[a-z-]+", run(command, "--help").stdout):
                self.assertIn(option.replace("-", r"\-"), manual)
        for part in ("applications/sharkfin.desktop", "bash-completion/completions/sharkfin", "doc/sharkfin/docs/labs.md",
                     "icons/hicolor/scalable/apps/sharkfin.svg", "sharkfin/assets/sharkfin.schema.json",
                     "sharkfin/firmware/libraries/SharkfinPwm/src/sharkfin_pwm.h"):
            self.assertTrue((prefix / "share" / part).is_file(), part)
