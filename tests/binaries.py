"""Writers of binary files, from their published layouts. Run with a folder, it writes one of each there."""
import io
import struct
import sys
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

COUNTS = [-100, -20, 0, 7, 60, 110]


def isf(size=2, order="MSB", preamble=":WFMPRE:BYT_NR {size};BN_FMT RI;BYT_OR {order};"):
    data = struct.pack((">" if order == "MSB" else "<") + "6" + "bh"[size - 1], *COUNTS)
    return (preamble.format(size=size, order=order) + 'WFID "Ch2, DC coupling";PT_FMT Y;XUNIT "s";XINCR 1E-3;XZERO -2E-3;PT_OFF 0;'
            f'YUNIT "V";YMULT 0.01;YOFF -50;YZERO 0.5;:CURVE #2{len(data):02}').encode() + data + b"\n"


def keysight(mark=b"AG10", segments=(0,)):
    wide, body = "Q" if mark.endswith(b"03") else "I", b""
    for segment in segments:
        header = struct.pack("<5If3d2I", 140, 1, 1, 6, 1, 0, 0, 1e-3, -2e-3, 2, 1).ljust(112, b"\0") + b"Ch2".ljust(24, b"\0")
        body += header + struct.pack("<I", segment) + struct.pack("<I2H" + wide, 8 + struct.calcsize(wide), 1, 4, 24)
        body += struct.pack("<6f", *(0.01 * count + 1 + 10 * max(segment - 1, 0) for count in COUNTS))
    return mark + struct.pack(f"<{wide}I", len(body), len(segments)) + body


def lecroy(order="<", size=2):
    descriptor = bytearray(b"WAVEDESC".ljust(16, b"\0") + b"LECROY_2_3".ljust(330, b"\0"))
    for offset, kind, value in ((32, "h", size - 1), (34, "h", order == "<"), (36, "i", 346), (40, "i", 8), (60, "i", 6 * size),
                                (116, "i", 6), (144, "i", 1), (156, "f", 0.01), (160, "f", -1), (176, "f", 1e-3),
                                (180, "d", -2e-3), (196, "c", b"V"), (244, "c", b"S"), (344, "h", 1)):
        struct.pack_into(order + kind, descriptor, offset, value)
    body = bytes(descriptor) + b"own text" + struct.pack(order + "6" + "bh"[size - 1], *COUNTS)
    return b"#9%09d" % len(body) + body


def raw(writer="LTspice", flags="real", text=False, encoding="utf-16-le"):
    times, volts = [i * 1e-3 for i in range(6)], [0.01 * count + 1 for count in COUNTS]
    header = (f"Title: rc\nPlotname: Transient Analysis\nFlags: {flags}\nNo. Variables: 2\nNo. Points: 6\nCommand: {writer}\n"
              "Variables:\n\t0\ttime\ttime\n\t1\tV(out)\tvoltage\n")
    if text:
        return (header + "Values:\n" + "".join(f"{i}\t{t}\n\t{v}\n" for i, (t, v) in enumerate(zip(times, volts)))).encode(encoding)
    kind = "f" if writer == "LTspice" and "double" not in flags else "d"
    times[3] *= -1 if writer == "LTspice" else 1
    data = struct.pack("<6d6f", *times, *volts) if "fast" in flags else b"".join(struct.pack("<d" + kind, *p) for p in zip(times, volts))
    return (header + "Binary:\n").encode(encoding) + data


def cmbl():
    def column(name, unit, values):
        return (f"<DataColumn><DataObjectName>{name}</DataObjectName><ColumnUnits>{unit}</ColumnUnits><ColumnCells>\n"
                + "".join(f"{value}\n" for value in values) + "</ColumnCells></DataColumn>")

    return ("<Document><DataSet>" + column("Time", "s", [i / 1000 for i in range(6)]) + column("Worked out", "V", [])
            + column("Potential", "mV", [10 * count + 1000 for count in COUNTS]) + "</DataSet></Document>").encode()


class Styled(float):
    """A number of days, in the cell style of this index: 1 is mm:ss.0, 2 a date and time, 3 h:mm."""
    style = 1


class Formula(float):
    pass


def cell_xml(place, value, strings):
    if isinstance(value, str) and strings is None:
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t><rPh><t>x</t></rPh></is></c>'
    if isinstance(value, str):
        strings.append(f"<si><r><t>{escape(value[:1])}</t></r><r><t>{escape(value[1:])}</t></r></si>")
        return f'<c r="{place}" t="s"><v>{len(strings) - 1}</v></c>'
    return f'<c r="{place}" s="{getattr(value, "style", 0)}">{"<f>A1</f>" * isinstance(value, Formula)}<v>{value!r}</v></c>'


def workbook(sheets, inline=False, **replaced):
    """`sheets` maps names to rows. A keyword such as sheet1 replaces that part's XML."""
    strings, main = None if inline else [], 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    parts = {}
    for number, rows in enumerate(sheets.values(), 1):
        xml = "".join(f'<row r="{r}">' + "".join(cell_xml(f"{chr(65 + c)}{r}", value, strings) for c, value in enumerate(row) if value is not None)
                      + "</row>" for r, row in enumerate(rows, 1) if row)
        parts[f"worksheets/sheet{number}"] = f"<worksheet {main}><sheetData>{xml}</sheetData></worksheet>"
    parts["sharedStrings"] = f"<sst {main}>{''.join(strings or [])}</sst>"
    parts["styles"] = (f'<styleSheet {main}><numFmts><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd hh:mm:ss"/>'
                       '<numFmt numFmtId="165" formatCode="[Red]0.00&quot; s&quot;"/></numFmts><cellXfs><xf numFmtId="165"/>'
                       '<xf numFmtId="47"/><xf numFmtId="164"/><xf numFmtId="20"/></cellXfs></styleSheet>')
    links = "".join(f'<Relationship Id="r{i}" Type="{office}/{name.split("s/")[0]}" Target="{name}.xml"/>' for i, name in enumerate(parts))
    parts["workbook"] = (f'<workbook {main} xmlns:r="{office}"><sheets>'
                         + "".join(f'<sheet name="{name}" sheetId="{9 - i}" r:id="r{i}"/>' for i, name in enumerate(sheets)) + "</sheets></workbook>")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        for name, xml in parts.items():
            archive.writestr(f"xl/{name}.xml", replaced.get(name.split("/")[-1], xml))
    return packed.getvalue()


if __name__ == "__main__":
    book = zipfile.ZipFile(io.BytesIO(workbook({"a": [["t", "V"], [Styled(0.5), Formula(1)], [Styled(0.6), 2]]})))
    for name, content in (("isf", isf()), ("keysight", keysight(segments=(1, 2))), ("lecroy", lecroy()), ("raw", raw()),
                          ("raw-text", raw("ngspice", text=True, encoding="ascii")), ("cmbl", cmbl()),
                          ("workbook", b"\f".join(map(book.read, book.namelist())))):
        if name.startswith(sys.argv[2]):
            (Path(sys.argv[1]) / name).write_bytes(content)
