"""Files as students make them: extra columns, several runs, serial logs, uneven times."""
import json
import math
import random
import statistics

from records import record, response
from support import ProgramTest


def table(**columns):
    rows = (",".join(f"{value:.4g}" for value in row) for row in zip(*columns.values()))
    return ",".join(name.replace("_", " ") for name in columns) + "\n" + "\n".join(rows) + "\n"


class LabTest(ProgramTest):
    def fit(self, text, *options, status=0):
        return self.report("compare", self.write("lab.csv", text), *options, status=status)

    def channels(self, text, *options):
        report = self.report("inspect", self.write("lab.txt", text), *options)
        return {channel["name"]: channel for channel in report["channels"]}, " ".join(report["warnings"])


class Units(LabTest):
    def discharge(self, heading, step):
        return heading + "\n" + "".join(f"{step * k},{9 * math.exp(-k / 15):.4f}\n" for k in range(60))

    def test_a_long_tau_is_printed_in_seconds(self):
        self.write("a.csv", self.discharge("t (s),V (V)", 100))
        self.assertRegex(self.sharkfin("compare", "a.csv").stdout, r"τ +1(499|500)\.\d+ ± 0\.\d+ s")

    def test_milliseconds_are_suspected_before_the_parts(self):
        for heading, finding in (("t,V (V)", "--time-unit ms"), ("t (s),V (V)", "colour bands")):
            self.assertIn(finding, self.fit(self.discharge(heading, 100), "--r", "15k", "--c", "100u", status=1)["diagnosis"][0])

    def test_a_current_is_not_passed_off_as_volts(self):
        report = self.fit(self.discharge("t (s),I (uA)", 1), "--output", "I")
        self.assertIn("not volts", " ".join(report["warnings"]))


class Choice(LabTest):
    def test_further_timings_of_the_same_voltages_are_named(self):
        rows = "".join(f"{volts}," + ",".join(f"{tau * math.log(9 / volts):.2f}" for tau in (47, 50, 44)) + "\n" for volts in range(9, 0, -1))
        text = f"V,t1 (s),t2 (s),t3 (s)\n{rows}"
        report = self.fit(text)
        self.near(report["fit"]["tau"], 47, 0.1)
        self.assertIn("--time 3", " ".join(report["warnings"]))
        self.near(self.fit(text, "--time", 3)["fit"]["tau"], 50, 0.1)

    def test_the_rows_numbers_are_no_signal(self):
        for name, voltage in (("Trial", "V (V)"), ("Messung", "U")):
            rows = "".join(f"{k + 1},{10 * k},{9 * math.exp(-10 * k / 47):.2f}\n" for k in range(19))
            self.near(self.fit(f"{name},t (s),{voltage}\n{rows}")["fit"]["tau"], 47, 0.2)
        timed_by_hand = "".join(f"{volts},{-47 * math.log(1 - volts / 9):.1f}\n" for volts in range(1, 9))
        self.near(self.fit("V,t (s)\n" + timed_by_hand)["fit"]["tau"], 47, 0.5)

    def test_a_second_column_is_not_taken_for_the_input(self):
        for seed in range(60):
            chance = random.Random(seed)
            tau, count, rising = chance.uniform(15, 40), chance.choice([15, 25, 60, 400]), seed % 2
            times = [120 * i / count for i in range(count)]

            def run(tau, rising=rising):
                return [round(9 * abs(rising - math.exp(-t / tau)) + 0.05 + chance.gauss(0, 0.015), 2) for t in times]

            volts = run(tau)
            other = {
                "logarithm": [math.log(max(v, 0.01)) for v in volts],
                "difference": [9.1 - v for v in volts],
                "counts": [round(v * 1023 / 10) for v in volts],
                "uncertainty": [round(0.01 + 0.005 * v, 3) for v in volts],
                "other run": run(tau * chance.uniform(0.5, 2)),
                "other way": run(tau * chance.uniform(0.5, 2), not rising),
                "theory": [9 * abs(rising - math.exp(-t / (0.85 * tau))) for t in times],
                "supply": [round(9 + chance.gauss(0, 0.01), 2) for _ in times],
                "temperature": [round(21 + t / 200 + chance.gauss(0, 0.03), 1) for t in times],
                "current": [(9.1 - v + chance.gauss(0, 0.015)) / 3.3 for v in volts],
            }
            kind = list(other)[seed // 2 % len(other)]
            with self.subTest(seed=seed, kind=kind):
                report = self.fit(table(t=times, A=volts, B=other[kind]))
                self.assertEqual((report["input"], report["output"]), (None, "A"))
                self.near(report["fit"]["tau"], tau, 0.04 * tau)

    def test_a_worked_out_column_may_come_first(self):
        times = range(0, 100, 4)
        volts = [round(5 * math.exp(-t / 30), 2) for t in times]
        for name, first in (("x", [math.log(v) for v in volts]), ("x", [round(v * 204.6) for v in volts]),
                            ("Theory", [5 * math.exp(-t / 25) for t in times])):
            report = self.fit(table(t=times, **{name: first}, V=volts))
            self.assertEqual(report["output"], "V")
            self.assertIn(name, report["because"])

    def test_the_drive_is_found_beside_the_resistor_and_another_filter(self):
        times, edges = [i / 100 for i in range(1000)], [0.505 + 2 * k for k in range(5)]
        out, pin = response(times, edges, 0.4, 0, False)
        slower = response(times, edges, 0.9, 0, False)[0]
        report = self.fit(table(t=times, R=[u - v for u, v in zip(pin, out)], C=out, G=pin))
        self.assertEqual((report["input"], report["output"]), ("G", "C"))
        report = self.fit(table(t=times, A=out, B=slower))
        self.assertIsNone(report["input"])
        self.assertEqual([round(run["tau"], 2) for run in report["runs"]], [0.4, 0.9])
        self.assertIn("--output", " ".join(report["warnings"]))

    def test_runs_each_get_their_tau_and_a_mean(self):
        times, taus = range(0, 100, 4), (29, 30, 32)
        runs = [[5 * math.exp(-t / tau) for t in times] for tau in taus]
        beside = table(t=times, **{f"Trial_{i}": run for i, run in enumerate(runs)})
        in_turn = table(t=[*times] * 3, V=sum(runs, []))
        for text in (beside, in_turn):
            report = self.fit(text)
            self.assertEqual([round(run["tau"], 1) for run in report["runs"]], list(taus))
            self.near(report["mean_of_runs"]["tau"], statistics.mean(taus), 0.02)
            self.near(report["mean_of_runs"]["tau_error"], statistics.stdev(taus) / math.sqrt(3), 0.02)

    def test_a_duty_drives_without_being_taken_for_volts(self):
        times = range(0, 4000, 10)
        out, pin = response(times, [505, 1505, 2505], 300, 0, False)
        report = self.fit(table(millis=times, pwm=[51 * u for u in pin], volts=out))
        self.assertEqual(report["input"], "pwm")
        self.near(report["fit"]["tau"], 0.3, 1e-3)
        self.assertNotIn("load", " ".join(report["diagnosis"]))

    def test_a_logged_pin_changes_between_rows(self):
        edges = [k * 37 + k * k % 11 + 0.2 for k in range(1, 40)]
        out, pin = response(range(1500), edges, 8, 0, False)
        text = "".join(f"{round(v * 819)} {u // 5}\n" for v, u in zip(out, pin))
        self.near(self.fit(text, "--rate", "1k", "--scale", "5/4095")["fit"]["tau"], 8e-3, 2e-5)

    def test_ringing_at_the_edges_is_left_out(self):
        chance, times = random.Random(1), [i * 2e-6 for i in range(5000)]
        edges = [k * 1e-3 + 3.1e-5 for k in range(10)]
        out, pin = response(times, edges, 0.02, 2.56, False)
        for i, time in enumerate(times):
            since = min((time - edge for edge in edges if edge <= time), default=1)
            out[i] += 0.3 * math.exp(-since / 5e-6) * math.cos(since * 1.1e6) + chance.gauss(0, 0.002)
        report = self.fit("t (s),in (V),out (V)\n" + "".join(f"{t},{u},{v}\n" for t, u, v in zip(times, pin, out)))
        self.near(report["fit"]["tau"], 0.02, 4e-4)
        self.assertGreater(report["fit"]["left_out"]["false"], 20)


class ErrorBar(LabTest):
    def fits(self, noise, count):
        for seed in range(count):
            tau, text = record(5000 + seed, noise, uneven=seed % 2, with_input=seed // 2 % 2)
            fit = json.loads(self.sharkfin("compare", "-", "--json", input=text).stdout)["fit"]
            yield fit["tau"] / tau - 1, fit["tau_error"] / tau

    def test_it_covers_the_truth_as_often_as_it_claims(self):
        for noise in ("white", "quantised", "correlated"):
            misses = [abs(miss) / error for miss, error in self.fits(noise, 160)]
            with self.subTest(noise):
                # Three standard deviations of a count of 160 about 95 %, and about 68 to 75 %.
                self.assertGreater(sum(miss < 2 for miss in misses) / 160, 0.9)
                self.near(sum(miss < 1 for miss in misses) / 160, 0.72, 0.14)

    def test_exact_curves_give_their_tau(self):
        self.assertLess(max(abs(miss) for miss, _ in self.fits("none", 120)), 0.002)


class Logs(LabTest):
    ROWS = [(50 * i, round(5 * math.exp(-i / 10), 2)) for i in range(40)]

    def assert_read(self, text, *options, name=None, span=1.95):
        channels, warnings = self.channels(text, *options)
        channel = channels[name] if name else list(channels.values())[-1]
        self.assertEqual((channel["samples"], channel["min"], channel["max"]), (40, 0.1, 5))
        self.near(channel["to"] - channel["from"], span, 1e-3)
        return warnings

    def test_prose_between_the_readings(self):
        for row in ("t: {} ms, Volts: {}", "t = {} ms  V = {}", "millis: {}  Volts: {}"):
            lines = [row.format(*values) + "\nLevel: 3 reached, LED: 2 is on" * (i % 2) for i, values in enumerate(self.ROWS)]
            with self.subTest(row):
                self.assertIn("skipped", self.assert_read("\n".join(lines)))

    def test_a_reset(self):
        rows = "".join(f"{t},{v}\r\n" for t, v in self.ROWS)
        self.assert_read(b"\0\xf8\0\0millis,volts\r\n" + rows.encode())
        self.assertIn("reset", self.assert_read("8800,0.5\n8850,0.4\n89millis,volts\n" + rows))

    def test_tuples(self):
        for form in ("({}, {}),", "[{}, {}]", "{{{},{}}},"):
            self.assert_read("\n".join(form.format(*row) for row in self.ROWS), "--time-unit", "ms")

    def test_stamps_show_the_unit_of_the_sketchs_clock(self):
        self.assert_read("".join(f"09:00:{t // 33 * 0.033:06.3f} -> {1000 * t},{v}\n" for t, v in self.ROWS))

    def test_minutes_and_seconds(self):
        rows = "".join(f"{t // 600}:{t // 10 % 60:02},{v}\n" for t, v in self.ROWS)
        self.assertNotIn("minutes", self.assert_read("Time (mm:ss),V (V)\n" + rows, span=195))
        self.assertIn("--time-unit min", self.assert_read("Time,V (V)\n" + rows, span=195))
        self.assert_read("Time (h:min),V (V)\n" + rows, span=60 * 195)

    def test_headings(self):
        rows = "".join(f"{t};{v}\n" for t, v in self.ROWS)
        self.assert_read("t;U\nms;\n" + rows)
        self.assert_read("Time （ms）;U （V）\n" + rows, name="U")
        self.assert_read(("Tempo (ms);Tensão (V)\n" + rows).encode("cp1252"), name="Tensão")

    def test_a_table_that_runs_across(self):
        text = "\n".join(",".join(map(str, column)) for column in zip(("t", "V"), *self.ROWS))
        self.refused("inspect", self.write("across.csv", text), saying="one sample a line")

    def test_inspect_takes_a_part(self):
        channels, _ = self.channels(table(millis=[t for t, _ in self.ROWS], U=[v for _, v in self.ROWS]), "--from", "0.49", "--to", "1.01")
        self.assertEqual([channels["U"][key] for key in ("samples", "max", "min")], [11, 1.84, 0.68])
