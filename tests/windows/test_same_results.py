"""The program for Windows gives what the one for Linux does."""
import bz2
import json
import re
import sqlite3
import zipfile
from contextlib import closing

import pytest
from osgeo import gdal, ogr
from plans import EXAMPLES
from pytest import approx
from wine import BUILD, QGIS, ROOT, WindowsProgram

ENGINE_TESTS = ["osm", *sorted(folder.name for folder in (ROOT / "tests" / "routing").iterdir())]
STEPS = ["--iterations", 1000, "--seed", 1, "--threads", 2]


@pytest.mark.parametrize("part", ENGINE_TESTS)
def test_catch2(part):
    tests = WindowsProgram(BUILD / "tests" / f"{part}_tests.exe", OSGEO4W_ROOT=QGIS)
    assert "All tests passed" in tests().stdout


def import_town(rahyab, folder):
    network = folder / "شهر.rahyab"
    rahyab("example", "town", "-o", folder / "نقشه")
    rahyab("import", folder / "نقشه/town.osm", "--dem", folder / "نقشه/town-elevation.asc",
           "--zones", folder / "نقشه/town-zones.geojson", "-o", network)
    return network


def meaning(file):
    """Its bytes, less what tells of the running time or of the version of GDAL and GEOS."""
    if file.name == "summary.json":
        return re.sub(r'"seconds": [\d.]+', "", file.read_text("utf-8"))
    if file.name == "report.html":
        return re.sub(r'"subtitle":"[^"]*"', "", file.read_text("utf-8"))
    if file.suffix not in (".gpkg", ".gpx") and file.name != "territories.shp":
        return file.read_bytes()
    source = ogr.Open(str(file))
    return [(layer.GetName(), feature.items(), outline(feature.GetGeometryRef()))
            for layer in source for feature in layer]


def outline(shape):
    if shape is not None and shape.GetDimension() == 2:
        return [f"{figure:.9g}" for figure in (shape.GetArea(), *shape.GetEnvelope())]
    return shape and shape.ExportToWkb()


def compare(work, windows, linux, folder):
    """`work` writes into the folder "نتیجه". Returns the one of Windows."""
    work(windows, folder / "ویندوز")
    work(linux, folder / "لینوکس")
    own, other = folder / "ویندوز/نتیجه", folder / "لینوکس/نتیجه"
    names, wanted = ({file.relative_to(top) for file in top.rglob("*") if file.is_file()}
                     for top in (own, other))
    assert names and names == wanted
    assert [name for name in names if meaning(own / name) != meaning(other / name)] == []
    return own


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_in_a_persian_folder(windows, linux, folder, name):
    def work(rahyab, top):
        rahyab("example", name, "--network", import_town(rahyab, top), "-o", top / "کار")
        rahyab("solve", top / "کار/scenario.toml", "-o", top / "نتیجه", "--format", "gpkg,shp",
               *STEPS, "--language", "fa")

    plan = compare(work, windows, linux, folder)
    summary = json.loads((plan / "summary.json").read_bytes())
    print(f"\n{name} costs {summary['cost']} on both")
    assert summary["served"] > 0 and meaning(plan / "plan.gpkg") and meaning(plan / "routes.shp")
    with closing(sqlite3.connect(plan / "plan.gpkg")) as package:
        assert package.execute("PRAGMA user_version").fetchone() == (10200,)
    with zipfile.ZipFile(plan / "lists.xlsx") as archive:
        assert re.search("[آ-ی]", archive.read("xl/worksheets/sheet1.xml").decode())


def test_a_week_a_replan_and_variants_with_persian_vehicles(windows, linux, folder):
    def work(rahyab, top):
        rahyab("example", "bushehr-bins", "--count", 60, "-o", top)
        day, week, results = top / "روز.toml", top / "هفته.toml", top / "نتیجه"
        text = (top / "scenario.toml").read_text("utf-8").replace('"compactor"', '"کامیون: ۵؟"')
        day.write_text(text, "utf-8")
        week.write_text(text + "per_week = 2\n[calendar]\nweek = true\n", "utf-8")
        options = ["--format", "gpkg,csv,gpx", *STEPS]
        rahyab("solve", week, "-o", results / "هفته", *options)
        rahyab("solve", day, "-o", results / "دیروز", *options)
        rahyab("solve", day, "-o", results / "نام‌ها", "--vary", 'name="الف","ب"', *options)
        rahyab("evaluate", day, results / "دیروز", "-o", results / "ارزیابی", *STEPS)
        with (top / "bins.csv").open("a", encoding="utf-8") as bins:
            bins.write("سطل تازه,50.8443,28.9109,150,1\n")
        rahyab("replan", day, results / "دیروز", "-o", results / "امروز", *options)

    results = compare(work, windows, linux, folder)
    assert json.loads((results / "امروز/summary.json").read_bytes())["changes"]["added"] == 1
    assert list(results.glob("هفته/*/phone/*کامیون*.html"))


def test_packed_inputs_and_queries(windows, linux, scenario, folder):
    streets, heights = folder / "شهر.osm.bz2", folder / "ارتفاع.zip"
    streets.write_bytes(bz2.compress((folder / "town.osm").read_bytes()))
    gdal.Translate(str(folder / "ارتفاع.tif"), str(folder / "town-elevation.asc"))
    with zipfile.ZipFile(heights, "w") as archive:
        archive.write(folder / "ارتفاع.tif", "ارتفاع.tif")

    def work(rahyab, top):
        results = top / "نتیجه"
        network, start = results / "شهر.rahyab", "50.8388,28.923"
        rahyab("import", streets, "--dem", heights, "-o", network)
        rahyab("export", network, "-o", results / "خیابان‌ها.gpkg")
        rahyab("route", network, "--from", start, "--to", "50.87,28.9", "-o", results / "راه.gpkg")
        rahyab("matrix", network, "--from", folder / "bins.csv", "-o", results / "فاصله‌ها.csv")
        rahyab("isochrone", network, "--from", start, "--minutes", 2, "-o", results / "پوشش.gpkg")
        rahyab("check", scenario.name, "-o", results / "بررسی", cwd=folder)

    compare(work, windows, linux, folder)


def table_text(rahyab, file, *options):
    return rahyab("table", file.name, *options, cwd=file.parent).stdout


@pytest.mark.parametrize("name", ["report.xlsx", "report.xls", "report.ods", "dates.xls"])
def test_workbooks(windows, linux, name):
    file = ROOT / "tests" / "workbooks" / name
    assert table_text(windows, file) == table_text(linux, file)


def test_a_table_in_the_persian_code_page_and_in_utm(windows, scenario):
    table = scenario.with_name("سطل‌ها.csv")
    table.write_bytes("كد,x,y,وزن\r\nسطل بازار,535000,3950000,120\r\n".encode("cp1256"))
    saved = table.with_suffix(".geojson")
    windows("table", table, "--crs", "EPSG:32639", "-o", saved)
    [point] = json.loads(saved.read_bytes())["features"]
    assert "سطل بازار" in point["properties"].values()
    assert point["geometry"]["coordinates"] == approx([51.387, 35.693], abs=0.001)


def test_a_solar_hijri_date(windows, scenario, folder):
    with scenario.open("a") as text:
        text.write('\n[calendar]\ndate = "1405/09/29"\n')
    windows("solve", scenario, "-o", folder / "plan", "--iterations", 10, "--language", "fa")
    assert "یکشنبه ۲۹ آذر ۱۴۰۵" in (folder / "plan" / "report.html").read_text("utf-8")
