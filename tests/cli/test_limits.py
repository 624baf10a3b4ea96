"""Past a limit, or in a hostile place, the program ends well: quickly, clearly, and with no half-written file."""
import csv
import json
import os
import resource
import signal
import subprocess
import time
import unittest

from support import CAN_CAP_MEMORY, FIN, NO_DISPLAY, PROGRAM, SANITIZED, UNDER_WINE, ProgramTest, about_linux, needs, needs_firmware

HOLD = {"hold": 0.5, "for": "1ms"}
RAMP = {"ramp": [0, 1], "for": "1s"}


def scripted(*steps, **source):
    return json.dumps({**FIN, "source": {"frequency": "1k", "script": steps, **source}}, separators=(",", ":"))


def nested(times, depth):
    return {"repeat": times, "steps": [nested(times, depth - 1)]} if depth else HOLD


def capped():
    """400 MB and 100 s of the processor. The sanitizers need far more address space than they use."""
    resource.setrlimit(resource.RLIMIT_CPU, (100, 100))
    if CAN_CAP_MEMORY:
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))


class Limits(ProgramTest):
    def test_past_each_limit_of_a_scenario(self):
        for text, saying in (
            ('{"title": "' + "x" * (16 << 20) + '"}', "16 MiB"),
            ('{"view": ' + "[" * 100000, "64"),
            (scripted({"levels": [0] * 2000000}), "2 million values"),
            (scripted(*[HOLD] * 500001), "500000 steps"),
            (scripted({"notes": "A4 " * 4000000}), "500000 steps"),
            (scripted(nested(10 ** 13, 1)), "repeat"),
            (scripted(nested(1000, 5)), "limit is 1e+14"),
            (scripted(nested(10 ** 12, 29)), "limit is 1e+14"),
            (json.dumps({**FIN, "duration": 1e12}), "limit is 1e+14"),
            (json.dumps({**FIN, "filter": [FIN["filter"]] * 9}), "limit is 8"),
            (json.dumps([{"scenario": "led", "set": {str(i): 1 for i in range(100000)}}]), "over 100 keys"),
        ):
            with self.subTest(saying):
                self.refused("run", self.write("s.json", text), saying=["s.json", saying], preexec_fn=capped)

    def test_just_within_the_limits(self):
        for text, seconds in ((scripted({"levels": [0.5] * 1999000}), 1999), (scripted(*[HOLD] * 500000), 500),
                              (scripted(nested(1, 29)), 1e-3)):
            report = self.report("run", self.write("s.json", text), preexec_fn=capped)
            self.near(report["duration"], seconds, 1e-9)
            self.near(report["output"]["mean"], 2.5, 1e-9)

    def test_past_each_limit_of_an_export(self):
        long = self.write("s.json", scripted(RAMP, loop=True))
        for words, saying in (
            (("shark-fin", "--duration", "1 year", "-o", "a.vcd"), "100000000 edges"),
            ((long, "--duration", "1 year", "-o", "a.cir"), "1000000 edges"),
            ((long, "--duration", "1 year", "-o", "a.csv", "--step", "1ms"), "100 million"),
            ((long, "--duration", "1 year", "-o", "a.wav"), "an hour"),
            (("shark-fin", "-o", "a.png", "--size", "8193x100000"), "8192x8192"),
        ):
            with self.subTest(words):
                self.refused("run", *words, saying=saying, preexec_fn=capped)
        self.assertEqual(self.files(), ["s.json"])

    @unittest.skipUnless(CAN_CAP_MEMORY, "memory cannot be capped")
    def test_a_picture_that_memory_has_no_room_for(self):
        self.refused("run", "shark-fin", "-o", "a.png", "--size", "8192x8192", saying="smaller --size",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20)))
        self.assertEqual(self.files(), [])

    @unittest.skipUnless(CAN_CAP_MEMORY, "memory cannot be capped")
    def test_wherever_memory_runs_out_it_ends_with_a_message(self):
        def run(words, megabytes):
            return subprocess.run([PROGRAM, *words], cwd=self.folder, capture_output=True,
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2))

        least = next(size for size in range(8, 400) if run(["--version"], size).returncode == 0)
        self.write("s.json", scripted(*[HOLD] * 30000, loop=True))
        for words in (["run", "s.json", "--json", "-o", "a.wav", "--to", "0.1"], ["spectrum", "s.json", "--json"],
                      ["compare", "shark-fin", "synthetic-capture", "--json"], ["run", "led", "-o", "a.png"]):
            for megabytes in range(least + 1, least + 40, 2):
                with self.subTest(words=words, megabytes=megabytes):
                    done = run(words, megabytes)
                    self.assertIn(done.returncode, (0, 2), done.stderr)
                    self.assertFalse([name for name in self.files() if name.startswith(".")])
        self.assertIn(b"out of memory", run(["run", "s.json"], least + 2).stderr)

    def test_a_long_sweep_is_not_held_in_memory_as_json(self):
        done = self.sharkfin("sweep", "shark-fin", "duty=0:1:1000", "r=1k:1M:" + ("10" if SANITIZED else "500"), "--json", preexec_fn=capped)
        self.assertEqual(done.stdout.count('"mean"'), 10000 if SANITIZED else 500000)

    def test_time_goes_by_periods_and_not_by_steps(self):
        tiny = {"repeat": 10 ** 12, "steps": [{"hold": 0.1, "for": "1fs"}, {"ramp": [0.1, 0.1], "for": "2fs"}]}
        report = self.report("run", self.write("s.json", scripted(tiny)), "--duration", "5ms", preexec_fn=capped)
        self.near(report["output"]["mean"], 0.5, 1e-9)
        self.assertIn("not measured", report["warnings"][0])

    def test_parts_that_cannot_be(self):
        for key in ("filter.r", "filter.c", "load", "source.frequency", "source.period", "duration"):
            for value in ("nan", "inf", "1e999", "0", "-1"):
                self.refused("run", "shark-fin", "--set", f"{key}={value}", saying=key)
        for literal in ("NaN", "Infinity", "1e999", "-0.0", '"10\\u0000k"'):
            self.refused("run", self.write("s.json", json.dumps(FIN).replace('"10k"', literal)), saying="s.json:1")


def allowed(name):
    """Windows has no quotation marks or line breaks in its names."""
    return name.replace('"', "^&").replace("\n", " ") if UNDER_WINE else name


class HostilePlaces(ProgramTest):
    @needs(os.path.exists("/dev/full"), "/dev/full")
    @about_linux
    def test_a_full_disk(self):
        for ending in ("csv", "vcd", "cir", "wav", "png", "svg", "pdf"):
            self.refused("run", "sawtooth", "-o", f"a.{ending}", saying="make room",
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
        self.assertEqual(self.files(), [])
        with open("/dev/full", "w") as full:
            done = subprocess.run([PROGRAM, "run", "shark-fin"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual((done.returncode, done.stderr.count(b"No space")), (2, 1))

    @about_linux
    def test_a_closed_pipe_ends_it_quietly(self):
        ours, theirs = os.pipe()
        os.close(ours)
        done = subprocess.run([PROGRAM, "run", "shark-fin", "-o", "a.cir"], cwd=self.folder, stdout=theirs,
                              stderr=subprocess.PIPE)
        os.close(theirs)
        self.assertEqual((done.returncode, done.stderr, self.files()), (-signal.SIGPIPE, b"wrote a.cir\n", ["a.cir"]))
        self.assertTrue(self.read("a.cir").endswith(".end\n"))

    def test_a_folder_that_cannot_be_written(self):
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        target = "/proc/a.csv" if os.access(self.folder, os.W_OK) else "a.csv"  # root may write in the other
        self.refused("run", "shark-fin", "-o", target, saying=[target, "cannot write"])

    @about_linux
    def test_a_signal_during_an_export_keeps_the_old_file(self):
        self.write("a.csv", "precious")
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            with subprocess.Popen([PROGRAM, "run", "sawtooth", "-o", "a.csv", "--step", "25ns"], cwd=self.folder,
                                  stderr=subprocess.DEVNULL,
                                  preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)) as program:
                while len(self.files()) == 1 and program.poll() is None:
                    time.sleep(0.01)
                program.send_signal(number)
                self.assertEqual(program.wait(60), 130)
            self.assertEqual((self.files(), self.read("a.csv")), (["a.csv"], "precious"))

    def test_no_font(self):
        bare = {"FONTCONFIG_FILE": str(self.folder / self.write("fonts.conf", "<fontconfig></fontconfig>"))}
        self.refused("run", "shark-fin", "-o", "a.pdf", env=bare, saying="fonts-dejavu-core")
        self.refused("shark-fin", env={**bare, "SDL_VIDEODRIVER": "dummy"}, saying="fonts-dejavu-core")
        self.sharkfin("run", "shark-fin", "-o", "a.csv", env=bare)
        self.assertEqual(self.files(), ["a.csv", "fonts.conf"])

    def test_odd_characters_in_paths(self):
        for name in map(allowed, ("a b", "-x", "$(touch y)`z`;'\"", "%s%n", "größe 波", "new\nline", os.fsdecode(b"\xff\xfe"))):
            with self.subTest(name):
                (self.folder / name).mkdir()
                path = self.write(f"{name}/{name}.json", FIN)
                done = subprocess.run([PROGRAM, "run", "--json", f"--export={name}/{name}.svg", f"--export={name}/{name}.vcd",
                                       "--", path], cwd=self.folder, env=NO_DISPLAY, capture_output=True, check=True)
                self.near(json.loads(done.stdout.decode())["output"]["mean"], 0.78125, 1e-12)
                self.assertEqual(len(os.listdir(self.folder / name)), 3)

    @needs_firmware
    def test_a_sketch_in_an_odd_folder(self):
        name = allowed("my $(touch y) 'größe' \"{x}\"")
        (self.folder / name).mkdir()
        path = self.write(f"{name}/a b;.ino", "void setup() { analogWrite(9, 51); }\nvoid loop() {}\n")
        self.near(self.report("run", path)["pwm"]["duty"], 0.2, 1e-3)
        self.assertEqual(self.files(), [name])


class TextStaysText(ProgramTest):
    NAMES = ("=1+1", "+cmd|' /C calc'!A0", "@SUM(A1)", "-2+3", 'a","=b', "\t=1")

    def assert_no_formula(self, name):
        heading, *rows = csv.reader(self.read(name).splitlines())
        self.assertEqual({len(row) for row in rows}, {len(heading)})
        self.assertFalse([cell for cell in heading if cell.lstrip()[:1] in tuple("=+-@")], heading)

    def test_names_in_a_csv(self):
        for name in self.NAMES:
            with self.subTest(name):
                quoted = name.replace('"', '""')
                self.write("in.csv", f'time,"{quoted}"\n' + "".join(f"{i},{i % 3}.5\n" for i in range(9)))
                self.sharkfin("in.csv", "-o", "a.csv")
                self.assert_no_formula("a.csv")
                device = {"type": "relaxation", "t_r": 1, "name": name, "unit": name}
                self.sharkfin("run", self.write("s.json", {"source": FIN["source"], "device": device}), "--duration", "1ms",
                              "-o", "a.csv")
                self.assert_no_formula("a.csv")

    def test_any_title_can_be_drawn(self):
        for title in ("\uffff\ufdd0\U0010ffff", "\u202e\u200d\x1b[2J", "\U0001f988" * 300, " " * 600, ""):
            self.sharkfin("run", self.write("s.json", {**FIN, "title": title, "caption": title}), "-o", "a.png",
                          "-o", "a.pdf", "-o", "a.svg")
