"""`rahyab download` against a mock server on loopback. No test can reach a public server."""
import gzip
import os
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs

import pytest
from osgeo import gdal
from pytest import approx

BOX = "50.83,28.9,50.87,28.93"


def flat_tile():
    raster = gdal.GetDriverByName("GTiff").Create("/vsimem/tile.tif", 200, 200)
    raster.GetRasterBand(1).Fill(7)
    del raster
    return gdal.VSIFReadL(1, 10**6, gdal.VSIFOpenL("/vsimem/tile.tif", "rb"))


TIFF = bytes(flat_tile())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.asked.append({"path": self.path, "agent": self.headers["User-Agent"],
                                  "query": parse_qs(form).get("data", [""])[0]})
        status, body, headers = self.server.replies.pop(0)
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        mock.asked, mock.replies = [], []
        mock.url = f"http://127.0.0.1:{mock.server_port}"
        threading.Thread(target=mock.serve_forever, args=(0.01,)).start()
        yield mock
        mock.shutdown()


@pytest.fixture
def download(rahyab, server, tmp_path):
    settings = {**os.environ, "no_proxy": "*", "RAHYAB_OVERPASS_URL": f"{server.url}/api",
                "RAHYAB_DEM_URL": f"{server.url}/dem"}

    def run(*arguments, replies=(), status=0):
        server.replies = [(*reply, {})[:3] for reply in replies]
        done = rahyab("download", "-o", "city.osm", *arguments, env=settings, cwd=tmp_path,
                      status=status)
        assert server.replies == [] and len(server.asked) == len(replies)
        return done
    return run


@pytest.fixture
def streets(town):
    return (town / "town.osm").read_bytes()


def box_asked_for(server):
    """South, west, north, east, which is the order of Overpass."""
    numbers = re.search(r'way\["highway"\]\((.*?)\)', server.asked[0]["query"])[1]
    return [float(number) for number in numbers.split(",")]


def test_a_box_of_streets_arrives_and_imports(rahyab, download, server, streets, tmp_path):
    done = download("--bbox", BOX, "--server", f"{server.url}/other",
                    replies=[(200, gzip.compress(streets), {"Content-Encoding": "gzip"})])
    assert (tmp_path / "city.osm").read_bytes() == streets
    assert box_asked_for(server) == [28.9, 50.83, 28.93, 50.87]
    [request] = server.asked
    assert request["path"] == "/other" and request["agent"].startswith("Rahyab/")
    assert "restriction" in request["query"] and "OpenStreetMap contributors" in done.stderr
    rahyab("import", tmp_path / "city.osm", "-o", tmp_path / "city.rahyab")


@pytest.mark.parametrize("name, lon, lat", [
    ("bushehr-bins", 50.84, 28.95), ("isfahan-streets", 51.67, 32.55),
    ("isfahan-dairy", 51.67, 32.65), ("tehran-appliances", 51.40, 35.70),
    ("tehran-school", 51.40, 35.70)])
def test_each_example_knows_its_real_area(download, server, streets, name, lon, lat):
    download("--example", name, replies=[(200, streets)])
    south, west, north, east = box_asked_for(server)
    assert ((west + east) / 2, (south + north) / 2) == approx((lon, lat))


def test_a_layer_s_extent_gets_a_kilometre_of_room(download, server, streets, tmp_path):
    (tmp_path / "bins.csv").write_text("id,lon,lat\na,10,60\nb,10.1,60.05\n")
    download("--area", "bins.csv", replies=[(200, streets)])
    assert box_asked_for(server) == approx([59.991, 9.982, 60.059, 10.118], abs=2e-4)


def test_a_busy_server_is_asked_again_after_the_wait_that_it_names(download, streets):
    done = download("--bbox", BOX, replies=[(429, b"", {"Retry-After": 1}), (200, streets)])
    assert "again in 1 s" in done.stderr


@pytest.mark.parametrize("reply, status, words", [
    (lambda osm: (200, osm[:len(osm) // 2]), 1, "cut short"),
    (lambda osm: (200, osm[:5000], {"Content-Length": len(osm)}), 1, "could not download"),
    (lambda osm: (200, osm.replace(b"</osm>", b"<remark> runtime error: Query timed out "
                                              b"</remark></osm>")), 1, "Query timed out"),
    (lambda osm: (200, b"<html><p>Sign in to this network</p></html>"), 1, "Sign in"),
    (lambda osm: (200, b'<osm version="0.6"></osm>'), 2, "no street"),
    (lambda osm: (400, b"<p><strong>Error</strong>: parse error</p>"), 1, "parse error"),
    (lambda osm: (504, b"", {"Retry-After": 3600}), 1, "try again later"),
])
def test_a_bad_reply_leaves_the_old_file(download, streets, tmp_path, reply, status, words):
    (tmp_path / "city.osm").write_text("old")
    assert words in download("--bbox", BOX, replies=[reply(streets)], status=status).stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_elevation_tiles_are_named_by_their_south_west_corner(download, server, streets, tmp_path):
    names = [f"Copernicus_DSM_COG_10_{corner}_00_DEM" for corner in
             ("S01_00_W001", "S01_00_E000", "N00_00_W001", "N00_00_E000")]
    (tmp_path / "dem").mkdir()
    (tmp_path / "dem" / f"{names[3]}.tif").write_bytes(TIFF)
    done = download("--bbox=-0.1,-0.1,0.1,0.1", "--dem-dir", "dem",
                    replies=[(200, streets), (200, TIFF), (404, b""), (200, TIFF)])
    assert [request["path"] for request in server.asked[1:]] == [
        f"/dem/{name}/{name}.tif" for name in names[:3]]
    assert done.stdout.split() == ["city.osm"] + [f"dem/{names[i]}.tif" for i in (0, 2, 3)]
    assert names[1] in done.stderr and "COPERNICUS" in done.stderr


def test_a_tile_that_was_cut_short_is_not_kept(download, streets, tmp_path):
    done = download("--bbox", BOX, "--dem-dir", "dem", status=1,
                    replies=[(200, streets), (200, TIFF[:-900])])
    assert "cut short" in done.stderr and not list(tmp_path.rglob("*.tif"))


def test_a_short_tile_from_before_is_downloaded_again(download, streets, tmp_path):
    tile = tmp_path / "Copernicus_DSM_COG_10_N28_00_E050_00_DEM.tif"
    tile.write_bytes(TIFF[:-900])
    download("--bbox", BOX, "--dem-dir", ".", replies=[(200, streets), (200, TIFF)])
    assert tile.read_bytes() == TIFF


def test_a_page_is_not_saved_as_a_tile(download, streets, tmp_path):
    done = download("--bbox", BOX, "--dem-dir", "dem", status=1,
                    replies=[(200, streets), (200, b"<html>Blocked</html>")])
    assert "Blocked" in done.stderr and not list(tmp_path.rglob("*.tif"))


@pytest.mark.parametrize("arguments, words", [
    ([], "exactly one"),
    (["--bbox", BOX, "--example", "bushehr-bins"], "exactly one"),
    (["--bbox", "50.87,28.9,50.83,28.93"], "west"),
    (["--bbox", "50,28,51"], "west"),
    (["--bbox", "50,28,53,31"], "km2"),
    (["--bbox", BOX, "--server", "not an address"], "http://"),
])
def test_a_bad_request_is_never_sent(download, arguments, words):
    assert words in download(*arguments, status=2).stderr.lower()
