"""Any linear circuit: against an integrator, ngspice and the textbook."""
import cmath
import itertools
import math
import os
import random
import re
import shutil
import subprocess

from integrator import Integrator
from support import ProgramTest, needs

TRIALS = int(os.environ.get("CIRCUIT_TRIALS", 30))
PWM = {"frequency": 1000, "duty": 0.3}
RC = ["R1 pwm out 1k", "C1 out 0 1u"]


def random_circuit(seed, decades):
    """Passive islands joined by op-amps. Some values are repeated, or nearly, so that poles are too."""
    chance = random.Random(seed)
    parts, numbers = [], itertools.count(1)
    alike = chance.random() < 0.3
    nudge = chance.choice([0, 1e-12, 1e-8, 1e-5, 1e-3])

    def add(kind, a, b):
        factor = 1 + nudge * chance.random() if alike else 10 ** chance.uniform(-decades, decades)
        parts.append(f"{kind}{next(numbers)} {a} {b} {dict(R=1e3, C=2e-7, L=0.1)[kind] * factor:.17g}")

    feed = "pwm"
    for island in range(chance.randint(1, 3)):
        if island:
            parts.append(f"U{island} {feed} b{island} b{island}")
            feed = f"b{island}"
        nodes = [f"n{island}{k}" for k in range(1 if alike else chance.randint(1, 3 - island))]
        for k, node in enumerate(nodes):
            add(chance.choice("RRRLC") if k else "R", nodes[k - 1] if k else feed, node)
            add("C" if alike else chance.choice("CCCR"), node, "0")
        for _ in range(0 if alike else chance.randint(0, 2)):
            add(chance.choice("RC"), *chance.sample([*nodes, "0"], 2))
        feed = nodes[-1]
    resistance = chance.choice([{"high": 0, "low": 0}] * 2 + [{"high": 40, "low": 25}, {"high": "open", "low": 10}])
    if resistance["high"] == "open" or chance.random() < 0.2:
        parts += ["V1 supply 0 9", f"R0 supply {'pwm' if resistance['high'] == 'open' else feed} 4700"]
    source = {"period": 1e-3, "duty": chance.uniform(0.05, 0.95), "high": 5, "low": chance.choice([0, -1]), "resistance": resistance}
    return {"source": source, "circuit": [re.sub(rf"\b{feed}\b", "out", part) for part in parts]}


class Random(ProgramTest):
    def test_the_integrator_agrees(self):
        for seed in range(TRIALS):
            scenario = random_circuit(seed, (0.5, 1.5, 3)[seed % 3])
            source, periods = scenario["source"], (3, 40)[seed % 2]
            with self.subTest(seed=seed, scenario=scenario):
                ours = self.report("run", self.write("s.json", scenario), "--duration", periods * 1e-3, "--from", 0)["output"]
                theirs = Integrator(scenario["circuit"])
                halves = [theirs.sampler(source[level], source["resistance"][level], share * 1e-3)
                          for level, share in (("high", source["duty"]), ("low", 1 - source["duty"]))]
                seen = [volts for half in halves * periods for volts in theirs.play(half)]
                self.near(ours["final"], seen[-1], 1e-9)
                self.near(ours["mean"], theirs.value("area") / (periods * 1e-3), 1e-9)
                self.assertLessEqual(ours["min"], min(seen) + 1e-9)
                self.assertGreaterEqual(ours["max"], max(seen) - 1e-9)

    @needs(shutil.which("ngspice"), "ngspice")
    def test_ngspice_agrees(self):
        examples = ["sallen-key", "lc-load", "two-pin-dac", "open-drain", "ripple-cancelling"]
        for case in [*examples, *range(1000, 1000 + TRIALS // 2)]:
            scenario = case if case in examples else {**random_circuit(case, 0.7), "duration": "6ms"}
            with self.subTest(scenario):
                ours = self.report("run", case if case in examples else self.write("s.json", scenario), "-o", "s.cir")["output"]
                theirs = subprocess.run(["ngspice", "-b", "s.cir"], cwd=self.folder, capture_output=True, text=True, check=True).stdout
                for key in ("mean", "rms", "min", "max"):
                    self.near(float(re.search(rf"^out_{key}\s*=\s*(\S+)", theirs, re.M)[1]), ours[key], 1e-3)


class Textbook(ProgramTest):
    def run_of(self, *words, **keys):
        return self.report("run", self.write("s.json", {"source": PWM, **keys}), *words)

    def test_equal_buffered_stages_make_an_erlang_step(self):
        for count in range(2, 9):
            output = self.run_of("--duty", 1, "--duration", "3ms", filter=[{"r": "1k", "c": "1u", "buffer": True}] * count)["output"]
            self.near(output["final"], 5 * (1 - math.exp(-3) * sum(3 ** k / math.factorial(k) for k in range(count))), 1e-12)

    def test_the_first_of_many_crests_is_the_maximum(self):
        damping = 0.1 / 2 * math.sqrt(1e-6 / 1e-3)
        output = self.run_of("--frequency", 1, "--duration", "0.2s", "--from", 0, filter={"type": "lc", "l": "1m", "c": "1u", "r": 0.1})["output"]
        self.near(output["max"], 5 * (1 + math.exp(-math.pi * damping / math.sqrt(1 - damping ** 2))), 1e-11)

    def test_an_integrator_ramps_for_a_day(self):
        report = self.run_of("--duration", "1d", circuit=["R1 pwm a 1M", "C1 a out 1", "U1 0 a out"])
        self.near(report["output"]["final"], -1.5 * 86400 / 1e6, 1e-12)
        self.assertIn("never settles", report["warnings"][0])

    def test_a_part_is_swept_by_name(self):
        points = self.report("sweep", self.write("s.json", {"source": PWM, "circuit": [*RC, "R2 out 0 1k"]}), "circuit.R2=1k,3k")["points"]
        self.assertEqual([round(point["mean"], 12) for point in points], [0.75, 1.125])

    def test_the_response_of_a_sallen_key(self):
        r1, r2, c1, c2 = 22e3, 22e3, 220e-9, 100e-9

        def gain(hertz):
            s = 2j * math.pi * hertz
            return 1 / (1 + s * c2 * (r1 + r2) + s * s * r1 * r2 * c1 * c2)

        response = self.report("response", "sallen-key", "--at", 10, "--at", "1MHz", "-o", "bode.png")
        q = math.sqrt(r1 * r2 * c1 * c2) / (c2 * (r1 + r2))
        self.near(abs(gain(response["cutoff"])), math.sqrt(0.5), 1e-12)
        self.near(response["peak_gain"], q / math.sqrt(1 - 1 / (4 * q * q)), 1e-12)
        for point, hertz in zip(response["points"], (10, 1e6), strict=True):
            self.near(point["gain"] / abs(gain(hertz)), 1, 1e-9)
            self.near(point["phase"], math.degrees(cmath.phase(gain(hertz))), 1e-7)

    def test_the_band_that_passes(self):
        series = {"source": PWM, "circuit": ["L1 pwm a 1m", "C1 a out 1u", "R1 out 0 10"]}
        response = self.report("response", self.write("s.json", series))
        damping, resonance = 10 / (2 * 1e-3), 1 / math.sqrt(1e-3 * 1e-6)
        for key, sign in (("passes_from", -1), ("passes_to", 1)):
            self.near(response[key], (math.hypot(damping, resonance) + sign * damping) / (2 * math.pi), 1e-6)
        high_pass = self.report("response", self.write("s.json", {"source": PWM, "filter": {"type": "cr", "r": "1k", "c": "1u"}}))
        self.near(high_pass["passes_from"], 1000 / (2 * math.pi), 1e-4)
        self.assertIsNone(high_pass["passes_to"])

    def test_an_unknown_part_gets_the_list_of_names(self):
        self.refused("run", "sallen-key", "--tolerance", "C2=5%", saying="C1a, C1b")

    def test_tolerances_reach_the_corners(self):
        corners = self.run_of("--tolerance", "r=1%,c=10%", filter={"r": "1k", "c": "1u"})["tolerance"]
        for end, tau in (("min", 1.01 * 1.1), ("max", 0.99 * 0.9)):
            self.near(corners["ripple"][end], 5 * math.expm1(-0.3 / tau) * math.expm1(-0.7 / tau) / -math.expm1(-1 / tau), 1e-12)
        self.near(corners["settling"]["max"], 1.111e-3 * math.log(100), 1e-12)

    def test_designs_do_what_they_say(self):
        [stage] = self.report("design", "--cutoff", "120Hz")["filter"]
        self.near(1 / (2 * math.pi * stage["r"] * stage["c"]), 120, 4)  # no product of two E12 values is nearer
        design = self.report("design", "--frequency", 490, "--ripple", "10mV", "--active")
        self.assertEqual(design["filter"][-1]["type"], "sallen-key")
        self.write("s.json", {"source": {**PWM, "frequency": 490}, "filter": design["filter"]})
        self.assertLessEqual(max(point["ripple"] for point in self.report("sweep", "s.json", "source.duty=0:1:201")["points"]), 0.01)

    def test_spectrum_and_compare_use_the_circuit(self):
        self.sharkfin("run", "sallen-key", "--step", "20us", "-o", "a.csv")
        self.sharkfin("compare", "a.csv", "sallen-key")
        self.sharkfin("compare", "a.csv", "sallen-key", "--set", "filter.c1=470n", status=1)
        for example in ("lc-load", "open-drain", "ripple-cancelling", "sigma-delta"):
            self.sharkfin("spectrum", example)
            self.sharkfin("run", example, "-o", "a.wav", "-o", "a.vcd", "-o", "a.svg", "--set", "view.panel=true", "--duration", "0.1s")


class BadCircuits(ProgramTest):
    def test_each_names_its_part_or_node(self):
        for parts, saying in (
            ([*RC, "R2 out outt 1k"], ('"outt"', "leads nowhere")),
            ([*RC, "V1 pwm 0 3"], ("V1", "loop of voltage sources")),
            ([*RC, "D1 out 0"], ("D1", "linear", ".cir")),
            ([*RC, "R1 out 0 1k"], "two parts called R1"),
            ([*RC, "R2 a b 1k", "C2 a b 1u"], ('"a"', "floats")),
            ([*RC, "C2 out 0 1kHz"], "1kHz"),
            (["R1 pwm a 1k", "C1 a 0 1u"], ('"out"', "the nodes are")),
            (["R1 pwm a 1k", "R2 a b 1k", "C1 a out 1u", "C2 b 0 1u", "U1 b f out", "R3 out f 3k", "R4 f 0 1k"], ("unstable", "U1")),
            (["R1 pwm a 1k", "C1 a 0 1u", "U1 out a out"], "U1"),
            (["C1 pwm a 1u", "R1 a out 1k", "U1 0 a out"], ("C1", "differentiator")),
            ([*RC, *(f"C{k} out 0 1u" for k in range(2, 18))], "16"),
        ):
            with self.subTest(parts):
                self.refused("run", self.write("s.json", {"source": PWM, "circuit": parts}), saying=saying)
