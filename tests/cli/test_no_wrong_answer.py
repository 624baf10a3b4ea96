"""Inputs that could be misread in silence: each gets the right value, or a warning."""
import csv
import math

from support import FIN, ProgramTest, fin_extremes

PWM = ["--frequency", 490, "--duty", "50%"]


def loop(start, *steps, tau=0.1, **source):
    steps = steps or [{"hold": 0.1, "for": "5ms"}, {"hold": 0.9, "for": "5ms"}]
    return {"source": {"frequency": "1k", "loop": True, "script": steps, **source}, "filter": {"r": "10k", "c": tau / 1e4}, "start": start}


class Values(ProgramTest):
    def test_a_vcds_real_holds_until_the_next(self):
        changes = "".join(f"#{1000 * k}\nr5 !\n#{1000 * k + 100}\nr0 !\n" for k in range(30))
        self.write("t.vcd", f"$timescale 1us $end $var real 64 ! v $end $enddefinitions $end\n{changes}#30000\n")
        self.sharkfin("inspect", "t.vcd", "-o", "t.csv")
        for name in ("t.vcd", "t.csv"):
            report = self.report("run", name, "--r", "10k", "--c", "1u")
            self.near(report["pwm"]["duty"], 0.1, 1e-12)
            self.near(report["duration"], 0.03, 1e-15)
            self.near(self.report("inspect", name)["channels"][0]["mean"], 0.5, 1e-12)

    def test_the_rms_of_two_modes_that_nearly_coincide(self):
        """The second stage takes nothing from the first, so each harmonic is divided by 1 + (ωτ)²."""
        rms = math.sqrt(2.5 ** 2 + sum((10 / (math.pi * k) / (1 + (2 * math.pi * k) ** 2)) ** 2 / 2 for k in range(1, 999, 2)))
        self.write("s.json", {"source": {"frequency": "1k", "duty": 0.5}, "filter": [{"r": 1, "c": 1e-3}, {"r": 1e12, "c": 1e-15}], "start": "steady"})
        for duration in ("1ms", "1s"):
            report = self.report("run", "s.json", "--duration", duration, "--from", 0)
            self.near(report["output"]["rms"], rms, 1e-8)
            self.near(report["steady"]["rms"], rms, 1e-8)

    def test_a_cycle_starts_where_a_long_run_ends_up(self):
        ramp = {"ramp": [0, 1], "for": "2.5ms"}  # whose edges repeat only after two laps
        for steps, tau, cycle in (([], 0.1, 0.01), ([ramp], 0.02, 0.005), ([{"sine": 1, "for": 1}], 1e-3, 1)):
            late = self.report("run", self.write("a.json", loop("rest", *steps, tau=tau)), "--from", 5, "--to", 5 + cycle)
            first = self.report("run", self.write("a.json", loop("cycle", *steps, tau=tau)), "--duration", cycle)
            self.assertEqual(first["warnings"], [])
            for key, want in late["output"].items():
                self.near(first["output"][key], want, 1e-9)

    def test_the_cycle_of_a_trace(self):
        self.write("t.vcd", "$timescale 1us $end $var wire 1 ! a $end $enddefinitions $end #0 1! #100 0! #640")
        report = self.report("run", "t.vcd", "--c", "100n", "--set", "source.loop=true", "--set", "start=cycle")
        self.near(report["output"]["final"], fin_extremes(100e-6, 540e-6, 1e-3)[0], 1e-12)
        self.refused("run", "t.vcd", "--set", "start=cycle", saying='"loop": true')

    def test_the_limits_can_be_typed(self):
        self.near(self.report("run", "--t1", "1fs", "--t2", "3fs", "--r", "100T", "--c", "1fF")["tau"], 0.1, 1e-15)
        self.near(self.report("run", *PWM, "--r", "1k", "--c", "2f")["tau"], 2000, 1e-9)

    def test_a_sweep_in_mixed_units(self):
        words = ["sweep", "shark-fin", "duty=10%,2V,0.9"]
        points = self.report(*words, "-o", "a.csv")["points"]
        self.assertEqual([(point["source.duty"], round(point["mean"], 9)) for point in points], [("10 %", 0.5), ("2 V", 2), ("90 %", 4.5)])
        self.assertEqual([row[0] for row in csv.reader(self.read("a.csv").splitlines())][1:], ["10 %", "2 V", "90 %"])
        self.refused(*words, "-o", "a.png", saying="one unit")
        self.refused("sweep", "shark-fin", "duty=10%:2V:3", saying="one unit")
        self.near(self.report("sweep", "shark-fin", "band=1%:5%:3")["points"][2]["settling"], 1e-3 * math.log(20), 1e-12)


class Warnings(ProgramTest):
    def warnings(self, *words):
        return "\n".join(self.report(*words)["warnings"])

    def test_a_loop_that_starts_steady(self):
        self.assertIn('"cycle"', self.warnings("run", self.write("a.json", loop("steady"))))
        self.assertEqual(self.warnings("run", self.write("a.json", loop("steady", {"hold": 0.3, "for": "5ms"}))), "")

    def test_an_option_that_is_given_twice(self):
        for options, saying in ((["--r", "10k", "--r", "22k"], "22k replaces 10k; for two stages"), (["--to", 1, "--to", 2], "--to is given twice"),
                                (["--set", "filter.1.c=1u", "--c", "2u"], "filter.1.c is given twice"),
                                (["--r", "1k", "--set", 'filter={"r": 200, "c": "1u"}'], "filter.r is given twice")):
            self.assertIn(saying, self.warnings("run", "two-stages", *options))
            self.assertIn(saying, self.sharkfin("run", "two-stages", *options).stderr)
        self.assertEqual(self.warnings("run", "two-stages", "--c", "2u", "--set", "filter.1.c=1u"), "")

    def test_null_in_a_file(self):
        self.write("s.json", {**FIN, "source": {**FIN["source"], "high": None}})
        self.assertRegex(self.warnings("run", "s.json"), r"s\.json:5: source\.high: null")
        self.assertEqual(self.warnings("run", "s.json", "--set", "source.high=null"), "")

    def test_more_current_than_a_pin_can_give(self):
        heavy = ["run", *PWM, "--r", 10, "--c", "100u"]
        self.assertIn("500 mA", self.warnings(*heavy))
        self.assertIn("280 mA", self.warnings("run", "led", "--set", "device.resistor=10"))
        self.assertEqual(self.warnings(*heavy, "--set", "source.resistance=0"), "")
        self.assertEqual(self.warnings("run", *PWM, "--r", 125, "--c", "100u"), "")
        self.assertEqual(len(self.report("sweep", "shark-fin", "r=1:100:20")["warnings"]), 1)

    def test_theory_beside_part_of_a_period(self):
        done = self.sharkfin("run", "shark-fin", "--from", 0, "--to", "960us")
        self.assertIn("over whole periods", done.stdout)
        self.assertIn("1.5 periods", done.stderr)
        self.assertEqual(self.warnings("run", "shark-fin", "--from", "100us", "--to", "1380us"), "")
