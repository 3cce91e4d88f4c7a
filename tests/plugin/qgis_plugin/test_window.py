"""A dispatcher's day in a real QGIS window, with no terminal and no TOML. The steps are walk.py's.

For the tutorial's pictures, set $RAHYAB_PICTURES to a folder.
"""
import json
import os
import subprocess
import zipfile
from pathlib import Path

import pytest
from osgeo import ogr
from persian_bins import sample_bins, write_workbook

HERE = Path(__file__).parent
SITES = [{"id": "yard", "kind": "depot", "at": [50.838779, 28.922978]},
         {"id": "west", "kind": "disposal", "unload_minutes": 10, "at": [50.8366, 28.9110]},
         {"id": "east", "kind": "disposal", "unload_minutes": 10, "at": [50.8620, 28.9170]}]
FLEET = [{"id": "compactor", "count": 2, "capacity_kg": 5000, "shift": "06:00-10:00"},
         {"id": "tipper", "count": 3, "capacity_kg": 2500, "shift": "06:00-10:00",
          "fixed_cost": 60, "depot": "yard"}]
SETTINGS = """[PythonPlugins]
rahyab=true
processing=true
MetaSearch=false
db_manager=false
grassprovider=false
otbprovider=false
sagaprovider=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[locale]
overrideFlag=true
userLocale={}
"""


@pytest.fixture(scope="module", params=["en_US", "fa"])
def seen(request, rahyab, plugin_zip, tmp_path_factory):
    folder = tmp_path_factory.mktemp("walk")
    bins = sample_bins(rahyab, folder / "example")
    write_workbook(folder / "مخازن.xlsx", bins[:300])
    new_bins = [{"کد": code, "نام": name, "وزن": kg, "at": [float(lon), float(lat)]}
                for _, code, name, lon, lat, kg in bins[300:310]]
    (folder / "given.json").write_text(json.dumps(
        {"sites": SITES, "fleet": FLEET, "new_bins": new_bins, "iterations": 300}), "utf-8")

    profile = folder / "profiles" / "default"
    with zipfile.ZipFile(plugin_zip) as archive:
        archive.extractall(profile / "python" / "plugins")
    (profile / "QGIS").mkdir()
    (profile / "QGIS" / "QGIS3.ini").write_text(SETTINGS.format(request.param))
    variables = {**os.environ, "RAHYAB_WALK": str(folder), "HOME": str(folder),
                 "PYTHONPATH": str(HERE), "QT_QPA_PLATFORM": "xcb",
                 "PATH": f"{rahyab.path.parent}{os.pathsep}{os.environ['PATH']}"}
    variables.pop("QGIS_CUSTOM_CONFIG_PATH", None)
    if "RAHYAB_PICTURES" in variables:
        pictures = Path(variables["RAHYAB_PICTURES"], request.param[:2])
        pictures.mkdir(parents=True, exist_ok=True)
        variables["RAHYAB_PICTURES"] = str(pictures)
    subprocess.run(["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24",
                    "qgis", "--nologo", "--noversioncheck", "--profiles-path", folder,
                    "--code", HERE / "walk.py"], env=variables, check=True, timeout=1200)
    seen = json.loads((folder / "seen.json").read_text("utf-8"))
    assert not seen["errors"], "\n".join(seen["errors"])
    return {**seen, "is_persian": request.param == "fa", "folder": folder, "bins": bins}


def orders(step):
    """Each vehicle's bins in their order."""
    days = {}
    for visit in sorted(step["visits"], key=lambda visit: visit["seq"]):
        if visit["kind"] == "stop":
            days.setdefault(visit["vehicle"], []).append(visit["id"])
    return days


def owners(step):
    return {code: vehicle for vehicle, codes in orders(step).items() for code in codes}


def number(text):
    return float(text.split()[0].replace("٫", ".").replace("٬", "").replace(",", ""))


def test_the_dialog_opens_filled_in_and_plans_the_workbook(seen):
    dialog, planned = seen["dialog"], seen["planned"]
    assert [dialog[name] for name in ("ID_FIELD", "NAME_FIELD", "KG_FIELD")] == ["کد", "نام", "وزن"]
    assert "مخازن" in seen["listed"]
    assert dialog["FLEET"] == ("ناوگان" if seen["is_persian"] else "Fleet")
    assert {(visit["id"], visit["name"], visit["kg"]) for visit in planned["visits"]
            if visit["kind"] == "stop"} == {(row[1], row[2], int(row[5]))
                                            for row in seen["bins"][:300]}
    capacity = {kind["id"]: kind["capacity_kg"] for kind in FLEET}
    assert {trip["veh_type"] for trip in planned["routes"]} == set(capacity)
    assert all(trip["kg"] <= capacity[trip["veh_type"]] for trip in planned["routes"])
    assert {visit["id"] for visit in planned["visits"] if visit["kind"] != "stop"} == {
        site["id"] for site in SITES}
    assert ("۳۰۰" if seen["is_persian"] else "300") in planned["message"]


@pytest.mark.parametrize("step", ["planned", "moved", "undone", "replanned", "reopened"])
def test_the_panel_has_each_trucks_figures_and_the_map_one_plan(seen, step):
    rows = seen[step]["tables"][0][1:]
    assert {row[1] for row in rows} == set(orders(seen[step])) and seen[step]["plans"] == 1
    for _, vehicle, stops, _, km, load, _ in rows:
        own = [trip for trip in seen[step]["routes"] if trip["vehicle"] == vehicle]
        assert number(stops) == len(orders(seen[step])[vehicle])
        assert number(km) == pytest.approx(sum(trip["dist_m"] for trip in own) / 1000, abs=0.051)
        assert number(load) == sum(trip["kg"] for trip in own)
    for vehicle, colour in seen["planned"]["colours"].items():
        assert seen[step]["colours"].get(vehicle, colour) == colour


def test_one_truck_is_shown_alone_and_five_bins_move(seen):
    move = seen["move"]
    assert {row["vehicle"] for name in ("visits", "routes")
            for row in seen["alone"][name]} == {move["from"]}
    assert len(move["ids"]) == 5
    assert owners(seen["moved"]) == {**owners(seen["planned"]),
                                     **dict.fromkeys(move["ids"], move["to"])}
    km = next(row for row in seen["moved"]["tables"][1] if row[0] in ("km", "کیلومتر"))
    assert [number(km[1]), number(km[2])] == [
        round(seen[step]["summary"]["dist_m"] / 1000, 1) for step in ("planned", "moved")]


def test_a_closed_street_is_driven_round_and_undo_opens_it(seen):
    middle = ogr.CreateGeometryFromWkt("POINT ({} {})".format(*seen["closing"]["middle"]))

    def is_driven(step):
        return any(ogr.CreateGeometryFromWkt(trip["shape"]).Distance(middle) < 1e-6
                   for trip in seen[step]["routes"])

    assert [is_driven(step) for step in ("moved", "closed", "undone", "replanned", "reopened")] == [
        True, False, True, False, False]
    assert [row["name"] for row in seen["closed"]["closures"]] == [seen["closing"]["name"]]
    for part in ("visits", "summary", "closures"):
        assert seen["undone"][part] == seen["moved"][part]


def test_ten_new_bins_are_fitted_in_around_the_locked_truck(seen):
    locked, before, after = seen["closing"]["locked"], seen["added"], seen["replanned"]
    assert before["status"] != seen["closed"]["status"]
    assert set(owners(after)) == {row[1] for row in seen["bins"][:310]}
    assert owners(before).items() <= owners(after).items()
    assert orders(after)[locked] == orders(seen["moved"])[locked]
    assert (after["summary"]["changes"]["added"], after["summary"]["broken"]) == (10, 0)


def test_the_report_the_sheets_and_the_atlas_are_the_current_plans(seen):
    report, sheets = map(Path, seen["opened"])
    assert report == seen["folder"] / "plan" / "report.html"
    assert seen["replanned"]["tables"][0][1][1] in sheets.read_text("utf-8")
    trips = seen["replanned"]["routes"]
    assert len(set(seen["atlas"])) == len(trips)
    assert all(trip["vehicle"] in page for trip, page in zip(trips, seen["atlas"]))


def test_the_project_remembers_the_dialog_the_plan_and_the_lock(seen):
    for name in ("FLEET", "SITES", "CLOSURES", "KG_FIELD", "ID_FIELD"):
        assert seen["dialog again"][name] == seen["dialog"][name]
    assert seen["dialog again"]["OUTPUT"] == str(seen["folder"] / "plan")
    assert seen["locks"] == [seen["closing"]["locked"]]
    assert owners(seen["reopened"]) == owners(seen["replanned"])
