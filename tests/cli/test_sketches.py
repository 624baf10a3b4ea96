"""Each bundled sketch, run from its scenario and held to its task's own tolerance."""
import json

from support import ROOT, FirmwareTest


class Sketches(FirmwareTest):
    def between(self, name, start, end):
        report = self.report("run", name, "--duration", end, "--from", start)
        self.assertEqual(report["warnings"], [])
        return report

    def output(self, name, *options):
        self.sharkfin("run", name, "-o", "a.csv", *options)
        return [(float(time), float(out)) for time, _, out in (row.split(",") for row in self.read("a.csv").split()[1:])]

    def pitch(self, samples):
        """From the upward crossings of the middle, which a rest may also hover about."""
        rises, armed = [], False
        for (t0, a), (t1, b) in zip(samples, samples[1:]):
            armed |= a < 2
            if armed and a < 2.5 <= b:
                rises.append(t0 + (t1 - t0) * (2.5 - a) / (b - a))
                armed = False
        return (len(rises) - 1) / (rises[-1] - rises[0])

    def test_every_sketch_has_a_scenario(self):
        sources = [json.loads(path.read_text()).get("source", {}) for path in (ROOT / "configs").glob("*.json")]
        self.assertEqual({path.stem for path in (ROOT / "firmware").glob("*/*.ino")},
                         {source["file"] for source in sources if source.get("type") == "firmware"})

    def test_the_two_software_routines_miss_640_us_either_way(self):
        for name, t1, shortest, longest in (("bins-32", 100e-6, 615e-6, 635e-6), ("two-delays", 200e-6, 645e-6, 652e-6)):
            report = self.report("run", name)
            pwm = report["pwm"]
            self.assertTrue(shortest < pwm["period"] < longest, pwm)
            self.near(pwm["t1_max"] - pwm["t1_min"], 6e-6, 1e-6)  # the millis interrupt
            self.near(report["output"]["mean"], 5 * t1 / 640e-6, 5 / 32 / 2)
            self.near(report["firmware"]["intended"]["t1"], t1, 1e-15)
            self.assertRegex(self.sharkfin("run", name).stdout, r"Intended +Real +Difference +Jitter\n +Period T +640 µs +6\d\d")

    def test_1000_bins_make_steps_of_5_mv(self):
        reports = [self.between("bins-1000", 2 * step + 1.5, 2 * step + 2) for step in range(3)]
        for before, after in zip(reports, reports[1:]):
            self.near(after["output"]["mean"] - before["output"]["mean"], 5e-3, 0.5e-3)
            self.near(after["pwm"]["period"], 10e-3, 0.1e-3)

    def test_the_function_keeps_period_duty_and_duration(self):
        self.sharkfin("run", "pwm-function", "--duration", "601ms", "-o", "a.vcd")
        edges = self.edges("a.vcd")
        self.assertEqual(len(edges), 242)
        for index, (rise, fall) in enumerate(zip(edges[::2], edges[1::2])):
            self.near(rise - edges[0], index * 5e-3, 15e-6)
            self.near(fall - rise, (0.5e-3, 2.5e-3, 4.5e-3)[index // 20 % 3], 15e-6)

    def test_the_sawtooth(self):
        for time, out in self.output("sawtooth-sketch", "--step", "7.1ms"):
            if time % 2 > 0.15:  # a ramp lags by τ, and half the ripple is up to 57 mV
                self.near(out, 2.5 * (time % 2 - 0.022), 0.075)

    def test_3_27_volts(self):
        self.near(self.between("mean-sketch", 2, 3)["output"]["mean"], 3.27, 0.01)

    def test_two_levels(self):
        for start, end, level in ((0.04, 0.1, 1.22), (0.14, 0.3, 3.77), (0.34, 0.4, 1.22), (0.44, 0.6, 3.77)):
            output = self.between("two-levels-sketch", start, end)["output"]
            self.near(output["min"], level, 0.01)
            self.near(output["max"], level, 0.01)

    def test_the_note_is_a4_within_a_cent(self):
        self.near(self.pitch(self.output("note-sketch", "--from", "0.1", "--step", "32us")), 440, 0.25)

    def test_the_song(self):
        samples, start = self.output("song-sketch", "--step", "64us"), 0.04
        hertz = {"G": 392.00, "A": 440.00, "B": 493.88, "c": 523.25, "d": 587.33, "e": 659.26, "f": 698.46, "g": 783.99}
        for note, quavers in zip("GGAGcB" "GGAGdc" "GGgecBA" "ffecdc", "112224" "112224" "1122222" "112224"):
            length = 0.25 * int(quavers)
            part = samples[int((start + 0.03) / 64e-6):int((start + length - 0.06) / 64e-6)]
            self.near(self.pitch(part) / hertz[note], 1, 5.8e-4)
            start += length

    def test_the_fade_covers_the_whole_range(self):
        output = self.between("fade", 0.5, 2.5)["output"]
        self.near(output["min"], 0, 0.1)
        self.near(output["max"], 5, 0.1)

    def test_the_regulator_makes_up_for_any_load(self):
        for load, volts in (("15k", 2), ("1M", 2), ("47k", 3.3)):
            report = self.report("run", "regulator", "--duration", 1, "--from", "0.7", "--set", f"load={load}", "--set", f"source.analog.A1={volts}")
            self.near(report["output"]["mean"], volts, 0.01)
            self.assertIn(f"out {volts:.2f} V", report["firmware"]["serial"])
