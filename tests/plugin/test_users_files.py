"""Tables as people save them give the same plan as a clean one, or a message with the cause."""
import csv
import json

import pytest

import table_forms as forms

SCENARIO = """
network = '{network}'
[[depots]]
id = "yard"
at = [50.8385, 28.9234]
[[vehicles]]
id = "truck"
count = 2
capacity = {{ kg = 2000 }}
shift = ["06:00", "16:00"]
[stops]
file = '{file}'
{keys}
"""


@pytest.fixture(scope="module")
def solve(rahyab, town_network):
    def solve(file, keys="", status=0, encoding="utf-8"):
        scenario = file.with_name("scenario.toml")
        scenario.write_text(SCENARIO.format(network=town_network, file=file.name, keys=keys),
                            encoding)
        done = rahyab("solve", scenario, "-o", file.with_name("plan"), "--format", "geojson,csv",
                      "--iterations", 50, "--threads", 1, status=status)
        if status:
            assert not file.with_name("plan").exists()
            return done.stderr
        visits = json.loads((file.with_name("plan") / "visits.geojson").read_text("utf-8"))
        return [[visit["geometry"], *map(visit["properties"].get, ("id", "name", "kg", "arrive"))]
                for visit in visits["features"]]
    return solve


@pytest.fixture(scope="module")
def clean_plan(solve, tmp_path_factory):
    return solve(forms.CLEAN(tmp_path_factory.mktemp("clean")))


def test_the_clean_table_is_planned_as_written(clean_plan):
    served = {visit[1]: visit for visit in clean_plan}
    for name, lon, lat, kg, _, close, title in forms.BINS:
        assert served[name][:4] == [{"type": "Point", "coordinates": [lon, lat]}, name, title, kg]
        assert served[name][4] <= close + ":00"


@pytest.mark.parametrize("form", forms.FORMS)
def test_each_form_gives_the_same_plan(solve, clean_plan, tmp_path, form):
    assert solve(forms.FORMS[form](tmp_path)) == clean_plan


def test_a_scenario_saved_by_notepad_is_read(solve, clean_plan, tmp_path):
    assert solve(forms.CLEAN(tmp_path), "# سطل‌ها", encoding="utf-16") == clean_plan


def test_windows_1252_keeps_its_accents(solve, tmp_path):
    rows = forms.respelled(lambda name: "Café São João", [6])
    assert "Café São João" in [v[2] for v in solve(forms.csv_of(rows, encoding="cp1252")(tmp_path))]


@pytest.mark.parametrize("write", [
    forms.csv_of(forms.projected()),
    forms.write_layer("bins.shp", "ESRI Shapefile", forms.UTM, options=["ENCODING=UTF-8"],
                      stated=False),
    forms.write_layer("bins.gpkg", "GPKG", forms.UTM, stated=False),
    forms.write_layer("bins.geojson", "GeoJSON", forms.UTM, stated=False),
], ids=["csv", "shp", "gpkg", "geojson"])
def test_projected_numbers_need_their_crs(solve, clean_plan, tmp_path, write):
    file = write(tmp_path)
    assert "seem projected; state their CRS" in solve(file, status=2)
    assert solve(file, f'crs = "EPSG:{forms.UTM}"') == clean_plan


def test_all_bad_rows_of_a_workbook_are_listed_under_excels_numbers(solve, tmp_path):
    rows = [list(row) for row in forms.BINS]
    rows[0][1:3] = rows[0][2], rows[0][1]
    rows[1][3] = -5
    rows[2][0] = "7"
    rows[3][4:6] = "10:00", "09:00"
    message = solve(forms.write_xlsx(tmp_path, rows), status=2)
    for cause in ["bins.xlsx has 4 bad rows", "row 5: longitude and latitude seem to be swapped",
                  "row 6: kg is '-5'", "row 8: id is '7'; that is a duplicate of row 6",
                  "row 9: the window closes at 09:00"]:
        assert cause in message


def test_text_that_may_mean_thousands_is_refused_in_a_workbook(solve, tmp_path):
    rows = forms.digits("0", ",")
    rows[1][3] = "1.250"
    assert "may mean 1250 or 1.25" in solve(forms.write_xlsx(tmp_path, rows), status=2)


def test_a_sheet_of_notes_is_passed_over_but_a_second_table_is_not(solve, clean_plan, tmp_path):
    def add_sheet(name, headings):
        workbook = forms.ogr.Open(str(file), update=1)
        sheet = workbook.CreateLayer(name, geom_type=forms.ogr.wkbNone)
        for heading in headings:
            sheet.CreateField(forms.ogr.FieldDefn(heading))
        feature = forms.ogr.Feature(sheet.GetLayerDefn())
        feature.SetField(0, "text")
        sheet.CreateFeature(feature)

    file = forms.FORMS["ODS"](tmp_path)
    add_sheet("Read me", ["About this file"])
    assert solve(file) == clean_plan
    (tmp_path / "plan").rename(tmp_path / "first")
    add_sheet("Last year", forms.HEADER)
    assert "'bins', 'Read me', 'Last year'" in solve(file, status=2)
    assert solve(file, 'layer = "bins"') == clean_plan


@pytest.mark.parametrize("form, part", [
    ("Shapefile in Windows-1256", "bins.shp"), ("Shapefile in Windows-1256", "bins.dbf"),
    ("multipart 3D in UTM", "bins.gpkg"), ("web Mercator", "bins.geojson"), ("XLSX", "bins.xlsx"),
    ("zipped Shapefile", "*.zip")])
def test_a_layer_cut_short_is_refused(solve, tmp_path, form, part):
    file = forms.FORMS[form](tmp_path)
    damaged = next(tmp_path.glob(part))
    damaged.write_bytes(damaged.read_bytes()[:damaged.stat().st_size * 3 // 4])
    assert "damaged" in solve(file, status=2)


def test_text_stays_text_in_every_spreadsheet(rahyab, town_network, solve, tmp_path):
    ids = ["=1+1", "+A1", "@SUM(A1)", "007"]
    file = forms.csv_of([[name, *row[1:6], "-A" + name] for name, row in zip(ids, forms.BINS)])(
        tmp_path)
    assert set(ids) < {visit[1] for visit in solve(file)}
    rahyab("matrix", town_network, "--from", file, "-o", tmp_path / "plan" / "matrix.csv")
    for name, column in [("visits", "id"), ("legs", "to_id"), ("matrix", "from_id")]:
        with open(tmp_path / "plan" / f"{name}.csv", encoding="utf-8-sig", newline="") as stream:
            rows = list(csv.DictReader(stream))
        assert {"'=1+1", "'+A1", "'@SUM(A1)", "007"} <= {row[column] for row in rows}
        assert not any(row.get("name", "").startswith("-") for row in rows)
