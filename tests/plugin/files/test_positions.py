"""Positions in one column, in degrees and minutes, beside a CRS, or missing."""
import pytest
from pytest import approx

from planning import at, read_csv, stop, truck

PLACE = [51.00125, 30.00005]  # 51°00'04.5"E, 30°00'00.18"N


@pytest.mark.parametrize("header, cells", [
    ("location", '"30.00005, 51.00125"'),
    ("anything", '"51.00125 30.00005"'),
    ("موقعیت", "۳۰٫۰۰۰۰۵، ۵۱٫۰۰۱۲۵"),
    ("link", '"https://maps.example/@30.00005,51.00125,17z"'),
    ("gps", '"30°00\'00.18""N 51°00\'04.5""E"'),
    ("shape", "POINT (51.00125 30.00005)"),
    ("lat,lon", '"30°00\'00.18""N","51°00\'04.5""E"'),
    ("lat,lon", "N 30 0.003,51º 0′ 4.5″")])
def test_each_way_to_write_a_position(desk, header, cells):
    plan = desk.plan_of(desk.text("bins.csv", f"id,{header},kg", f"a,{cells},1"))
    assert plan.stops["a"]["shape"] == approx(PLACE, abs=1e-7) and not plan.warnings


def test_letters_of_the_other_axis_are_refused(desk):
    file = desk.text("bins.csv", "id,lon,lat,kg", "a,51°0'N,30°0'E,1")
    assert "seem to be swapped" in desk.refusal_of(file)


def test_degrees_beside_a_projected_crs_stay_degrees(desk):
    file = desk.text("bins.csv", "id,X,Y,lon,lat,kg", "a,500120.6,3318790.9,51.00125,30.00005,1",
                     "b,,,500320.6,3318790.9,1")
    plan = desk.plan_of(file, crs="EPSG:32639")
    assert plan.stops["a"]["shape"] == PLACE
    assert plan.stops["b"]["shape"] == approx(at(320.7, 5.5), abs=1e-5)
    assert "is not used where positions are in degrees: row 2" in plan.warnings


ROWS = [stop("a", 120, 5), {**stop("b", 0, 0), "lon": "", "lat": ""},
        {**stop("c", 0, 0), "lon": "NULL", "lat": "NULL", "kg": ""}, stop("d", 320, 5)]


def test_rows_without_a_position_are_refused_or_listed_as_unserved(desk, rahyab):
    message = desk.write(ROWS).refusal()
    assert "row 3: lon is empty" in message and "write allow_no_position = true" in message
    rows = ROWS + [{**stop("e", 0, 0), "lon": 0, "lat": 0}]
    plan = desk.write(rows, stops={"allow_no_position": True}).plan()
    assert set(plan.stops) == {"a", "d"} and plan.summary["unserved"] == 3
    assert [(row["id"], row["code"], row["shape"]) for row in plan.unserved] == [
        (name, "no_position", None) for name in "bce"]
    assert "3 rows with no position: rows 3, 4, 6" in plan.warnings
    rahyab("solve", desk.file, "-o", desk.out, "--format", "gpkg,shp,csv,kml,gpx", "--strict",
           "--iterations", 30, status=3)


def test_a_wrong_position_is_refused_even_then(desk):
    rows = [stop("a", 120, 5), {**stop("b", 0, 0), "lon": "51.0.1"}]
    assert "lon is '51.0.1'" in desk.write(rows, stops={"allow_no_position": True}).refusal()


def test_students_and_households_without_a_position_are_unserved_too(desk):
    homes = {"file": desk.table("homes.csv", ROWS), "allow_no_position": True}
    plan = desk.write(streets={"ways": [100], "households": homes}).plan()
    assert plan.reasons == {"b": "no_position", "c": "no_position"}
    plan = desk.write(vehicles=[truck(capacity={"seats": 9})],
                      students={**homes, "school": at(900, 1000), "bell": "07:30"}).plan()
    assert plan.reasons == {"b": "no_position", "c": "no_position"}
    assert (plan.summary["served"], plan.summary["unserved"]) == (2, 2)


def test_a_matrix_takes_the_same_options_as_flags(desk, rahyab):
    points = desk.folder / desk.table("points.csv", ROWS)
    matrix = ["matrix", desk.folder / "grid.osm", "--from", points, "-o", desk.folder / "m.csv"]
    assert "add --allow-no-position" in rahyab.refuses(*matrix)
    assert "rows 3, 4" in rahyab(*matrix, "--allow-no-position", "--column", "id=").stderr
    assert {row["from_id"] for row in read_csv(desk.folder / "m.csv")} == {"1", "4"}
