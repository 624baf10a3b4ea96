"""Workbooks and binary files, written here from their layouts."""
import math
import resource
import struct

from binaries import Formula, Styled, cmbl, isf, keysight, lecroy, raw, workbook
from support import CAN_CAP_MEMORY, ProgramTest

FILES = {
    "isf": isf(), "isf, little": isf(order="LSB"), "isf, short keys": isf(1, preamble=":WFMP:BYT_N 1;BN_F RI;"),
    "keysight": keysight(), "rigol": keysight(b"RG03"), "lecroy": lecroy(), "lecroy, big": lecroy(">", 1),
    "ltspice": raw(), "double": raw(flags="real double"), "fastaccess": raw(flags="real fastaccess"),
    "ltspice text": raw(text=True), "ngspice": raw("ngspice", encoding="ascii"), "ngspice text": raw("ngspice", text=True, encoding="ascii"),
    "cmbl": cmbl(),
}
DECAY = [[t, round(5 * math.exp(-t / 8), 3)] for t in range(30)]


def capped():
    if CAN_CAP_MEMORY:
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))


class Binary(ProgramTest):
    def test_each_format(self):
        for name, content in FILES.items():
            with self.subTest(name):
                [channel] = self.report("inspect", self.write("a", content))["channels"]
                self.assertEqual((channel["samples"], channel["unit"]), (6, "V"))
                for got, want in ((channel["min"], 0), (channel["max"], 2.1), (1e3 * (channel["to"] - channel["from"]), 5)):
                    self.near(got, want, 1e-6)

    def test_a_file_that_is_cut_short_is_refused(self):
        for name, content in {**FILES, "xlsx": workbook({"a": DECAY})}.items():
            for length in (len(content) // 2, len(content) - 9):
                with self.subTest(name=name, length=length):
                    self.refused("inspect", self.write("a", content[:length]), saying="cut short")

    def test_a_length_that_lies_is_refused(self):
        huge = struct.pack("<I", 0xfffffff0)
        for content in (lecroy()[:127] + huge + lecroy()[131:], keysight()[:24] + huge + keysight()[28:], keysight()[:8] + huge + keysight()[12:],
                        isf().replace(b"#212", b"#9999999999"), raw("ngspice", encoding="ascii").replace(b"Points: 6", b"Points: 1e18")):
            self.refused("inspect", self.write("a", content), saying="cut short", preexec_fn=capped)

    def test_segments_and_plots_are_runs(self):
        self.near(self.report("inspect", self.write("a", keysight(segments=(1, 2))), "--run", 2)["channels"][0]["min"], 10, 1e-6)
        self.refused("inspect", self.write("a", 2 * FILES["ngspice"]), "--run", 3, saying="2 runs")


class Workbooks(ProgramTest):
    def channels(self, sheets, *options, **more):
        return self.report("inspect", self.write("a.xlsx", workbook(sheets, **more)), *options)["channels"]

    def test_strings_shared_or_inline(self):
        for inline in (False, True):
            [channel] = self.channels({"a": [["R & C"], [], [None, "t (ms)", "U<C (mV)"], *([None, str(t), v] for t, v in DECAY)]}, inline=inline)
            self.assertEqual((channel["name"], channel["samples"], channel["to"], channel["max"]), ("U<C", 30, 0.029, 0.005))

    def test_the_first_sheet_with_a_table_is_read(self):
        sheets = {"Notes": [["R", 1000], ["C", 0.008]], "Empty": [], "Data": DECAY, "More": DECAY[:9]}
        self.assertEqual(self.channels(sheets)[0]["samples"], 30)
        self.assertEqual(self.channels(sheets, "--sheet", "more")[0]["samples"], 9)
        self.refused("inspect", "a.xlsx", "--sheet", "Dat", saying=('"Data"', '"More"'))

    def test_times_and_dates(self):
        for style, first, step in ((1, 0, 1), (2, 45000.9999, 1), (3, 0, 60)):
            Styled.style = style
            [channel] = self.channels({"a": [["Time (min:s)" if style == 3 else "Time", "V"], *([Styled(first + t * step / 86400), v] for t, v in DECAY)]})
            self.near(channel["to"] - channel["from"], 29, 1e-9)

    def test_typed_columns_come_before_formulas(self):
        rows = [["t", "A", "B"], *([t, Formula(5 * math.exp(-t / 3)), v] for t, v in DECAY)]
        report = self.report("compare", self.write("a.xlsx", workbook({"a": rows})))
        self.near(report["fit"]["tau"], 8, 0.01)
        self.assertIn("A holds formulas", report["because"])

    def test_tables_side_by_side_with_notes_below(self):
        rows = [["t (s)", "A", None, "t (ms)", "B"], *([t, v, None, *[t, v] * (t < 12)] for t, v in DECAY), [], [None, 61.7]]
        self.assertEqual([(c["samples"], c["to"]) for c in self.channels({"a": rows})], [(30, 29), (12, 0.011)])

    def test_hostile_ones_are_refused(self):
        bomb = workbook({"a": DECAY}, sharedStrings=b"<sst>" + b" " * (129 << 20) + b"</sst>")
        understated = bomb.replace(struct.pack("<I", (129 << 20) + 11), struct.pack("<I", 1000))
        for content, saying in (
            (bomb, "limit is 128 MiB"), (understated, "damaged"),
            (workbook({"a": DECAY}, sheet1='<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), "entities"),
            (workbook({"a": DECAY}, sheet1="<a>" * 100000), "nests"),
            (workbook({"a": DECAY}, sheet1='<a b="' + "c" * (9 << 20)), "1 MiB"),
            (workbook({"a": DECAY}, sheet1='<a><row r="99999999999"/></a>'), "1,048,576"),
            (b"<!DOCTYPE a><Document></Document>", "entities"),
        ):
            with self.subTest(saying):
                self.refused("inspect", self.write("a.xlsx", content), saying=saying, preexec_fn=capped)
