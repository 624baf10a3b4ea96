import json
import math
import os
import pty
import shutil
import signal
import subprocess

from support import FIN, NO_DISPLAY, PROGRAM, RUNS_SKETCHES, ProgramTest, fin_extremes, needs

ENDLESS = {"source": {"period": "1us", "script": [{"ramp": [0, 1], "for": "1day"}]}, "filter": {"r": 1, "c": 1}}


class Reports(ProgramTest):
    def test_json_has_every_key(self):
        report = self.report("run", self.write("fin.json", {**FIN, "duration": "6.4ms"}))
        low, high = fin_extremes(100e-6, 540e-6, 1e-3)
        self.assertEqual((report["duration"], report["edges"]), (6.4e-3, 19))
        self.near(report["window"]["from"], 5.76e-3, 1e-15)
        for part in ("output", "steady"):
            for key, want in (("mean", 0.78125), ("min", low), ("max", high), ("ripple", high - low)):
                self.near(report[part][key], want, 1e-13)
        self.near(report["output"]["final"], low, 1e-13)
        self.near(report["steady"]["settling"], 1e-3 * math.log(100), 1e-15)
        for key, want in dict(period=640e-6, period_min=640e-6, period_max=640e-6, t1=1e-4, t1_min=1e-4,
                              t1_max=1e-4, t2=540e-6, frequency=1562.5, duty=0.15625).items():
            self.near(report["pwm"][key], want, want * 1e-14)

    def test_options_alone_make_a_scenario(self):
        report = self.report("run", "--r", "10k", "--c", "1u", "--frequency", "490", "--duty", "25%")
        self.near(report["output"]["max"], fin_extremes(0.25 / 490, 0.75 / 490, 0.01)[1], 1e-8)
        self.assertEqual(report["warnings"], [])

    def test_people_get_units_and_theory(self):
        text = self.sharkfin("run", "shark-fin").stdout
        self.assertRegex(text, r"Ripple +419\.993 mV +419\.993 mV")
        self.assertIn("τ = 1 ms, τ/T = 1.56", text)

    def test_an_unsettled_run_is_warned_of(self):
        done = self.sharkfin("run", "shark-fin", "--set", "start=rest", "--duration", "2ms")
        self.assertIn("before the output had settled", done.stderr)
        self.assertEqual(self.sharkfin("run", "shark-fin").stderr, "")

    def test_a_year_answers(self):
        report = self.report("run", "shark-fin", "--frequency", "62.5k", "--duration", "365days", "--from", "0")
        self.assertEqual(report["edges"], 2 * 62500 * 365 * 86400 - 1)
        self.near(report["output"]["mean"], 0.78125, 1e-12)

    def test_every_example_runs_cleanly(self):
        names = [line.split()[0] for line in self.sharkfin("examples").stdout.splitlines()]
        self.assertLessEqual({"shark-fin", "charging", "sawtooth", "two-levels", "sine"}, set(names))
        for name in set(names) - {"synthetic-capture"}:
            if "firmware" in self.sharkfin("examples", name).stdout and not RUNS_SKETCHES:
                continue
            self.sharkfin("examples", name, "-o", name + "-copy.json")
            report = self.report("run", name)
            self.assertEqual(self.report("run", name + "-copy.json"), report)
            self.assertEqual(report["warnings"], [])

    def test_the_two_levels_are_within_a_hundredth(self):
        for start, end, volts in (("50ms", "100ms", 1.22), ("150ms", "300ms", 3.77)):
            output = self.report("run", "two-levels", "--from", start, "--to", end)["output"]
            self.near(output["min"], volts, 0.01)
            self.near(output["max"], volts, 0.01)


class SavedFiles(ProgramTest):
    def test_notepad_changes_nothing(self):
        text = json.dumps({**FIN, "title": "Größe", "filter": {"r": "10 kΩ", "c": "0,1 µF"}}, indent=1,
                          ensure_ascii=False)
        clean = self.report("run", self.write("a.json", text))
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"):
            for ending in ("\r\n", "\r"):
                saved = text.replace("\n", ending).encode(encoding)
                self.assertEqual(self.report("run", self.write("a.json", saved)), clean)
        self.assertEqual(self.report("run", self.write("a.json", text.replace("Ω", "").encode("cp1252"))), clean)
        self.assertEqual(self.report("run", "-", input=text), clean)

    @needs(shutil.which("localedef") and os.path.exists("/usr/share/i18n/locales/de_DE"),
                         "the locales package")
    def test_a_german_locale_changes_nothing(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8"], check=True)
        german = {"LOCPATH": str(self.folder), "LC_ALL": "de_DE.UTF-8"}
        self.assertEqual(subprocess.check_output(["locale", "decimal_point"], env={**NO_DISPLAY, **german}), b",\n")
        words = ("run", "shark-fin", "--c", "0.15u", "--json")
        self.assertEqual(self.sharkfin(*words, "-o", "de.csv", env=german).stdout,
                         self.sharkfin(*words, "-o", "c.csv").stdout)
        self.assertEqual(self.read("de.csv"), self.read("c.csv"))

    def test_a_trace_is_found_beside_its_scenario(self):
        (self.folder / "lab").mkdir()
        self.write("lab/t.vcd", "$timescale 1ms $end $var wire 1 ! a $end $enddefinitions $end #0 1! #1 0! #2")
        self.write("lab/s.json", {"source": {"type": "trace", "file": "t.vcd"}, "filter": FIN["filter"]})
        self.near(self.report("run", "lab/s.json")["output"]["final"], 5 * (1 - 1 / math.e) / math.e, 1e-13)


class Usage(ProgramTest):
    def test_mistakes_get_one_line(self):
        for words, saying in (
            (("rnu", "x.json"), '"run"'),
            (("run", "sawtoth"), '"sawtooth"'),
            (("run", "gone.json"), "gone.json"),
            (("run", "shark-fin", "--dutty", "1"), "--duty"),
            (("run", "shark-fin", "--freq", "1"), "--frequency"),
            (("run", "shark-fin", "--duty"), "needs a value"),
            (("run", "shark-fin", "--duty", "--json"), "needs a value"),
            (("run", "shark-fin", "--duty", "25"), "25%"),
            (("run", "shark-fin", "--set", "filter.x=1"), "filter"),
            (("run", "shark-fin", "--set", "load"), "KEY=VALUE"),
            (("run", "charging", "--to", "1s"), "--duration"),
            (("run", "shark-fin", "--from", "2ms", "--to", "1ms"), "earlier"),
            (("run", "shark-fin", "sine"), "too many"),
            (("run", "--r", "1k"), "--frequency"),
            (("run",), "needs a file"),
            (("examples", "--json"), "no option --json"),
            (("shark-fin",), "no display"),
        ):
            with self.subTest(words):
                self.refused(*words, saying=saying)

    def test_the_examples_in_the_help_work(self):
        commands = self.sharkfin("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
        for command in (line.split()[0] for line in commands.splitlines()):
            self.assertIn("Examples:\n  sharkfin", self.sharkfin(command, "--help").stdout)
        for command in ("run", "compare", "sweep", "design", "spectrum", "examples"):
            for line in self.sharkfin(command, "--help").stdout.split("Examples:\n")[1].splitlines():
                if RUNS_SKETCHES or "lecture" not in line:
                    self.sharkfin(*line.split()[1:])

    def test_version(self):
        self.assertRegex(self.sharkfin("--version").stdout, r"^sharkfin \d+\.\d+\.\d+\n$")

    def test_long_work_shows_progress_and_stops_on_ctrl_c(self):
        self.write("endless.json", ENDLESS)
        ours, theirs = pty.openpty()
        with subprocess.Popen([PROGRAM, "endless.json", "-o", "out.csv"], cwd=self.folder, stderr=theirs) as program:
            os.close(theirs)
            self.assertIn(b"% (Ctrl-C stops)", os.read(ours, 200))
            program.send_signal(signal.SIGINT)
            self.assertEqual(program.wait(60), 130)
        os.close(ours)
        self.assertEqual(self.files(), ["endless.json"])
