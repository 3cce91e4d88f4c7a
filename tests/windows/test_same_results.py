"""The program for Windows gives what the one for Linux does."""
import json
import re
import zipfile

import pytest
from osgeo import ogr
from plans import EXAMPLES
from pytest import approx
from wine import BUILD, QGIS, ROOT, WindowsProgram

ENGINE_TESTS = ["osm", *sorted(folder.name for folder in (ROOT / "tests" / "routing").iterdir())]


@pytest.mark.parametrize("part", ENGINE_TESTS)
def test_catch2(part):
    tests = WindowsProgram(BUILD / "tests" / f"{part}_tests.exe", OSGEO4W_ROOT=QGIS)
    assert "All tests passed" in tests().stdout


def plan_example(rahyab, name, folder):
    """From the import to the results. Returns the summary."""
    network = folder / "شهر.rahyab"
    rahyab("example", "town", "-o", folder / "نقشه")
    rahyab("import", folder / "نقشه/town.osm", "--dem", folder / "نقشه/town-elevation.asc",
           "--zones", folder / "نقشه/town-zones.geojson", "-o", network)
    rahyab("example", name, "--network", network, "-o", folder / "کار")
    rahyab("solve", folder / "کار/scenario.toml", "-o", folder / "نتیجه", "--format", "gpkg,shp",
           "--iterations", 1000, "--seed", 1, "--threads", 2, "--language", "fa")
    return json.loads((folder / "نتیجه/summary.json").read_bytes())


def rows(file, layer):
    source = ogr.Open(str(file))
    return [(feature.items(), feature.GetGeometryRef().Length())
            for feature in source.GetLayerByName(layer)]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_in_a_persian_folder(windows, linux, folder, name):
    own, other = folder / "ویندوز", folder / "لینوکس"
    summary, expected = plan_example(windows, name, own), plan_example(linux, name, other)
    print(f"\n{name}: cost {summary['cost']} under Wine, {expected['cost']} on Linux")
    for key in ("cost", "dist_m", "time_s", "vehicles", "served", "unserved", "broken"):
        assert summary[key] == expected[key], key
    own, other = own / "نتیجه", other / "نتیجه"
    assert ({file.relative_to(own) for file in own.rglob("*")}
            == {file.relative_to(other) for file in other.rglob("*")})
    for file in ("plan.gpkg", next(own.rglob("routes.shp")).relative_to(own)):
        found, wanted = rows(own / file, "routes"), rows(other / file, "routes")
        assert found and len(found) == len(wanted)
        for (fields, length), (wanted_fields, wanted_length) in zip(found, wanted):
            assert fields == approx(wanted_fields) and length == approx(wanted_length)
    [workbook] = own.glob("*.xlsx")
    with zipfile.ZipFile(workbook) as archive:
        assert re.search("[آ-ی]", archive.read("xl/sharedStrings.xml").decode())


def table_text(rahyab, file, *options):
    return rahyab("table", file.name, *options, cwd=file.parent).stdout


@pytest.mark.parametrize("name", ["report.xlsx", "report.xls", "report.ods", "dates.xls"])
def test_workbooks(windows, linux, name):
    file = ROOT / "tests" / "workbooks" / name
    assert table_text(windows, file) == table_text(linux, file)


def test_a_table_in_the_persian_code_page_and_in_utm(windows, linux, scenario):
    table = scenario.with_name("سطل‌ها.csv")
    table.write_bytes("كد,x,y,وزن\r\nسطل بازار,535000,3950000,120\r\n".encode("cp1256"))
    text = table_text(windows, table, "--crs", "EPSG:32639")
    assert "سطل بازار" in text and text == table_text(linux, table, "--crs", "EPSG:32639")


def test_a_solar_hijri_date(windows, scenario, folder):
    with scenario.open("a") as text:
        text.write('\n[calendar]\ndate = "1405/09/29"\n')
    windows("solve", scenario, "-o", folder / "plan", "--iterations", 10, "--language", "fa")
    assert "یکشنبه ۲۹ آذر ۱۴۰۵" in (folder / "plan" / "report.html").read_text("utf-8")
