"""Writes the workbooks in this folder again. It needs LibreOffice; the tests that read them do not.

    python3 tests/workbooks/make.py

Each is typed here as flat OpenDocument and saved by LibreOffice as .ods, .xlsx and .xls, which
also computes the formulas. The bins are synthetic and lie on the grid town of the tests.
"""
import subprocess
import tempfile
from pathlib import Path
from typing import Dict, List, Union
from xml.sax.saxutils import escape, quoteattr

Row = List[Union[str, float]]  # Text that starts with < is a cell's XML.

COVERED = "<table:covered-table-cell/>"
CLOCK = ('<number:hours number:style="long"/><number:text>:</number:text>'
         '<number:minutes number:style="long"/>')
DATE = ('<number:year number:style="long"/><number:text>/</number:text><number:month/>'
        '<number:text>/</number:text><number:day/><number:text> </number:text>')
FORMATS = {
    "clock": ("time-style", "", CLOCK),
    "elapsed": ("time-style", 'number:truncate-on-overflow="false"', CLOCK),
    "moment": ("date-style", "", DATE + CLOCK),
    "weight": ("number-style", "", '<number:number number:decimal-places="0" '
               'number:min-integer-digits="1"/><number:text> kgs</number:text>')}
SPACES = {"office": "office", "table": "table", "text": "text", "style": "style",
          "number": "datastyle"}


def cell(attributes: str = "", words: str = "", style: str = "", down: int = 1,
         across: int = 1) -> str:
    if style:
        attributes += f' table:style-name="{style}"'
    if down > 1 or across > 1:
        attributes += (f' table:number-rows-spanned="{down}"'
                       f' table:number-columns-spanned="{across}"')
    if words:
        attributes += ' office:value-type="string"'
        words = f"<text:p>{escape(words)}</text:p>"
    return f"<table:table-cell {attributes}>{words}</table:table-cell>"


def number(value: float, style: str = "") -> str:
    return cell(f'office:value-type="float" office:value="{value}"', style=style)


def time(hours: int, minutes: int = 0, style: str = "clock", down: int = 1) -> str:
    return cell(f'office:value-type="time" office:time-value="PT{hours}H{minutes}M0S"',
                style=style, down=down)


def moment(text: str) -> str:
    return cell(f'office:value-type="date" office:date-value="{text}:00"', style="moment")


def formula(text: str, style: str = "") -> str:
    return cell(f"table:formula={quoteattr('of:=' + text)}", style=style)


def place(index: int) -> Row:
    return [round(51.0012 + 0.002 * index, 4), 30.00005]


SHEETS: Dict[str, List[Row]] = {
    "formulas": [
        ["id", "lon", "lat", "kg", "open", "close", "name"],
        *([formula(f'"b"&{n + 1}'), *place(n), formula(f"{n + 1}*100+0.5", "weight"),
           formula("TIME(9;0;0)", "clock"), formula(f"[.E{n + 2}]+1/24", "clock"),
           formula('IF(1>2;"x";"")') if n else formula('"سطل "&"یک"')] for n in range(3))],
    "merged": [
        ["id", "lon", "lat", "kg", "open", "close"],
        ["b1", *place(0), 100, time(9, down=3), time(10, down=3)],
        ["b2", *place(1), 100, COVERED, COVERED],
        ["b3", *place(2), 100, COVERED, COVERED],
        ["b4", *place(3), 100]],
    "times": [
        ["id", "lon", "lat", "kg", "open", "close", "service_min"],
        ["b1", *place(0), 100, time(7), time(24, style="elapsed"), time(0, 5)],
        ["b2", *place(1), 100, time(7), time(25, style="elapsed"), time(1, 30, "elapsed")],
        ["b3", *place(2), 100, time(7), time(25), 2.5]],
    "dates": [
        ["id", "lon", "lat", "kg", "open", "close"],
        ["b1", *place(0), 100, moment("2026-12-20T07:00"), moment("2026-12-20T13:00")],
        ["b2", *place(1), 100, moment("2026-12-20T08:30"), moment("2026-12-21T00:00")]],
    "report": [
        [cell(words="گزارش مخازن ناحیهٔ ۲", across=7), *[COVERED] * 6],
        [cell(words="کد سطل", down=2), cell(words="مختصات", across=2), COVERED, "وزن",
         cell(words="بازهٔ زمانی", across=2), COVERED, cell(words="توضیحات", down=2)],
        [COVERED, "طول", "عرض", "تن", "از", "تا", COVERED],
        # Together the notes fill more than one record of an .xls.
        *([f"س-{n + 7}", *place(n), 0.25, time(8), time(9), f"{n} " + "کوچه lane " * 250 + "."]
          for n in range(3)),
        ["جمع کل", "", "", formula("SUM([.D4:.D6])")]],
}


def xml_of(value: Union[str, float]) -> str:
    if not isinstance(value, str):
        return number(value)
    return value if value.startswith("<") else cell(words=value)


def flat_document(rows: List[Row]) -> str:
    spaces = " ".join(f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
                      for prefix, name in SPACES.items())
    styles = "".join(
        f'<number:{kind} style:name="N{name}" {options}>{parts}</number:{kind}><style:style '
        f'style:name="{name}" style:family="table-cell" style:data-style-name="N{name}"/>'
        for name, (kind, options, parts) in FORMATS.items())
    table = "".join(f"<table:table-row>{''.join(map(xml_of, row))}</table:table-row>"
                    for row in rows)
    return (f'<?xml version="1.0" encoding="UTF-8"?><office:document {spaces} '
            'xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2" office:version="1.2" '
            'office:mimetype="application/vnd.oasis.opendocument.spreadsheet">'
            f"<office:automatic-styles>{styles}</office:automatic-styles><office:body>"
            f'<office:spreadsheet><table:table table:name="Bins">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document>")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        drafts = [Path(scratch, f"{name}.fods") for name in SHEETS]
        for draft in drafts:
            draft.write_text(flat_document(SHEETS[draft.stem]), "utf-8")
        for kind in ("ods", "xlsx", "xls"):
            subprocess.run(["soffice", f"-env:UserInstallation={Path(scratch).as_uri()}/profile",
                            "--headless", "--convert-to", kind, "--outdir",
                            str(Path(__file__).parent), *map(str, drafts)], check=True)


if __name__ == "__main__":
    main()
