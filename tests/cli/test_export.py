import csv
import math
import re
import resource
import shutil
import struct
import subprocess
from xml.etree import ElementTree

from support import FIN, IN_NO_FONT, ONLY_IN_MONO, ProgramTest, about_linux, needs

LADDER = {
    "source": {"frequency": "1k", "duty": 0.3, "high": 3.3, "low": -1, "resistance": 40},
    "filter": [{"r": "1k", "c": "220n"}, {"r": "4k7", "c": "47n"}, {"r": "10k", "c": "10n"}],
    "load": "100k", "start": "0.5V", "duration": "4ms",
}
SCRIPT = {
    "source": {"frequency": "2k", "script": [{"ramp": [0, 1], "for": "5ms"}, {"sine": 200, "for": "5ms"}]},
    "filter": FIN["filter"],
}
HOSTILE = "$end\n.control\nshell touch x\n.endc <script>&"


class Exports(ProgramTest):
    def test_csv_follows_the_exponential(self):
        self.sharkfin("run", "shark-fin", "--set", "start=rest", "--duration", "600us", "--step", "20us", "-o", "a.csv")
        heading, *rows = csv.reader(self.read("a.csv").splitlines())
        self.assertEqual((heading, len(rows)), (["time", "pwm", "out"], 31))
        for index, row in enumerate(rows):
            time, pin, out = map(float, row)
            self.near(time, index * 20e-6, 1e-18)
            self.assertEqual(pin, 5 if index < 5 else 0)
            self.near(out, 5 * (1 - math.exp(-min(time, 1e-4) / 1e-3)) * math.exp(-max(time - 1e-4, 0) / 1e-3), 1e-13)

    def test_a_vcd_replays_to_the_same_result(self):
        direct = self.report("run", self.write("s.json", {**SCRIPT, "title": HOSTILE}), "-o", "s.vcd")
        replayed = self.report("run", "s.vcd", "--r", "10k", "--c", "100n")
        self.assertEqual(replayed["edges"], direct["edges"])
        for key, want in direct["output"].items():
            self.near(replayed["output"][key], want, 1e-9)

    @needs(shutil.which("ngspice"), "ngspice")
    def test_ngspice_agrees(self):
        constant = {**FIN, "source": {"period": "1ms", "duty": 1}, "start": "rest", "duration": "2ms"}
        narrow = [{"source": {"t1": t1, "t2": t2}, "filter": {"r": "1k", "c": min(t1, t2) / 1000}}
                  for t1, t2 in ((1e-6, 1), (1, 1e-6), (1e-8, 1))]
        for scenario in ({**FIN, "title": HOSTILE}, {**FIN, "title": "R9 out 0 1 " * 500}, LADDER, SCRIPT, constant, *narrow):
            with self.subTest(scenario):
                ours = self.report("run", self.write("s.json", scenario), "-o", "s.cir")["output"]
                theirs = subprocess.run(["ngspice", "-b", "s.cir"], cwd=self.folder, capture_output=True,
                                        text=True, check=True).stdout
                for key in ("mean", "rms", "min", "max", "ripple"):
                    self.near(float(re.search(rf"^out_{key}\s*=\s*(\S+)", theirs, re.M)[1]), ours[key], 2e-3 if scenario in narrow else 2e-4)
                self.assertEqual(self.files(), ["s.cir", "s.json"])

    def test_pictures_need_no_display(self):
        self.sharkfin("run", self.write("s.json", {**FIN, "title": HOSTILE * 20}), "--size", "1024x768",
                      "--theme", "light", "-o", "a.png", "-o", "a.svg", "-o", "a.PDF")
        png = (self.folder / "a.png").read_bytes()
        self.assertEqual((png[1:4], struct.unpack(">II", png[16:24])), (b"PNG", (1024, 768)))
        svg = ElementTree.parse(self.folder / "a.svg").getroot()
        self.assertEqual(svg.get("viewBox"), "0 0 1024 768")
        self.assertFalse([node for node in svg.iter() if node.tag.endswith("script")])
        self.assertTrue((self.folder / "a.PDF").read_bytes().startswith(b"%PDF"))

    @about_linux
    def test_characters_that_our_font_lacks_come_from_another(self):
        def picture(title):
            self.sharkfin("run", "shark-fin", "--set", f"title=a {title} b", "-o", "a.png")
            return (self.folder / "a.png").read_bytes()
        self.assertNotEqual(*map(picture, ONLY_IN_MONO))
        self.assertEqual(*map(picture, IN_NO_FONT))


class NothingIsLost(ProgramTest):
    def test_an_input_is_never_written_over(self):
        self.sharkfin("run", "shark-fin", "-o", "t.vcd")
        before = self.read("t.vcd")
        (self.folder / "link.vcd").symlink_to("t.vcd")
        self.write("s.json", {"source": {"type": "trace", "file": "t.vcd"}, "filter": FIN["filter"]})
        self.refused("run", "t.vcd", "-o", "./t.vcd", saying="input")
        self.refused("run", "s.json", "-o", "link.vcd", saying="input")
        self.assertEqual(self.read("t.vcd"), before)

    @about_linux
    def test_a_failed_write_keeps_the_old_file(self):
        self.write("a.csv", "precious")
        self.refused("run", "sawtooth", "-o", "a.csv", saying=("a.csv", "make room"),
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10000, 10000)))
        self.assertEqual((self.files(), self.read("a.csv")), (["a.csv"], "precious"))

    def test_bad_targets_are_refused_before_any_is_written(self):
        self.refused("run", "shark-fin", "-o", "a.csv", "-o", "a.xlsx", saying=("a.xlsx", ".csv"))
        self.refused("run", "shark-fin", "-o", "a.csv", "-o", "a.png", "--theme", "pink", saying="dark, light")
        self.refused("run", "shark-fin", "-o", "no/a.csv", saying="folder")
        self.refused("run", "sawtooth", "-o", "a.csv", "--step", "1ns", saying="limit")
        self.assertEqual(self.files(), [])
