"""What other programs expect of the files that Rahyab writes."""
import pytest
from osgeo import gdal, ogr

from planning import stop


@pytest.mark.parametrize("driver", ["KML", "LIBKML"])
def test_kml_placemarks_keep_their_names(desk, rahyab, driver):
    desk.write([stop("a", 120, 5), {**stop("b", 320, 5), "name": "بازار"}])
    rahyab("solve", desk.file, "-o", desk.out, "--format", "kml", "--iterations", 30)
    plan = gdal.OpenEx(str(desk.out / "plan.kml"), allowed_drivers=[driver])
    names = [visit["Name"] for visit in plan.GetLayer("visits")]
    assert names[:3] in (["0. yard", "1. a", "2. بازار"], ["0. yard", "1. بازار", "2. a"])


def test_the_matrix_loads_with_reasons_and_ids_as_text(desk, rahyab):
    points = desk.folder / desk.table("points.csv", [stop("007", 120, 5), stop("8", 9000, 5)])
    rahyab("matrix", desk.folder / "grid.osm", "--from", points, "--straight", "-o",
           desk.folder / "matrix.csv")
    table = ogr.Open(str(desk.folder / "matrix.csv"))
    rows = [row.items() for row in table.GetLayer()]
    assert (rows[0]["from_id"], rows[0]["dist_m"]) == ("007", 0.0)
    assert "street" in rows[1]["reason"] and rows[1]["straight_m"] > 8000
