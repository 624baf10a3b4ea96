"""Reading a workbook of 500,000 rows, beside openpyxl in read-only mode."""
import math
import tempfile
from pathlib import Path

import openpyxl
from common import best_time, cost_of, judge

ROWS = 500_000


def write(path: Path, rows: int) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["Time (s)", "In (V)", "Out (V)"])
    for row in range(rows):
        sheet.append([row / 1e5, 5 * (row // 500 % 2), round(2.5 + math.sin(row / 159), 4)])
    book.save(path)


def read_with_openpyxl(path: Path) -> int:
    return sum(1 for _ in openpyxl.load_workbook(path, read_only=True).worksheets[0].iter_rows(values_only=True))


with tempfile.TemporaryDirectory() as scratch:
    small, large = Path(scratch) / "small.xlsx", Path(scratch) / "large.xlsx"
    write(small, ROWS // 10)
    write(large, ROWS)
    ours, tenth = cost_of("inspect", large, "--json"), cost_of("inspect", small, "--json")
    theirs = best_time(lambda: read_with_openpyxl(large), 2)
    print(f"{large.stat().st_size / 1e6:.0f} MB: sharkfin inspect {ours.seconds:.3f} s, openpyxl {theirs:.3f} s")

speed, growth, per_row = theirs / ours.seconds, ours.seconds / tenth.seconds, (ours.peak_bytes - tenth.peak_bytes) / (0.9 * ROWS)
judge("Times as fast as openpyxl", speed, ">= 10", speed >= 10)
judge("Time for ten times the rows", growth, "<= 12", growth <= 12)
judge("Bytes for each further row, whose XML is about 130", per_row, "< 64", per_row < 64)
