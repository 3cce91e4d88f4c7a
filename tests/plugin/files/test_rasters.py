"""Elevation with its sidecar, its units and GDAL's own names; and a map edited in JOSM."""
import json
import os
import struct
import zipfile

import pytest
from osgeo import gdal, osr
from pytest import approx

from planning import EAST, LAT, LON, stop

CELL, CELLS = 0.0002, 120
CORNER = [LON - 0.005, CELL, 0, LAT + 0.015, 0, -CELL]


def write_raster(file, per_metre=1, crs="EPSG:4326", void=None, sidecar="", driver="GTiff"):
    """Synthetic ground that rises by 2% eastwards. The void lies just north of the first row."""
    raster = gdal.GetDriverByName("MEM").Create("", CELLS, CELLS, 1, gdal.GDT_Float32)
    if crs:
        system = osr.SpatialReference()
        system.SetFromUserInput(crs)
        raster.SetSpatialRef(system)
        raster.SetGeoTransform(CORNER)
    cells = [void if void is not None and (x, y) == (36, 73)
             else (900 + 0.02 * x * CELL * EAST) * per_metre
             for y in range(CELLS) for x in range(CELLS)]
    raster.WriteRaster(0, 0, CELLS, CELLS, struct.pack(f"{len(cells)}f", *cells))
    gdal.GetDriverByName(driver).CreateCopy(str(file), raster)
    if sidecar:
        file.with_name(file.name + ".aux.xml").write_text(f"<PAMDataset>{sidecar}</PAMDataset>")
    return file


def band(xml):
    return f'<PAMRasterBand band="1">{xml}</PAMRasterBand>'


def streets(desk, *options):
    desk.rahyab("import", desk.folder / "grid.osm", *options, "-o", desk.folder / "grid.rahyab")
    desk.rahyab("export", desk.folder / "grid.rahyab", "-o", desk.folder / "streets.geojson")
    return [street["properties"] for street in
            json.loads((desk.folder / "streets.geojson").read_text("utf-8"))["features"]]


def slopes(desk, raster):
    return [abs(street["slope_pct"]) for street in streets(desk, "--dem", raster)
            if street["way_id"] == 100]


@pytest.mark.parametrize("how", [
    {"void": 0, "sidecar": band("<NoDataValue>0</NoDataValue>")},
    {"per_metre": 10, "sidecar": band("<Scale>0.1</Scale>")},
    {"per_metre": 100, "sidecar": band("<UnitType>cm</UnitType>")},
    {"per_metre": 1 / 0.3048, "crs": "EPSG:4326+8228"},
    {"per_metre": 1 / 0.3048, "sidecar": "<SRS>EPSG:4326+8228</SRS>"},
    {"crs": None, "sidecar": "<SRS>EPSG:4326</SRS><GeoTransform>"
                             f"{', '.join(map(str, CORNER))}</GeoTransform>"},
], ids=["nodata", "scale", "unit", "vertical CRS", "vertical CRS beside it", "CRS"])
def test_what_a_raster_says_of_its_heights_is_honoured(desk, how):
    raster = write_raster(desk.folder / "dem.tif", **how)
    before = {file: file.read_bytes() for file in desk.folder.glob("dem*")}
    found = slopes(desk, raster)
    assert len(found) >= 5 and found == approx([2] * len(found), abs=0.02)
    assert before == {file: file.read_bytes() for file in desk.folder.glob("dem*")}


def test_gdals_own_names_are_taken_also_relative_to_a_scenario(desk):
    desk.write([stop("a", 320, 5)])
    with zipfile.ZipFile(desk.folder / "all.zip", "w") as archive:
        archive.write(write_raster(desk.folder / "dem.tif"), "heights/dem.tif")
        archive.write(desk.folder / "bins.csv", "bins.csv")
    assert slopes(desk, f"/vsizip/{desk.folder}/all.zip/heights/dem.tif")[0] == approx(2, abs=0.02)
    write_raster(desk.folder / "dem.nc", driver="netCDF")
    for dem in ["/vsizip/all.zip/heights/dem.tif", 'NETCDF:"dem.nc":Band1']:
        plan = desk.write(dem=dem, stops={"file": "/vsizip/{all.zip}/bins.csv"}).plan()
        assert plan.routes[0]["climb_m"] >= 0.02 * 269


def test_the_librarys_own_words_are_passed_on(desk, rahyab):
    raster = write_raster(desk.folder / "dem.tif")
    raster.write_bytes(raster.read_bytes()[:20])
    assert "TIFFReadDirectory" in rahyab.refuses("import", desk.folder / "grid.osm", "--dem",
                                                 raster, "-o", desk.folder / "grid.rahyab")
    desk.write([stop("a", 120, 5)], stops={"crs": "EPSG:32639"})
    nowhere = dict.fromkeys(["PROJ_DATA", "PROJ_LIB"], str(desk.folder))
    assert "proj.db" in rahyab.refuses("solve", desk.file, "-o", desk.out,
                                       env={**os.environ, **nowhere})


def test_a_way_deleted_in_josm_is_no_street(desk):
    extract = desk.folder / "grid.osm"
    extract.write_text(extract.read_text("utf-8").replace(
        '<way id="104">', '<way id="104" action="delete">'), "utf-8")
    assert {street["way_id"] for street in streets(desk)} & {103, 104} == {103}
