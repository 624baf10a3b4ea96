"""sweep and design."""
import csv
import itertools
import json
import math
import random

from support import FIN, ProgramTest, fin_extremes

E12 = [1.0, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2]


def values(least, most):
    return [value for power in range(-12, 7) for mantissa in E12 if least <= (value := float(f"{mantissa}e{power}")) <= most]


def two_stages(r1, c1, r2, c2, period):
    """The ripple at half duty and the settling time, from the two poles."""
    b, a = r1 * c1 + r1 * c2 + r2 * c2, r1 * c1 * r2 * c2
    slow, quick = (b + math.sqrt(b * b - 4 * a)) / 2, (b - math.sqrt(b * b - 4 * a)) / 2
    left = lambda t, weights: (slow * weights[0] * math.exp(-t / slow) - quick * weights[1] * math.exp(-t / quick)) / (slow - quick)
    starts = [1 / (1 + math.exp(-period / 2 / tau)) for tau in (slow, quick)]
    turn = math.log(starts[1] / starts[0]) / (1 / quick - 1 / slow)
    time = 5 * slow
    for _ in range(30):
        time += slow * math.log(left(time, (1, 1)) / 0.01)
    return 5 * (2 * left(turn, starts) - 1), time


def steady_wave(stages, load, period, points=60):
    """A ladder's samples of one period at any duty, per volt of swing, and its DC gain; by the partial fractions of its response."""
    def denominator(s):
        volts, current = 1, 1 / load
        for stage in reversed(stages):
            current += volts * s * stage["c"]
            volts += current * stage["r"]
        return volts

    def root(low, high):
        for _ in range(80):
            middle = (low + high) / 2
            low, high = (middle, high) if (denominator(-middle) > 0) == (denominator(-low) > 0) else (low, middle)
        return low

    grid = [10 ** (i / 400) for i in range(-1600, 4400)]
    rates = [root(a, b) for a, b in zip(grid, grid[1:]) if (denominator(-a) > 0) != (denominator(-b) > 0)]
    assert len(rates) == len(stages)
    shares = [math.prod(other / (other - rate) for other in rates if other != rate) / denominator(0) for rate in rates]

    def wave(duty):
        t1, t2 = duty * period, (1 - duty) * period
        peaks = [math.expm1(-rate * t1) / math.expm1(-rate * period) for rate in rates]
        troughs = [peak * math.exp(-rate * t2) for peak, rate in zip(peaks, rates)]
        return [value for i in range(points + 1) for value in (
            sum(share * (trough - (1 - trough) * math.expm1(-rate * t1 * i / points)) for share, trough, rate in zip(shares, troughs, rates)),
            sum(share * peak * math.exp(-rate * t2 * i / points) for share, peak, rate in zip(shares, peaks, rates)))]

    return wave, 1 / denominator(0)


class Sweep(ProgramTest):
    def test_a_family_in_every_form(self):
        words = ["sweep", "shark-fin", "filter.r=1k:100k:3:log", "c=47n,0.1uF"]
        points = self.report(*words, "-o", "a.csv", "-o", "a.svg")["points"]
        rows = list(csv.DictReader(self.read("a.csv").splitlines()))
        for point, row, (c, r) in zip(points, rows, itertools.product((47e-9, 1e-7), (1e3, 1e4, 1e5)), strict=True):
            low, high = fin_extremes(100e-6, 540e-6, r * c)
            self.assertEqual((point["filter.r"], point["filter.c"]), (r, c))
            self.near(point["ripple"], high - low, 1e-13)
            self.near(point["settling"], r * c * math.log(100), 1e-14)
            self.near(float(row["ripple"]), high - low, 1e-13)
        self.assertIn("<svg", self.read("a.svg"))
        self.assertRegex(self.sharkfin(*words).stdout, r"10 kΩ +781\.250 mV +419\.993 mV +421\.875 mV +4\.605 ms")

    def test_any_key_and_any_source(self):
        volts = self.report("sweep", "source.duty=1V:4V:4", "--r", "1k", "--c", "1u", "--frequency", "1k")["points"]
        self.assertEqual([point["mean"] for point in volts], [1, 2, 3, 4])
        holds = self.report("sweep", "two-levels", "source.script.1.hold=1V,2V", "--from", "0.2")["points"]
        self.assertEqual([round(point["mean"], 6) for point in holds], [1, 2])
        self.assertIsNone(holds[0]["ripple_approximation"])
        self.sharkfin("run", "shark-fin", "-o", "a.vcd")
        self.near(self.report("sweep", "a.vcd", "source.high=1,10", "--set", "start=steady")["points"][1]["mean"], 1.5625, 1e-9)
        self.assertEqual(self.report("sweep", "charging", "start=rest,steady")["points"][1]["start"], "steady")

    def test_mistakes(self):
        for words, saying in (
            ([], "one key"), (["duty"], "no values"), (["duty=0:1:0.1"], "not the step"), (["duty=0:1"], "FROM:TO:COUNT"),
            (["r=0:1k:5:log"], "cannot reach 0"), (["duty=0:2:3"], "source.duty"), (["dutty=0,1"], "unknown key"),
            (["r=1s:2V:3"], "one unit"), (["r=1k,,2k"], "missing"), (["r=1k,2k", "filter.r=1k"], "twice"),
            (["r=1:2:2000", "c=1:2:2000"], "million"), (["r=2k,1k,3k", "-o", "a.png"], "in order"),
        ):
            with self.subTest(words):
                self.refused("sweep", "shark-fin", *words, saying=saying)


class Design(ProgramTest):
    def design(self, *words, **more):
        return self.report("design", "--frequency", 490, *words, **more)

    def test_one_stage_is_the_least_product_that_will_do(self):
        for ripple, volts in (("10mV", 0.01), ("8bits", 5 / 256), ("0.3", 0.3)):
            least = min(r * c for r in values(250, 1e5) for c in values(1e-10, 1e-3) if 5 * math.tanh(1 / (4 * 490 * r * c)) <= volts)
            design = self.design("--ripple", ripple, "--stages", 1)
            (stage,) = design["filter"]
            self.near(stage["r"] * stage["c"], least, 1e-15)
            self.near(design["settling"], least * math.log(100), 1e-13)

    def test_two_stages_are_the_best_that_trying_many_finds(self):
        design = self.design("--ripple", "20mV", "--stages", 2, "--load", "20k")
        self.assertLessEqual(sum(stage["r"] for stage in design["filter"]), 20e3 * 0.05 / 0.95)
        free = self.design("--ripple", "20mV", "--stages", 2)
        trials = (two_stages(r1, c1, r2, c2, 1 / 490) for r1 in values(250, 2e3) for r2 in values(2e4, 1e5)
                  for c1 in values(3e-3 / r1, 12e-3 / r1) for c2 in values(3e-3 / r2, 12e-3 / r2))
        self.near(free["settling"], min(time for ripple, time in trials if ripple <= 0.02), 1e-12)

    def test_the_saved_scenario_bears_it_out_at_every_duty(self):
        design = self.design("--ripple", "10mV", "--settle", "500ms", "--load", "1M", "--current", "5mA", "-o", "a.json")
        self.assertEqual([len(each["filter"]) for each in design["candidates"]], [1, 2, 3])
        self.assertEqual(design["settling"], min(each["settling"] for each in design["candidates"]))
        self.assertGreaterEqual(design["filter"][0]["r"], 1000)
        for stage in design["filter"]:
            self.assertIn(stage["r"], values(1, 1e6))
            self.assertIn(stage["c"], values(1e-12, 1))
        self.assertEqual(json.loads(self.read("a.json"))["version"], 1)
        points = self.report("sweep", "a.json", "duty=0:1:21")["points"]
        self.near(max(point["ripple"] for point in points), design["ripple"], 1e-12)
        self.assertLessEqual(design["ripple"], 0.01)

    def test_a_share_of_the_mean_holds_at_every_duty(self):
        self.design("--ripple", "2%", "-o", "a.json")
        for point in self.report("sweep", "a.json", "duty=0.001:1:9:log")["points"]:
            self.assertLessEqual(point["ripple"], 0.02 * point["mean"])

    def test_whatever_it_calls_met_is_met_at_every_duty(self):
        chance, met = random.Random(12), 0
        duties = [1e-5, 1e-3, *(i / 50 for i in range(1, 50)), 1 - 1e-3, 1 - 1e-5]
        for _ in range(40):
            low = chance.choice((0, 0, 0.05, 1, -3.3, -5))
            high, period = low + chance.choice((3.3, 5)), 10 ** chance.uniform(-4.5, -2.5)
            gain, offset = chance.choice(((1, 0), (2, 0), (-3, -1), (0.5, 0.3)))
            load, share = chance.choice((1e14, 1e6, 47e3)), 10 ** chance.uniform(-3, -1)
            kind, voltage = chance.choice(("V", "%", "bits")), chance.choice((None, None, gain * (0.3 * low + 0.6 * high - offset)))
            self.write("a.json", {"source": {"period": period, "low": low, "high": high}, "load": load,
                                  "amplifier": {"gain": gain, "offset": offset}})
            words = ["--ripple", {"V": f"{share}V", "%": f"{100 * share}%", "bits": f"{-math.log2(share)}bits"}[kind],
                     "--stages", chance.randint(1, 3), *(["--voltage", voltage] if voltage else [])]
            with self.subTest(scenario=self.read("a.json"), words=words):
                design = self.report("design", "a.json", *words, status=None)
                if not design["met"]:
                    continue
                met += 1
                wave, loss = steady_wave(design["filter"], load, period)
                mean = lambda duty: gain * (loss * (low + duty * (high - low)) - offset)
                if voltage:
                    self.near(mean(design["duty"]), voltage, 1e-9)
                worst = 0
                for duty in [design["duty"]] if voltage else duties:
                    samples = wave(duty)
                    limit = share * {"V": 1, "%": abs(mean(duty)), "bits": abs(mean(1) - mean(0))}[kind]
                    worst = max(worst, abs(gain) * (high - low) * (max(samples) - min(samples)) / limit)
                self.assertLessEqual(worst, 1 + 1e-6)
                self.assertGreater(worst, 0.75)  # and no larger a filter than E12's steps make it
        self.assertGreater(met, 28)

    def test_the_worst_duty_is_searched_for(self):
        design = self.design("--ripple", "1%", "--stages", 1, "--low", "1V")
        self.near(design["least_tau"], 77.95e-3, 1e-5)
        self.near(design["duty"], (math.sqrt(5) - 1) / 4, 1e-3)  # where d (1 - d)/(1 + 4 d) is largest

    def test_no_ripple_is_a_small_share_of_no_mean(self):
        design = self.design("--ripple", "1%", "--low", "-5V", status=1)
        self.assertEqual((design["least_tau"], design["duty"]), (None, 0.5))
        self.assertIn("0 V at a duty of 50 %", design["advice"][0])

    def test_the_voltage_is_what_comes_out_at_the_end(self):
        self.write("a.json", {**FIN, "load": "100k", "amplifier": {"gain": -2, "offset": 4}})
        self.sharkfin("design", "a.json", "--voltage", "3V", "--ripple", "10mV", "-o", "b.json")
        amplified = self.report("run", "b.json")["amplifier"]
        self.near(amplified["mean"], 3, 1e-8)
        self.assertLessEqual(amplified["ripple"], 0.01)
        bins = self.report("design", "a.json", "--voltage", "3V", "--precision", "10mV")["resolution"]
        self.assertEqual((bins["bins"], bins["level"]), (455, 250))  # 10 V · 100/110 over 20 mV; 2.75 V of 5

    def test_each_piece_of_advice_is_enough(self):
        asked = {"--frequency": "490", "--ripple": "10mV", "--settle": "100ms", "--stages": "1"}
        design = self.report("design", *itertools.chain(*asked.items()), "-o", "a.json", status=1)
        self.assertEqual((design["met"], self.files()), (False, []))
        for option, advice in zip(("--settle", "--stages", "--frequency", "--ripple"), design["advice"], strict=True):
            amount = advice.removeprefix("Raise the frequency to").removeprefix("Allow").removeprefix("Use").split(" to ")[0].split(" of ")[0]
            self.sharkfin("design", *itertools.chain(*{**asked, option: amount.removesuffix(" stages.").strip(" .")}.items()))
        heavy = self.design("--ripple", "10mV", "--load", "1k", status=1)
        self.assertEqual((heavy["filter"], "--droop 22%" in heavy["advice"][0]), (None, True))

    def test_bins_and_a_filter_together(self):
        self.sharkfin("design", "--voltage", "3.27V", "--precision", "5mV", "--tick", "1us", "--ripple", "5mV", "-o", "a.json")
        report = self.report("run", "a.json")
        self.near(report["pwm"]["period"], 500e-6, 1e-18)
        self.near(report["output"]["mean"], 3.27, 1e-8)
        self.assertLessEqual(report["output"]["ripple"], 5e-3)

    def test_mistakes(self):
        self.write("a.json", FIN)
        for words, saying in (
            ([], "--ripple"), (["--ripple", "10mV"], "--frequency"), (["a.json", "--ripple", "10"], "out of range"),
            (["a.json", "--ripple", "10mA"], "a current"), (["a.json", "--ripple", "1%", "--stages", 4], "1 to 3"),
            (["a.json", "--ripple", "1%", "--series", "E7"], "E96"), (["a.json", "--ripple", "1%", "--set", "filter.r=1k"], "leave out"),
            (["a.json", "--ripple", "1%", "-o", "a.json"], "input"), (["led", "--ripple", "1%"], "filter"),
            (["--voltage", "6", "--precision", "1mV"], "only 0 V to 5 V"), (["--precision", "1p"], "limit"),
        ):
            with self.subTest(words):
                self.refused("design", *words, saying=saying)
