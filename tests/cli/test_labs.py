"""The course: each task's command from docs/labs.md, and its right answer. Sketches are in test_sketches.py."""
import math
import re
import shlex

from support import ROOT, RUNS_SKETCHES, ProgramTest, fin_extremes


class Course(ProgramTest):
    def sweep(self, *words):
        return self.report("sweep", *words)["points"]

    def test_every_command_in_the_manual_runs(self):
        commands = re.findall(r"`sharkfin ([^`]+)`", (ROOT / "docs/labs.md").read_text())
        self.assertGreater(len(commands), 18)
        for words in map(shlex.split, commands):
            if len(words) == 1 and words[0] != "examples":  # opens the window
                words += ["-o", "window.png"]
            with self.subTest(words):
                if RUNS_SKETCHES or not any(re.search("bins-|delays|function|sketch", word) for word in words):
                    self.sharkfin(*words)

    def test_the_examples_are_listed_by_lab(self):
        labs = re.findall(r"^\S+ +(intro|Lab \d\.\d|more|circuits|sketches) +\S", self.sharkfin("examples").stdout, re.M)
        self.assertEqual(list(dict.fromkeys(labs)), ["intro", *(f"Lab 1.{i}" for i in range(1, 8)), *(f"Lab 2.{i}" for i in range(1, 10)), "circuits", "sketches", "more"])
        self.assertEqual(len(labs), len(list((ROOT / "configs").iterdir())))

    def test_intro_dimming(self):
        for point, brightness in zip(self.sweep("led", "duty=50%,75%,12.5%"), (50, 75, 12.5)):
            self.near(point["mean"], brightness, 1e-12)
        led = self.report("run", "led", "--duty", "12.5%")["device"]
        self.near(led["efficiency"], 0.44, 1e-15)
        self.near(led["mean_current"], 2.8 / 150 / 8, 1e-15)
        self.near(2.8 / (150 + led["potentiometer"]), led["mean_current"], 1e-15)
        self.assertEqual(led["smoothness"], "the light looks steady")

    def test_intro_flicker_and_flywheel(self):
        eye = self.report("run", "flicker")["device"]
        self.near(eye["ripple"], 100 * math.tanh(2), 1e-12)
        self.assertEqual((eye["ratio"], eye["smoothness"]), (8, "the eye sees it flicker"))
        wheel = self.report("run", "flywheel")["device"]
        low, high = fin_extremes(6e-3, 18e-3, 2, 10000)
        self.assertEqual((wheel["unit"], wheel["ratio"]), ("rpm", 0.012))
        self.near(wheel["mean"], 2500, 1e-8)
        self.near(wheel["ripple"], high - low, 1e-8)

    def test_1_1_and_1_3_steps(self):
        points = self.sweep("shark-fin", "duty=5/32,6/32")
        self.assertEqual([point["mean"] for point in points], [0.78125, 0.78125 + 0.15625])
        for precision, tick, bins, period in (("2.5mV", "10us", 1000, 0.01), ("0.5mV", "20us", 5000, 0.1)):
            answer = self.report("design", "--precision", precision, "--tick", tick)["resolution"]
            self.assertEqual(answer["bins"], bins)
            self.near(answer["period"], period, 1e-15)

    def test_1_5_and_2_6_ripple_is_largest_at_a_half(self):
        points = self.sweep("half-duty", "source.duty=0:1:101")
        self.assertEqual(max(points, key=lambda point: point["ripple"])["source.duty"], 0.5)
        for point in points:
            duty = point["source.duty"]
            low, high = fin_extremes(640e-6 * duty, 640e-6 * (1 - duty), 1e-3)
            self.near(point["ripple"], high - low, 1e-13)
            self.near(point["ripple_approximation"], 5 * duty * (1 - duty) * 0.64, 1e-13)

    def test_1_6_the_sawtooths_error(self):
        """By small steps of the circuit's equation, over the second tooth."""
        volts, squares, worst, step = 0, 0, 0, 2e-3 / 200
        for period in range(900, 2000):
            for part in range(200):
                high = min(max(period % 1000 / 5 - part, 0), 1)
                volts += (5 * high - volts) * -math.expm1(-step / 0.022)
                miss = volts - 2.5 * (period % 1000 * 200 + part + 1) * step
                squares += miss * miss * step * (period >= 1000)
                worst = max(worst, abs(miss) * (period >= 1000))
            volts = 4.45 if period == 900 else volts
        tracking = self.report("run", "sawtooth", "--from", "2s", "--to", "4s")["tracking"]
        self.near(tracking["rms"], math.sqrt(squares / 2), 1e-3)
        self.near(tracking["max"], worst, 5e-3)
        self.near(tracking["pin_rms"], 5 / math.sqrt(6), 5e-3)  # the mean of d (1 - d) is 1/6

    def test_1_7_the_fan_and_the_speaker(self):
        fan = self.report("run", "fan", "--from", "100s", "--duration", "102s")["device"]
        self.near(fan["mean"], 2000 * (0.4995 - 0.2) / 0.8, 1e-3)
        self.assertEqual((fan["t_r"], fan["unit"], fan["stalled"]), (5, "rpm", 0))
        self.assertEqual([point["mean"] for point in self.sweep("fan", "duty=10%,60%")], [0, 1000])
        # From rest at full drive it stands for T_R ln(1/0.8), and then is a plain rise of 2000 rpm.
        start = self.report("run", "fan", "--duty", "100%", "--from", 0, "--duration", 1e6)["device"]
        self.near(start["stalled"] * 1e6, 5 * math.log(1.25), 1e-6)
        self.near(start["mean"] * 1e6, 2000 * (1e6 - 5 * math.log(1.25) - 5), 1e-3)
        self.near(self.report("run", "speaker")["pwm"]["frequency"], 20e3, 1e-6)

    def test_2_1_the_bins_for_3_27_volts(self):
        answer = self.report("design", "--voltage", "3.27V", "--precision", "10mV", "--tick", "20us")
        self.assertEqual([answer["resolution"]["bins"], answer["coarsest"]["level"], answer["coarsest"]["bins"]], [250, 15, 23])
        self.near(answer["coarsest"]["voltage"], 75 / 23, 1e-15)
        self.near(self.report("run", "mean")["output"]["mean"], 3.27, 0.01 + 1e-12)

    def test_2_2_when_each_level_arrives(self):
        holds = self.report("run", "two-levels", "--from", "300ms", "--to", "600ms")["tracking"]["holds"]
        for hold, level in zip(holds, (1.22, 3.77), strict=True):
            low, high = fin_extremes(32e-6 * level / 5, 32e-6 * (1 - level / 5), 4.7e-3)
            self.near(hold["settling"], 4.7e-3 * math.log(2.55 / (0.01 - (high - low) / 2)), 40e-6)
            self.near(hold["error"], max(high - level, level - low), 1e-8)
        never = self.report("run", "two-levels", "--band", "3mV")["tracking"]["holds"]
        self.assertEqual([hold["settling"] for hold in never], [None, None])

    def test_2_3_a_and_d(self):
        steady = self.report("run", "charge")["steady"]
        self.near(steady["a"], 1e-7 * (0.586576471 - 5), 1e-16)
        self.near(steady["d"], 1e-7 * 1.006569249 * math.exp(0.1), 1e-16)
        self.assertIn("A = -441.342 nC and D = 111.243 nC", self.sharkfin("run", "charge").stdout)
        self.assertIsNone(self.report("run", "charge", "--c", "10p")["steady"]["d"])

    def test_2_4_a_capture_of_two_periods(self):
        self.assertEqual(self.report("compare", "scope-lab", "synthetic-capture")["verdict"], "agrees")

    def test_2_5_ripple(self):
        output = self.report("run", "shark-fin")["output"]
        self.near(output["min"], 0.586576471, 1e-9)
        self.near(output["max"], 1.006569249, 1e-9)

    def test_2_7_rc_for_a_tenth_of_the_mean(self):
        for duty, periods in (("50%", 4.99583), ("10%", 8.99917)):
            self.near(self.report("design", "smooth", "--ripple", "10%", "--duty", duty, "--stages", 1)["least_tau"] / 640e-6, periods, 5e-6)

    def test_2_8_a_note_with_no_offset(self):
        spectrum = self.report("spectrum", "note")
        self.assertEqual((spectrum["fundamental"], spectrum["output"]["mean"]), (440, 0))


class KnownAnswers(ProgramTest):
    def test_a_100_hz_cut_off_at_10_khz(self):
        steady = self.report("run", "--r", "1k", "--c", 1 / (2e5 * math.pi), "--frequency", "10k", "--duty", "50%", "--band", "10%")["steady"]
        self.near(steady["ripple"], 0.0785333573362, 1e-12)
        self.near(steady["settling"], 3.6646779944e-3, 1e-13)

    def test_a_meter_loads_a_megohm(self):
        self.near(self.report("run", "half-duty", "--r", "1M", "--load", "10M")["output"]["mean"], 2.2727, 5e-5)

    def test_the_pin_has_resistance_of_its_own(self):
        report = self.report("run", "--r", 10, "--c", "10u", "--frequency", 490, "--duty", "50%", "--set", "source.resistance=40")
        self.near(report["output"]["ripple"], 3.850, 5e-4)

    def test_10_mv_at_490_hz(self):
        self.near(self.report("design", "--frequency", 490, "--ripple", "10mV")["least_tau"], 0.255102, 5e-7)

    def test_a_netlists_pulse_has_edges_of_1_ns(self):
        self.sharkfin("run", "shark-fin", "-o", "a.cir")
        rise, fall, width = map(float, re.search(r"PULSE\((.*)\)", self.read("a.cir"))[1].split()[3:6])
        self.assertEqual((rise, fall), (1e-9, 1e-9))
        self.near(width, 540e-6 - 1e-9, 1e-18)

    def test_a_band_in_volts(self):
        self.near(self.report("run", "half-duty", "--band", "25mV")["steady"]["settling"], 1e-3 * math.log(100), 1e-15)
        self.refused("run", "half-duty", "--band", "0.01", saying='"1%"')
