"""Captures. Every file in tests/captures is made up, and holds one of the signals below in some layout."""
import csv
import io
import math
import random
import struct
import zipfile

from support import FIN, ROOT, ProgramTest

CAPTURES = ROOT / "tests" / "captures"
A = [0, 0.4, 1.2, 3.2, 2.0, -0.8, 0.2, 1.6]  # a sample each millisecond
B = [5, 5, 5, 5, 0, 0, 0.04, 5]

# file: format, first time in ms, channels, and a word from each warning
ANALOG = {
    "tektronix-side-by-side.csv": ("Tektronix", -2, ["CH2"]),
    "tektronix-header.csv": ("Tektronix", -2, ["CH1", "CH2"]),
    "rigol-sequence.csv": ("Rigol", -2, ["CH1", "CH2"]),
    "rigol-sequence-resaved.csv": ("Rigol", -2, ["CH1"]),
    "rigol-no-index.csv": ("Rigol", -2, ["CH1", "CH2"]),
    "rigol-seconds.csv": ("table", -2, ["CH2", "CH4"]),
    "rigol-dho.csv": ("Rigol", -2, ["CH1", "CH2"]),
    "rigol-increment.csv": ("Rigol", -2, ["CH1", "CH2"]),
    "keysight.csv": ("Keysight", -2, ["1", "2"], "blank"),
    "keysight-infiniium.csv": ("Keysight", -2, ["CH1"]),
    "yokogawa.csv": ("Yokogawa", -2, ["CH1", "CH3"]),
    "siglent-side-by-side.csv": ("Siglent", -2, ["CH1", "CH2"]),
    "siglent-settings.csv": ("Siglent", -2, ["CH1", "CH2"]),
    "gw-instek-counts.csv": ("GW Instek", 0, ["CH1"]),
    "gw-instek-detail.csv": ("GW Instek", -2, ["CH1", "CH2"]),
    "hantek-millivolts.csv": ("Hantek", 1, ["CH1"], "as millivolts"),
    "hantek-volts.csv": ("Hantek", 1, ["CH1"], "as volts"),
    "owon-handheld.csv": ("Owon", 0, ["CH1_Voltage"]),
    "owon-pc.csv": ("Owon", 0, ["CH1"]),
    "rohde-schwarz.csv": ("Rohde & Schwarz", -2, ["C1", "C2"]),
    "rohde-schwarz-brackets.csv": ("table", -2, ["CH2"]),
    "lecroy.csv": ("LeCroy", -2, ["Ampl"]),
    "waveforms.csv": ("WaveForms", -2, ["Channel 1", "Channel 2"]),
    "picoscope.csv": ("PicoScope", -2, ["Channel A", "Channel B"]),
    "scopy.csv": ("Scopy", -2, ["CH1", "M1"]),
    "openhantek.csv": ("OpenHantek", 0, ["CH1", "CH2"], "spectrum"),
    "moku.csv": ("Moku", -2, ["Channel A (Input 1)", "Channel B (Input 2)"]),
    "logger-pro.csv": ("Logger Pro", 0, ["Run 1: Potential", "Latest: Potential"]),
    "logger-pro.txt": ("Logger Pro", 0, ["Pot"]),
    "pasco.csv": ("table", 0, ["Voltage Run #1", "Voltage Run #2"]),
    "labview.lvm": ("LabVIEW", -2, ["ai0", "ai1"]),
    "labview-no-times.lvm": ("LabVIEW", -2, ["ai0", "ai1"]),
    "arduino-columns.txt": ("table", 0, ["CH1"], "as volts"),
    "arduino-labels.txt": ("table", 0, ["Vc", "Vin"]),
    "arduino-lines.txt": ("table", 0, ["Vc", "Vin"]),
    "arduino-time-last.csv": ("table", 0, ["V_c", "V_in"]),
    "ltspice.txt": ("SPICE", 0, ["V(out)", "V(in)"], "2 runs", "skipped"),
    "ngspice.txt": ("table", 0, ["CH1", "CH2"], "seconds", "as volts"),
}
OPTIONS = {"arduino-columns.txt": ["--time-unit", "ms"]}

# The first channel is high from 1 to 2 ms and from 5 to 6 ms.
DIGITAL = {
    "saleae-logic-2.csv": ("Saleae Logic 2", "Channel 0"),
    "saleae-logic-2-iso.csv": ("table", "PWM"),
    "saleae-logic-1.csv": ("Saleae Logic 1", "Channel 0"),
    "sigrok.csv": ("sigrok CSV", "D4"),
    "sigrok.vcd": ("VCD", "libsigrok.D4"),
}


def table(heading, rows):
    return heading + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def archive(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, content in members.items():
            zipped.writestr(name.replace("_", "-"), content)
    return packed.getvalue()


class ReadTest(ProgramTest):
    def inspect(self, content, *options):
        return self.report("inspect", self.write("capture", content), *options)

    def samples(self, path, *options):
        """Each channel's times and values, by way of the clean CSV."""
        self.sharkfin("inspect", path, *options, "-o", "clean.csv")
        heading, *rows = csv.reader(self.read("clean.csv").splitlines())
        channels, times = {}, None
        for title, *cells in zip(heading, *rows):
            if title == "time (s)":
                times = cells
            else:
                channels[title] = [(float(time), float(cell)) for time, cell in zip(times, cells) if cell]
        return channels

    def warned(self, report, *words):
        self.assertEqual(len(report["warnings"]), len(words), report["warnings"])
        for word in words:
            self.assertIn(word, " ".join(report["warnings"]))


class Layouts(ReadTest):
    def check_samples(self, path, name):
        _, start, names, *_ = ANALOG[name]
        channels = self.samples(path, *OPTIONS.get(name, []))
        self.assertEqual(list(channels), [name + " (V)" for name in names])
        for samples, wanted in zip(channels.values(), (A, B)):
            self.assertGreaterEqual(len(samples), len(wanted))
            for index, ((time, value), want) in enumerate(zip(samples, wanted)):
                self.near(time, (start + index) * 1e-3, 1e-12)
                self.near(value, want, 1e-12)

    def test_every_fixture_is_listed(self):
        self.assertEqual({path.name for path in CAPTURES.iterdir()}, {*ANALOG, *DIGITAL})

    def test_analog_layouts(self):
        for name, (layout, _, _, *warnings) in ANALOG.items():
            with self.subTest(name):
                report = self.report("inspect", CAPTURES / name, *OPTIONS.get(name, []))
                self.assertEqual(report["format"], layout)
                self.warned(report, *warnings)
                self.check_samples(CAPTURES / name, name)

    def test_layouts_as_people_save_them(self):
        for name in ANALOG:
            text = (CAPTURES / name).read_text(encoding="utf-8-sig")
            forms = {"UTF-16": text.replace("\n", "\r\n").encode("utf-16"), "CR": text.replace("\n", "\r"),
                     "titled": "Lab 2, group 7\n\n" + text, "blank rows": text.replace("\n", "\n\n")}
            if name.endswith(".csv") and ";" not in text:
                rows = [line.split(",") for line in text.splitlines()]
                forms["semicolons"] = text.replace(",", ";").replace(".", ",")
                forms["tabs"] = text.replace("\t", " ").replace(",", "\t")
                forms["quoted"] = "".join(",".join('"' + c.strip('"').replace(".", ",") + '"' for c in row) + "\n" for row in rows)
            for form, content in forms.items():
                with self.subTest(name=name, form=form):
                    self.check_samples(self.write("saved", content), name)

    def check_pulses(self, channel, name):
        self.assertEqual((channel["name"], channel["kind"], channel["edges"]), (name, "digital", 4))
        for got, want in ((channel["first_edge"], 1e-3), (channel["last_edge"], 6e-3),
                          (channel["pwm"]["period"], 4e-3), (channel["pwm"]["duty"], 0.25)):
            self.near(got, want, 1e-15)

    def test_digital_layouts_and_their_clean_copies(self):
        for name, (layout, signal) in DIGITAL.items():
            with self.subTest(name):
                report = self.report("inspect", CAPTURES / name, "-o", "clean.csv")
                self.assertEqual(report["format"], layout)
                self.check_pulses(report["channels"][0], signal)
                self.check_pulses(self.report("inspect", "clean.csv")["channels"][0], signal)

    def test_sigrok_times_cut_to_nanoseconds_are_mended(self):
        heading = "; Channels (1/8): 4\n; Samplerate: 24 MHz\nnanoseconds,logic"
        channel = self.inspect(table(heading, [(41 * i, int(i >= 24)) for i in range(1, 49)]))["channels"][0]
        self.near(channel["first_edge"], 1e-6, 1e-18)

    def test_a_sigrok_session(self):
        metadata = "[device 1]\ncapturefile=logic-1\nsamplerate = 2 kHz\nunitsize=2\nprobe10=PWM\nanalog17=\\sA 0\n"
        chunks = {f"logic_1_{i + 1}": struct.pack("<H", (i // 2 in (1, 5)) << 9 | i) for i in reversed(range(16))}
        session = archive(metadata=metadata, **chunks, analog_1_17_1=struct.pack("<3f", 0.5, -1.25, 2))
        logic, analog = self.inspect(session)["channels"]
        self.check_pulses(logic, "PWM")
        self.assertEqual([analog[key] for key in ("name", "min", "max", "to")], ["A 0", -1.25, 2, 1e-3])

        unrated = self.write("a.sr", archive(metadata=metadata.replace("samplerate", "x"), **chunks))
        self.refused("inspect", unrated, saying="--rate")
        self.refused("inspect", self.write("a.sr", session[:-30]), saying="cut short")
        stored = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(session)) as packed, zipfile.ZipFile(stored, "w") as plain:
            for name in packed.namelist():
                plain.writestr(name, packed.read(name))
        self.refused("inspect", self.write("a.sr", stored.getvalue().replace(b"2 kHz", b"3 kHz")), saying="damaged")
        del chunks["logic_1_7"]
        self.refused("inspect", self.write("a.sr", archive(metadata=metadata, **chunks)), saying="logic-1-7")

    def test_our_own_export(self):
        self.sharkfin("run", "shark-fin", "-o", "a.csv")
        report = self.report("inspect", "-", input=self.read("a.csv"))
        self.warned(report)
        self.near(report["channels"][0]["pwm"]["duty"], 100 / 640, 1e-9)
        self.near(report["channels"][1]["max"], 1.006569249, 1e-9)


class Tables(ReadTest):
    def test_a_micro_sign_in_windows_1252(self):
        channel = self.inspect(table("t (µs),U (µV)", enumerate(A)).encode("cp1252"))["channels"][0]
        self.assertEqual((channel["to"], channel["max"]), (7e-6, 3.2e-6))

    def test_times_rounded_by_a_spreadsheet_become_even(self):
        report = self.inspect(table("t (s),v (V)", ((f"{i * 4e-6:.2E}", i % 7) for i in range(1000))))
        self.near(report["channels"][0]["rate"], 250e3, 50)
        self.assertTrue(report["channels"][0]["even"])
        self.warned(report, "rounded")

    def test_uneven_rows_keep_their_times(self):
        for times in ([0, 1, 3, 4, 9, 20, 21, 50], [i for i in range(200) if i != 90]):
            path = self.write("a.csv", table("t (s),v (V)", ((time, 0.5) for time in times)))
            self.assertEqual([time for time, _ in self.samples(path)["v (V)"]], times)

    def test_blank_and_over_range_cells_are_not_zeros(self):
        cells = ["1.5", "∞", "", "2.5", "-∞", "9.9E+37", "NaN", "#N/A", "2", "oops"]
        report = self.inspect(table("t (s),v (V)", enumerate(cells)))
        self.assertEqual([report["channels"][0][key] for key in ("samples", "min", "max")], [3, 1.5, 2.5])
        self.warned(report, "6 samples", "line 11")

    def test_thousands_are_grouped_either_way(self):
        for text in ('t (ms),v (mV)\n0,"1,234.5"\n1,2.5\n', "t (ms);v (mV)\n0;1.234,5\n1;2,5\n"):
            self.assertEqual(self.inspect(text)["channels"][0]["max"], 1.2345)

    def test_columns_may_differ_in_their_decimal_mark(self):
        channel = self.inspect("T (MS);U (MV)\n0.0E+00;400,000\n1.5E+00;800,000\n")["channels"][0]
        self.assertEqual((channel["to"], channel["max"]), (1.5e-3, 0.8))

    def test_a_damaged_first_row_is_not_lost_in_silence(self):
        self.warned(self.inspect(table("t (s),v (V)", [("x0", 9), *enumerate(A)])), "line 2")

    def test_what_pandas_adds_is_no_data(self):
        rows = [(i, i / 1000 - 0.002, value + 0.0) for i, value in enumerate(A)]
        for text in (table(",0,1", rows), table(",t,v", rows), table("0,1", (row[1:] for row in rows))):
            (samples,) = self.samples(self.write("a.csv", text)).values()
            self.assertEqual([value for _, value in samples], A)
            self.near(samples[0][0], -0.002, 1e-15)

    def test_times_of_day(self):
        for stamps in (["11:59:59 AM", "12:00:00 PM", "12:00:01 PM"], ["09:59.5", "10:00.5", "10:01.5"],
                       ["1/2/2026 11:59:59 PM", "1/3/2026 12:00:00 AM", "1/3/2026 12:00:01 AM"]):
            channel = self.inspect(table("time,v (V)", zip(stamps, A)))["channels"][0]
            self.assertEqual((channel["from"], channel["to"]), (0, 2))

    def test_a_lost_line_does_not_shift_the_others(self):
        lines = [f">{label}:{value}" for pair in zip(A, B) for label, value in zip("ab", pair)]
        channels = self.samples(self.write("a.txt", "\n".join(lines[:6] + lines[7:])), "--rate", 1)
        self.assertEqual(channels["a (V)"], [(i, value) for i, value in enumerate(A) if i != 3])
        self.assertEqual(channels["b (V)"], list(enumerate(B)))

    def test_bare_settings_are_not_samples(self):
        report = self.inspect("\n".join(map(str, [200, 1e-3, 100, 0.5, -0.1, *A * 25])), "--rate", "1k")
        self.assertEqual([report["channels"][0][key] for key in ("samples", "max")], [200, 3.2])
        self.warned(report, "first 5 lines", "as volts")

    def test_a_run_is_chosen(self):
        self.assertEqual(self.report("inspect", CAPTURES / "ltspice.txt", "--run", 2)["channels"][0]["max"], 1.6)
        self.assertEqual([c["max"] for c in self.report("inspect", CAPTURES / "pasco.csv", "--run", 2)["channels"]], [5])
        self.refused("inspect", CAPTURES / "ltspice.txt", "--run", 3, saying="2 runs")

    def test_doubt_names_the_option_that_settles_it(self):
        for content, options, span, most in (
            ("\n".join(map(str, A)), ["--rate", "1kHz"], 7e-3, 3.2),
            (table("index,v (V)", enumerate(A)), ["--rate", "2MSa/s"], 3.5e-6, 3.2),
            ("t (s)\tv (V)\n1\t1,250\n2\t2,500\n", ["--decimal", "comma"], 1, 2.5),
            ("t (s)\tv (V)\n1\t1,250\n2\t2,500\n", ["--decimal", "point"], 1, 2500),
            ("t (s);v (V)\n1;700\n2;1.070\n", ["--decimal", "comma"], 1, 1070),
            ("t (s);v (V)\n1;700\n2;1,070\n", ["--decimal", "point"], 1, 1070),
            (table("v,w", zip([3, 1, 2, 0], [1, 2, 4, 8])), ["--time", "w"], 7, 3),
        ):
            with self.subTest(options):
                self.refused("inspect", self.write("capture", content), saying=options[0])
                channel = self.inspect(content, *options)["channels"][0]
                self.near(channel["to"] - channel["from"], span, 1e-18)
                self.assertEqual(channel["max"], most)

    def test_decimal_commas_are_not_taken_for_separators(self):
        path = self.write("a.csv", "1,5\n0,25\n3,75\n1,5\n")
        self.refused("inspect", path, "--rate", 1, saying="--decimal comma")
        self.assertEqual(self.report("inspect", path, "--rate", 1, "--decimal", "comma")["channels"][0]["max"], 3.75)
        self.refused("inspect", self.write("a.csv", "t,v\n0,001,1,5\n0,002,2,5\n"), saying="semicolons")

    def test_counts_are_scaled(self):
        report = self.inspect(table("t,adc", [(0, 0), (5, 1), (11, 1023)]), "--time-unit", "ms", "--scale", "5/1023")
        self.warned(report)
        self.near(report["channels"][0]["max"], 5, 1e-15)

    def test_other_files_are_told_what_they_are(self):
        for name, content, saying in (
            ("a.csv", "Frequency,Channel A\n(Hz),(dBu)\n\n0,-60\n10,-55\n20,-58\n", "spectrum"),
            ("a.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "picture"),
            ("a.csv", archive(**{"[Content_Types].xml": "", "xl/workbook.xml": ""}), "workbook"),
            ("a.wfm", b"\xa5\xa5\0\0" + bytes(range(200)), "Rigol .wfm"),
            ("a.csv", "Time (s),V (V)\n", "no rows"),
            ("a.csv", "Time [s],Value,Error\n0.1,'a',\n0.2,'b',\n", "decoder"),
            ("a.csv", "", "empty"),
            ("a.json", '```json\n{"source": {"duty": 1}}\n```', "before its first {"),
            ("a.json", '```json\n[{"scenario": "led"}]\n```', "before its first ["),
            ("a.csv", "Dear reader,\nthere are no numbers here.\n", "table of numbers"),
            ("a.csv", table("t (s),v (V)", zip(range(8, 0, -1), A)), "backwards"),
        ):
            with self.subTest(saying):
                self.refused("inspect", self.write(name, content), saying=(name, saying))

    def test_limits_are_refused_at_once(self):
        self.refused("inspect", self.write("a.csv", ("1.5," * 2000 + "\n") * 3), saying="1024")
        self.refused("inspect", self.write("a.csv", table("t,v", enumerate(A)) + "1" * (2 << 20)), saying="1 MiB")
        with open(self.folder / self.write("a.csv", table("t,v", ((i, 0.5) for i in range(99999)))), "r+b") as sparse:
            sparse.truncate(1 << 36)
        self.refused("inspect", "a.csv", saying="100000000 rows")
        bomb = archive(metadata="samplerate=1", a="x", b="x", c="x").split(b"PK\1\2")
        bomb[2:] = [entry[:20] + struct.pack("<I", 0xF0000000) + entry[24:] for entry in bomb[2:]]
        self.refused("inspect", self.write("a.sr", b"PK\1\2".join(bomb)), saying="8 GB")

    def test_a_name_stays_text_in_the_clean_csv(self):
        path = self.write("a.csv", table('t (s),"=HYPERLINK(""x"",1) (V)"', enumerate(A)))
        self.assertEqual(list(self.samples(path)), ["'=HYPERLINK(\"x\",1) (V)"])
        self.assertEqual(self.report("inspect", "clean.csv")["channels"][0]["name"], '=HYPERLINK("x",1)')


class Signals(ReadTest):
    def noisy_pwm(self):
        """3.3 V at 1 kHz and 30 %, with edges 40 µs long, ringing spikes and noise, at uneven times."""
        noise, time, rows = random.Random(1), 0, []
        while time < 5.1e-3:
            phase = (time - 1e-4 + 2e-5) % 1e-3
            level = min(phase / 4e-5, 1, max((3.4e-4 - phase) / 4e-5, 0))
            rows.append((time, 3.3 * level + 2.5 * (4.4e-5 < phase < 4.8e-5) + noise.gauss(0, 0.02)))
            time += noise.uniform(1e-6, 4e-6)
        return self.write("pwm.csv", table("t (s),pin (V)", rows))

    def test_spikes_do_not_move_the_levels(self):
        channel = self.report("inspect", self.noisy_pwm())["channels"][0]
        self.assertGreater(channel["max"], 5.5)
        self.near(channel["low"], 0, 0.02)
        self.near(channel["high"], 3.3, 0.02)
        self.near(channel["pwm"]["period"], 1e-3, 1e-6)
        self.near(channel["pwm"]["duty"], 0.3, 1e-3)

    def test_an_analog_channel_drives_the_filter(self):
        source = {"type": "trace", "file": self.noisy_pwm(), "signal": "PIN (V)", "high": 3.3}
        report = self.report("run", self.write("s.json", {"source": source, "filter": FIN["filter"]}), "--to", "0.9ms")
        self.assertEqual(report["edges"], 10)
        self.near(report["output"]["max"], 3.3 * (1 - math.exp(-0.3)), 2e-3)
        self.warned(self.report("run", "pwm.csv"), "source.high")

    def test_a_scenario_says_how_to_read_its_trace(self):
        source = {"type": "trace", "file": self.write("a.txt", "0\n1\n1\n0\n0\n"), "rate": "1kHz"}
        report = self.report("run", self.write("s.json", {"source": source, "filter": FIN["filter"]}))
        self.near(report["output"]["max"], 5 * (1 - math.exp(-2)), 1e-13)

    def test_a_capture_becomes_a_figure_or_part_of_a_table(self):
        self.sharkfin(CAPTURES / "rigol-dho.csv", "--channel", "ch2", "--from", "0", "--to", "2ms", "-o", "a.csv", "-o", "a.svg")
        self.assertEqual(self.read("a.csv"), "time (s),CH2 (V)\n0,5\n0.001,5\n0.002,0\n")
        self.assertIn("<svg", self.read("a.svg"))
        self.refused("a.csv", "-o", "a.csv", saying="input")
