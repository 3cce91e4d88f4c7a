"""`rahyab check`, on synthetic rows with one known flaw each."""
import json

from osgeo import ogr

from planning import at, scattered, stop, truck


def doubts(desk, *options, status=0):
    done = desk.rahyab("check", desk.file, "-o", desk.out, "--format", "geojson,gpkg", *options,
                       status=status)
    layer = json.loads((desk.out / "doubts.geojson").read_text("utf-8"))["features"]
    return {row["properties"]["id"]: {**row["properties"], "shape": row["geometry"]}
            for row in layer}, done.stdout


def test_each_kind_of_doubt_is_found_and_no_other_row_is_listed(desk):
    rows = scattered(30)
    rows += [stop("yard-side", 500, 90), stop("lost", 9000, 9000), {**rows[3], "id": "twin"},
             stop("B7", 730, 405), stop("heavy", 330, 805, kg=9500),
             stop("night", 530, 605, open="22:00"), stop("narrow", -140, 203),
             stop("friday", 700, 290, days="friday"), {"id": "nowhere", "kg": 100}]
    desk.write(rows, stops={"allow_no_position": True}, calendar={"day": "monday"})
    found, text = doubts(desk)
    assert {name: row["code"] for name, row in found.items()} == {
        "yard-side": "far", "lost": "too_far", "twin": "duplicate", "B7": "duplicate",
        "heavy": "outlier", "night": "outside_shifts", "narrow": "barred", "friday": "far",
        "nowhere": "no_position"}
    assert found["twin"]["reason"] == "At the same place as 'b3'"
    assert found["twin"]["row"].endswith("bins.csv, row 34")
    assert "from the middle" in found["lost"]["reason"] and found["nowhere"]["shape"] is None
    assert found["yard-side"]["shape"]["coordinates"] == at(500, 90)
    assert "Doubtful: 9 of 40 places" in text and "9500 kg" in text
    assert ogr.Open(str(desk.out / "check.gpkg")).GetLayerCount() == 4
    doubts(desk, "--strict", status=3)


def test_it_shows_how_each_table_was_understood_and_writes_only_when_asked(desk, rahyab):
    file = desk.text("bins.csv", "lon,lat,Weight (t),colour", "{},{},0.2,red".format(*at(120, 5)))
    desk.write(stops={"file": file}, traffic=desk.text("traffic.csv", "from,factor", "7:00,0.5"))
    before = set(desk.folder.iterdir())
    lines = [" ".join(line.split()) for line in
             rahyab("check", desk.file, "--strict").stdout.splitlines()]
    assert {"Weight (t) kg (from t) 0.2", "colour not used red", "factor factor 0.5",
            "Row numbers from 1 stand in for ids.", "Nothing is doubtful in 2 places."} < set(lines)
    assert set(desk.folder.iterdir()) == before
    assert "-o" in rahyab.refuses("check", desk.file, "--format", "csv")


def test_bad_rows_end_it_as_they_end_a_plan(desk, rahyab):
    desk.write([stop("a", 120, 5, kg=-1)])
    done = rahyab("check", desk.file, "-o", desk.out, status=2)
    assert "Read as" in done.stdout and "row 2: kg is '-1'" in done.stderr
    assert not desk.out.exists()


def test_a_plan_in_the_same_folder_and_the_inputs_stay(desk, rahyab):
    desk.write([stop("a", 120, 5)]).plan()
    assert doubts(desk)[0] == {} and (desk.out / "routes.geojson").exists()
    desk.write(stops={"file": desk.table("doubts.csv", [stop("a", 120, 5)])})
    assert "is an input" in rahyab.refuses("check", desk.file, "-o", desk.folder, "--format", "csv")


def test_students_and_their_stops(desk):
    homes = [stop("s1", 120, 5, name="Sara"), stop("s2", 120, 5, name="Omid"),
             stop("s3", 120, 5, name="Sara"), stop("s4", 990, 995)]
    desk.write(vehicles=[truck(capacity={"seats": 9})], students={
        "file": desk.table("homes.csv", homes), "school": at(900, 1000), "bell": "07:30", "fare": 1,
        "candidates": desk.table("stops.csv", [stop("near", 150, 0), stop("field", 500, 100)])})
    assert {name: row["code"] for name, row in doubts(desk)[0].items()} == {
        "s3": "duplicate", "s4": "no_stop_in_reach", "field": "far"}
