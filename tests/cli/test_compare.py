"""compare, on seeded captures made from closed forms or by stepping the circuit's equations here."""
import csv
import json
import math
import random

from support import FIN, ROOT, ProgramTest, fin_extremes
from synthetic import as_csv, digitise, pwm_capture, steady_fin

TAU = 1e-3


def stepped(drive, step, count, change, state):
    """Samples of the last of `state`, by Euler's method with 40 steps to each."""
    samples = []
    for index in range(40 * count):
        if index % 40 == 0:
            samples.append(state[-1])
        slopes = change(drive((index + 0.5) * step / 40), *state)
        state = [value + slope * step / 40 for value, slope in zip(state, slopes)]
    return samples


def capture_of(drive, span, change=lambda u, v: [(u - v) / TAU], state=(0,), count=1000, with_input=False):
    noise, times = random.Random(1), [i * span / count for i in range(count)]
    inputs = {"IN": digitise([drive(time) for time in times], noise)} if with_input else {}
    return as_csv(times, **inputs, OUT=digitise(stepped(drive, span / count, count, change, state), noise))


def pwm(period, duty, phase=0):
    return lambda time: 5 * ((time + phase) % period < duty * period)


def scenario(period=1e-3, duty=0.5, r=1e4, c=1e-7, **more):
    return {"source": {"period": period, "duty": duty}, "filter": {"r": r, "c": c}, **more}


class CompareTest(ProgramTest):
    def compare(self, capture, described=None, *options, verdict="agrees"):
        files = [self.write("lab.json", described)] if described else []
        report = self.report("compare", *files, self.write("capture.csv", capture), *options,
                             status=None)
        self.assertEqual(report["verdict"], verdict, report["diagnosis"])
        return report

    def tau_is(self, report, tau, share=0.02):
        self.assertIsNotNone(report["fit"]["tau"], report["diagnosis"])
        self.near(report["fit"]["tau"], tau, share * tau)

    def says(self, report, *parts):
        for part in parts:
            self.assertIn(part, " ".join(report["diagnosis"]))


class Accuracy(CompareTest):
    def trial(self, seed, ratio, duty, **how):
        """Firmware and parts are each a few per cent off the scenario. Gives the error, and its claim."""
        luck = random.Random(seed)
        tau = ratio * 1e-3 * luck.uniform(0.95, 1.05)
        capture = pwm_capture(tau, 1e-3 * luck.uniform(0.97, 1.03), duty * luck.uniform(0.99, 1.01),
                              periods=luck.uniform(2.2, 6), seed=luck.random(), **how)
        fit = self.compare(capture, None if how.get("with_input") else scenario(duty=duty, c=ratio * 1e-7))["fit"]
        return abs(fit["tau"] / tau - 1), fit["tau_error"] / tau

    def test_tau_is_recovered_within_3_per_cent_and_its_error_is_honest(self):
        trials = []
        for how in ({}, {"ac": True}, {"with_input": True}):
            for ratio in (0.05, 0.2, 1, 2, 5, 20, 50):
                for duty in (0.05, 0.25, 0.5, 0.75, 0.95) * 3:
                    with self.subTest(ratio=ratio, duty=duty, seed=len(trials), **how):
                        trials.append(self.trial(len(trials), ratio, duty, **how))
                        self.assertLess(trials[-1][0], 0.03)
        # A standard error covers 68 % and twice it 95 %; these bounds are three binomial deviations.
        once, twice = (sum(error < times * claim for error, claim in trials) / len(trials) for times in (1, 2))
        print(f"worst {max(trials)[0]:.2%}; within one error {once:.1%}, two {twice:.1%}, of {len(trials)} ", end="")
        self.near(once, 0.68, 0.08)
        self.near(twice, 0.954, 0.036)

    def test_correlated_noise_widens_the_error(self):
        covered = 0
        for seed in range(60):
            noise, drift, times, values = random.Random(seed), 0, [i * 4e-6 for i in range(1500)], []
            for time in times:
                drift = 0.9 * drift + noise.gauss(0, 0.015)  # as independent samples would have it, 19 times too sure
                values.append(5 * steady_fin(time + 1e-4, 2e-3, 0.5, 2e-4) + drift)
            fit = self.compare(as_csv(times, OUT=values))["fit"]
            covered += abs(fit["tau"] - 2e-4) < 2 * fit["tau_error"]
        self.assertGreaterEqual(covered, 52)

    def test_a_triangle_alone_gives_no_tau(self):
        report = self.compare(pwm_capture(0.1, 1e-3, 0.5))
        self.assertEqual((report["fit"]["tau"], report["fit"]["tau_error"]), (None, None))
        self.says(report, "cannot determine")

    def test_a_ripple_of_one_converter_step_still_gives_tau(self):
        capture = pwm_capture(0.04, 1.02e-3, 0.5, periods=20, count=10000, screen=(-1, 7))
        self.tau_is(self.compare(capture, scenario(c=4e-6)), 0.04, 0.06)

    def test_a_long_record_is_averaged_without_blurring(self):
        for periods in (3, 400):
            report = self.compare(pwm_capture(2e-4, 1e-3, 0.3, periods=periods, count=200000))
            self.tau_is(report, 2e-4, 0.003)
            self.assertEqual(report["fit"]["samples"], 200000)


class Cases(CompareTest):
    def test_the_input_is_found_whatever_its_shape_and_place(self):
        wobble = lambda time: 2 + math.sin(700 * time) + 0.5 * math.sin(2900 * time)
        rows = [line.split(",") for line in capture_of(wobble, 0.02, state=[1], with_input=True).splitlines()]
        report = self.compare("".join(f"{time},{out},{drive}\n" for time, drive, out in rows))
        self.assertEqual((report["input"], report["output"]), ("IN", "OUT"))
        self.tau_is(report, TAU)
        self.near(report["fit"]["gain"], 1, 0.01)
        self.near(report["fit"]["start"], 1, 0.02)

    def test_two_files_with_their_own_times(self):
        rows = [line.split(",") for line in capture_of(pwm(4e-3, 0.4), 0.01, with_input=True).splitlines()[1:]]
        self.write("a.csv", "t (s),Ampl (V)\n" + "".join(f"{time},{out}\n" for time, _, out in rows))
        self.write("b.csv", "t (s),Ampl (V)\n" + "".join(f"{float(time) + 1e-9},{pin}\n" for time, pin, _ in rows))
        report = self.report("compare", "a.csv", "b.csv")
        self.assertEqual((report["input"], report["output"]), ("b.csv", "a.csv"))
        self.tau_is(report, TAU)

    def test_a_logic_channel_is_an_input_too(self):
        rows = [line.split(",") for line in capture_of(pwm(4e-3, 0.4), 0.01).splitlines()[1:]]
        capture = "t (s),D0,OUT (V)\n" + "".join(f"{time},{int(i % 400 < 160)},{out}\n" for i, (time, out) in enumerate(rows))
        report = self.compare(capture)
        self.assertEqual(report["input"], "D0")
        self.tau_is(report, TAU)
        self.near(report["fit"]["high"], 5, 0.05)

    def test_edges_are_recovered_from_the_output(self):
        irregular = lambda time: 5 * (sum(time > edge * 1e-3 for edge in (1, 2.5, 3.3, 9, 11, 12.2, 17)) % 2)
        many = lambda time: 5 * (math.sin(1500 * time + 2 * math.sin(170 * time)) > 0)
        for name, drive, span, state in (
            ("under way", lambda time: 5, 4e-3, [1]),
            ("discharge", lambda time: 0, 4e-3, [4]),
            ("one step", lambda time: 5 * (time > 2e-3), 8e-3, [0]),
            ("irregular", irregular, 0.02, [0]),
            ("charging from rest", pwm(3e-4, 0.6), 4e-3, [0]),
            ("many irregular", many, 0.09, [0]),
        ):
            with self.subTest(name):
                self.tau_is(self.compare(capture_of(drive, span, state=state, count=2000)), TAU)

    def test_a_script_is_aligned(self):
        source = {"frequency": "4k", "loop": True, "script": [{"ramp": [0.1, 0.9], "for": "20ms"}, {"hold": 0.5, "for": "10ms"}]}
        def drive(time):
            period, phase = divmod((time / 1.03 + 0.0123) * 4000, 1)
            start = period % 120 / 4000
            return 5 * (phase < (0.1 + 40 * start if start < 0.02 else 0.5))
        report = self.compare(capture_of(drive, 0.04, state=[2.7], count=4000), {**FIN, "source": source})
        self.tau_is(report, TAU)
        self.near(report["measured"]["period"], 1.03 / 4000, 1e-7)

    def test_a_trace_is_aligned(self):
        edges = [0, 3, 4, 9, 11, 12, 20, 22, 27, 28, 29, 40]
        self.write("t.vcd", "$timescale 100us $end $var wire 1 ! a $end $enddefinitions $end " +
                   " ".join(f"#{edge * 5} {1 - i % 2}!" for i, edge in enumerate(edges)) + " #220")
        drive = lambda time: 5 * (sum(time * 0.98 + 3e-3 >= edge * 5e-4 for edge in edges) % 2)
        report = self.compare(capture_of(drive, 0.014, state=[1.3]), {**FIN, "source": {"type": "trace", "file": "t.vcd"}})
        self.tau_is(report, TAU)
        self.near(report["fit"]["gain"], 1, 0.02)

    def test_a_ladder_gets_one_scale(self):
        rc = 1.07e-3  # both capacitors are 7 % high
        change = lambda u, a, b: [(u - 2 * a + b) / rc, (a - b) / rc]
        described = {**scenario(4e-3, 0.3), "filter": [FIN["filter"]] * 2}
        for with_input in (False, True):
            report = self.compare(capture_of(pwm(4.1e-3, 0.3, 1e-3), 0.02, change, [1, 1.5], with_input=with_input), described)
            self.tau_is(report, rc * 2 / (3 - math.sqrt(5)))

    def test_bad_samples_are_left_out_and_counted(self):
        lines = pwm_capture(TAU, 2e-3, 0.5, screen=(1, 3.4), count=2000).splitlines()
        time_of = lambda index: lines[index].split(",")[0]
        for index, cell in [(300, ""), (301, "NaN"), (700, "-9"), *((i, "0") for i in range(-7, 0))]:
            lines[index] = f"{time_of(index)},{cell}"
        report = self.compare("\n".join(lines), scenario(2e-3))
        self.tau_is(report, TAU)
        clipped = sum(line.endswith(",3.4") for line in lines)
        self.assertGreater(clipped, 100)
        self.assertEqual(report["fit"]["left_out"], {"blank": 2, "clipped": clipped, "false": 8})


class Verdicts(CompareTest):
    def test_diagnoses(self):
        for described, truth, saying in (
            (scenario(r=1e3), {"tau": 1.007e-3}, ("a decade", "R may be 10 kΩ, or C 1 µF")),
            (scenario(), {"tau": TAU, "gain": 10}, "set for a ×10 probe"),
            (scenario(), {"tau": TAU, "gain": 0.1, "with_input": True}, "a tenth"),
            (scenario(r=1e6, c=1e-9), {"tau": TAU / 2, "gain": 0.5}, ("1.0 MΩ", "×1 probe")),
            (scenario(r=100, c=3e-6), {"tau": 150 * 3e-6}, "Another 50 Ω"),
            (scenario(r=1e6, c=2e-10), {"tau": 3e-4}, "Another 100 pF"),
            (scenario(), {"tau": TAU, "volts": 3.3}, "3.3 V board"),
            (scenario(c=3e-6), {"tau": 0.03, "volts": 3.3}, "3.3 V board"),
            (scenario(), {"tau": 1.2e-3}, "longer than predicted"),
        ):
            with self.subTest(saying):
                report = self.compare(pwm_capture(period=1e-3, duty=0.5, count=4000, **truth), described, verdict="differs")
                self.says(report, *([saying] if isinstance(saying, str) else saying))
                self.tau_is(report, truth["tau"])

    def test_ac_coupling_is_named_and_forgiven(self):
        self.says(self.compare(pwm_capture(0.02, 1e-3, 0.5, ac=True), scenario(c=2e-6)), "AC-coupled")

    def test_the_tolerance_decides(self):
        capture = pwm_capture(2.1e-4, 1e-3, 0.5)
        self.compare(capture, scenario(c=2e-8))
        self.compare(capture, scenario(c=2e-8), "--tolerance", "2%", verdict="differs")
        self.sharkfin("compare", "lab.json", "capture.csv", "--tolerance", "2%", status=1)
        self.sharkfin("compare", self.write("flat.csv", as_csv(range(99), OUT=[2.5] * 99)), status=1)
        self.refused("compare", "capture.csv", "--tolerance", "5", saying='"5%"')

    def test_parts_alone_may_be_stated(self):
        capture = pwm_capture(2e-4, 1e-3, 0.5)
        self.near(self.compare(capture, None, "--r", "2k")["fit"]["c"], 1e-7, 1e-9)
        self.assertEqual(self.compare(capture, None, "--r", "2k", "--c", "47n", verdict="differs")["nominal"]["tau"], 94e-6)

    def test_what_is_not_rc(self):
        square, noise, times = pwm(8e-3, 0.5, 7e-3), random.Random(1), [i * 2e-5 for i in range(1000)]
        ringing = lambda u, i, v: [((u - v) - 0.5 * i) / 2e-4, i / 2e-4]
        slewing = lambda u, v: [max(min((u - v) * 1e5, 4000), -4000)]
        pin = [square(time) for time in times]
        across = [u - v for u, v in zip(pin, stepped(square, 2e-5, 1000, lambda u, v: [(u - v) / 5e-4], [0]))]
        for with_input in (False, True):
            inputs = {"IN": digitise(pin, noise)} if with_input else {}
            for capture, saying in (
                (as_csv(times, **inputs, OUT=digitise(across, noise)), "across the resistor"),
                (capture_of(square, 0.02, ringing, [0, 0], with_input=with_input), "rings"),
                (capture_of(square, 0.02, slewing, with_input=with_input), "slew"),
                (as_csv(times, **inputs, OUT=digitise(pin, noise)), "no filtering"),
            ):
                with self.subTest(saying, with_input=with_input):
                    report = self.compare(capture, verdict="not-rc")
                    self.says(report, saying)
                    self.assertIsNone(report["fit"]["tau"])
        for values, saying in (([2.5] * 1000, "flat"), (digitise([2.5] * 1000, noise, (0, 5)), "flat"),
                               (digitise([math.sin(1e3 * time) for time in times], noise), "sine")):
            with self.subTest(saying):
                self.says(self.compare(as_csv(times, OUT=values), scenario(), verdict="not-rc"), saying)


class Bench(CompareTest):
    """What goes wrong on a real bench: 490 Hz through 10 kΩ and 10 µF, unless it says otherwise."""
    PERIOD = 1 / 490

    def lab(self, duty=0.5, c=1e-5, **more):
        return scenario(self.PERIOD, duty, c=c, **more)

    def both(self, tau, duty=0.5, span=0.02, spoil_in=lambda t, u: u, spoil_out=lambda t, u, v: v, screen=None, seed=1):
        noise, times = random.Random(seed), [i * span / 4000 for i in range(4000)]
        pin = [5 * ((time + 3e-4) % self.PERIOD < duty * self.PERIOD) for time in times]
        out = [5 * steady_fin(time + 3e-4, self.PERIOD, duty, tau) for time in times]
        return as_csv(times, IN=digitise(list(map(spoil_in, times, pin)), noise),
                      OUT=digitise(list(map(spoil_out, times, pin, out)), noise, screen))

    def test_a_ripple_lost_in_the_converter_is_still_the_output(self):
        for seed in range(4):
            report = self.compare(self.both(0.1, screen=(-1, 7), seed=seed), self.lab(), "--tolerance", "20%")
            self.assertEqual((report["input"], report["output"]), ("IN", "OUT"))
        lines = self.both(0.1).splitlines()
        coarse = [f"{t},{u},{round(float(v) / 0.04) * 0.04}" for t, u, v in (line.split(",") for line in lines[1:])]
        done = self.sharkfin("compare", self.write("a.csv", "\n".join(lines[:1] + coarse)), "--json", status=None)
        self.assertEqual(json.loads(done.stdout)["output"], "OUT")

    def test_a_capacitor_with_series_resistance(self):
        for ohms in (1, 5, 10):
            with self.subTest(ohms):
                capture = self.both(0.047, spoil_out=lambda t, u, v: v + (u - v) * ohms / 1e4)
                self.tau_is(self.compare(capture, self.lab(), verdict="differs"), 0.047, 0.1)

    def test_mains_hum_is_not_the_circuit(self):
        capture = self.both(0.1, span=0.1, spoil_out=lambda t, u, v: v + 0.02 * math.sin(2 * math.pi * 50 * t))
        self.assertEqual(self.compare(capture, self.lab())["input"], "IN")

    def test_an_offset_on_the_input_is_no_load(self):
        report = self.compare(self.both(0.1, 0.05, spoil_in=lambda t, u: u + 0.06), self.lab(0.05))
        self.tau_is(report, 0.1, 0.03)
        self.assertNotIn("load", " ".join(report["diagnosis"]))

    def test_a_probe_setting_on_the_input_alone_is_named(self):
        self.says(self.compare(self.both(1e-3, spoil_in=lambda t, u: 10 * u), self.lab(c=1e-7)), "input reads ten times")

    def test_ac_coupling_bends_a_slow_wave(self):
        corner, times = 2 * math.pi * 10, [i * 5e-5 for i in range(2000)]
        change = lambda u, v, w: [(u - v) / 0.01, (u - v) / 0.01 - corner * w]
        out = stepped(pwm(0.02, 0.5), 5e-5, 6000, change, [2.5, 0])[4000:]
        report = self.compare(as_csv(times, OUT=digitise(out, random.Random(1))), scenario(0.02, c=1e-6), verdict="differs")
        self.says(report, "DC coupling")
        self.assertNotIn("load", " ".join(report["diagnosis"]))

    def test_a_rise_from_rest_heads_for_the_mean(self):
        for duty, count in ((0.25, 1000), (0.5, 300), (0.76, 5000)):
            with self.subTest(duty):
                times = [i * 0.6 / count for i in range(count)]
                start = 5 * steady_fin(0, self.PERIOD, duty, 0.1)
                out = [(5 * steady_fin(t - 0.1, self.PERIOD, duty, 0.1) - start * math.exp((0.1 - t) / 0.1)) * (t > 0.1) for t in times]
                report = self.compare(as_csv(times, OUT=digitise(out, random.Random(1))), self.lab(duty))
                self.tau_is(report, 0.1)
                self.near(report["fit"]["gain"], 1, 0.02)

    def test_a_sine_script_gives_the_right_tau(self):
        source = {"frequency": "31.25k", "loop": True, "script": [{"sine": 200, "for": "5ms", "amplitude": 0.4}]}
        omega = 2 * math.pi * 200
        for seed, tau in enumerate((1e-3, 1.05e-3, 0.96e-3, 1e-3)):
            with self.subTest(seed):
                times = [i * 0.02 / (600, 1000, 2500, 400)[seed] for i in range((600, 1000, 2500, 400)[seed])]
                out = [2.5 + 2 / math.hypot(1, omega * tau) * math.sin(omega * time + seed) for time in times]
                self.tau_is(self.compare(as_csv(times, OUT=digitise(out, random.Random(seed))), {**FIN, "source": source}), tau, 0.03)

    def test_an_undetermined_tau_is_judged_by_what_it_could_be(self):
        times = [i * 0.02 for i in range(30)]
        for c, verdict in ((1e-5, "agrees"), (1e-4, "differs")):
            noise = random.Random(2)
            out = [2.5 * -math.expm1(-time / 0.1) + noise.gauss(0, 0.2) for time in times]
            report = self.compare(as_csv(times, OUT=out), self.lab(c=c), verdict=verdict)
            self.assertIsNone(report["fit"]["tau"])


class Output(CompareTest):
    def test_the_bundled_example(self):
        self.assertIn("synthetic", (ROOT / "configs" / "synthetic-capture.csv").read_text().splitlines()[0])
        text = self.sharkfin("compare", "shark-fin", "synthetic-capture").stdout
        self.assertRegex(text, r"Period +640\.0 µs +649\.\d µs +\+1\.4 %")
        self.assertRegex(text, r"τ +1\.000 ms +1\.0\d+ ± 0\.0\d+ ms")
        report = self.report("compare", "shark-fin", "synthetic-capture")
        self.near(report["fit"]["tau"], 1.06e-3, 3 * report["fit"]["tau_error"])
        low, high = fin_extremes(0.159 * 649e-6, 0.841 * 649e-6, 1.06e-3, 4.9)
        self.near(report["measured"]["ripple"], high - low, 0.002)
        self.near(report["measured"]["mean"], 0.159 * 4.9, 0.002)
        self.near(report["nominal"]["ripple"], 0.419992778, 1e-9)

    def test_the_curves_add_up(self):
        report = self.report("compare", "shark-fin", "synthetic-capture", "-o", "a.csv", "-o", "a.pdf")
        rows = [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(self.read("a.csv").splitlines())]
        for curve, figures in (("fitted", report["fit"]), ("nominal", report["nominal"])):
            misses = [row["capture (V)"] - row[curve + " (V)"] for row in rows]
            self.near(math.sqrt(sum(miss * miss for miss in misses) / len(misses)), figures["rms"], 1e-8)
        self.near(max(map(abs, misses)), report["nominal"]["max"], 1e-8)
        self.assertTrue((self.folder / "a.pdf").read_bytes().startswith(b"%PDF"))

    def test_the_fitted_scenario_agrees_closely(self):
        for capture, described, verdict in (
            (pwm_capture(3e-4, 1.02e-3, 0.4, 3.3), scenario(), "differs"),
            (pwm_capture(3e-4, 1.02e-3, 0.4, 3.3), None, "agrees"),
            (capture_of(lambda time: 5 * (2e-3 < time < 5e-3), 8e-3), None, "agrees"),
        ):
            self.compare(capture, described, "-o", "fitted.json", verdict=verdict)
            fitted = json.loads(self.read("fitted.json"))
            self.assertEqual(fitted["version"], 1)
            again = self.compare(capture, fitted, "--tolerance", "0.5%")
            self.near(again["nominal"]["rms"] / again["fit"]["rms"], 1, 0.05)

    def test_mistakes(self):
        self.write("lab.json", scenario())
        self.write("a.csv", pwm_capture(TAU, with_input=True))
        for words, saying in (
            (["lab.json"], "capture is missing"),
            (["lab.json", "shark-fin", "a.csv"], "second scenario"),
            (["a.csv", "--output", "CH9"], "CH1, CH2"),
            (["a.csv", "--input", "CH1", "--output", "CH1"], "both"),
            (["a.csv", "--from", "1s"], "usable"),
            (["lab.json", "a.csv", "-o", "lab.json"], "input"),
            ([ROOT / "tests/captures/sigrok.csv"], "no analog channel"),
        ):
            with self.subTest(words):
                self.refused("compare", *words, saying=saying)
