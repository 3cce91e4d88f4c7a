"""The exported files, held against each other and against the inputs alone."""
import itertools
import json
import os
import re
import subprocess
import sys
from collections import Counter
from datetime import datetime
from pathlib import Path
from xml.etree import ElementTree

import pytest
from osgeo import ogr
from pytest import approx

from plans import (AWKWARD_NAMES, EXAMPLES, Plan, QUICK, awkward_plan, metres_along,
                   planned_example, read_csv, solve)

LAYERS = ["routes", "legs", "visits", "unserved"]


@pytest.fixture
def example(rahyab, tmp_path_factory):
    return lambda name: planned_example(rahyab, tmp_path_factory, name)


@pytest.fixture
def bins(example):
    return example("bushehr-bins")


@pytest.fixture
def awkward(rahyab, tmp_path_factory, town):
    return awkward_plan(rahyab, tmp_path_factory, town)


def grouped(rows, *keys):
    return {key: list(group)
            for key, group in itertools.groupby(rows, lambda row: tuple(row[k] for k in keys))}


def total(rows, field):
    return sum(row[field] for row in rows)


def test_every_bin_is_emptied_as_often_as_asked_and_no_truck_is_overloaded(bins):
    asked = {row["id"]: row for row in read_csv(bins.folder.parent / "bins.csv")}
    visits = bins.layer("visits")
    served = Counter(visit["id"] for visit in visits if visit["kind"] == "stop")
    assert served == {name: int(row["visits"]) for name, row in asked.items()}
    assert (bins.summary["served"], bins.summary["unserved"]) == (404, 0)

    trips = grouped(visits, "vehicle", "trip")
    for route in bins.layer("routes"):
        load = peak = 0
        for visit in trips[route["vehicle"], route["trip"]]:
            if visit["kind"] == "stop":
                load += float(asked[visit["id"]]["kg"]) / served[visit["id"]]
            elif visit["kind"] == "disposal":
                load = 0
            peak = max(peak, load)
            assert visit["on_kg"] == approx(load, abs=0.01)
        assert load == 0
        assert route["kg"] == approx(peak) and peak <= 5000 + 1e-6


def test_times_follow_from_the_legs_and_keep_the_shift(bins):
    legs = grouped(bins.layer("legs"), "vehicle", "seq")
    for (vehicle,), day in grouped(bins.layer("visits"), "vehicle").items():
        assert [visit["seq"] for visit in day] == list(range(len(day)))
        assert 6 * 3600 <= day[0]["depart_s"] < day[-1]["arrive_s"] <= 14 * 3600
        for before, visit in zip(day, day[1:]):
            drive = legs.get((vehicle, visit["seq"]), [])
            seconds = visit["arrive_s"] - before["depart_s"]
            assert seconds == approx(total(drive, "time_s"), abs=0.02)
            assert total(drive, "dist_m") <= total(drive, "time_s") * 15 / 3.6 + 0.1


@pytest.mark.parametrize("name", EXAMPLES)
def test_layers_and_summary_add_up_and_trips_join(example, name):
    plan = example(name)
    routes, legs = plan.layer("routes"), plan.layer("legs")
    for layer in (routes, legs, plan.layer("visits"), plan.summary["fleet"]):
        for field in ("dist_m", "litres", "co2_kg"):
            assert total(layer, field) == approx(plan.summary[field], rel=1e-3)
    assert plan.summary["litres"] > 0
    assert total(routes, "time_s") == approx(plan.summary["time_s"], abs=1)
    assert len(routes) == plan.summary["trips"]
    assert len(grouped(routes, "vehicle")) == plan.summary["vehicles"]
    for line in routes + legs:
        assert metres_along(line["shape"]) == approx(line["dist_m"], rel=0.005, abs=0.1)
    for layer in (routes, legs):
        for day in grouped(layer, "vehicle").values():
            assert all(a["shape"][-1] == b["shape"][0] for a, b in zip(day, day[1:]))


def test_served_streets_and_haul_can_be_read_from_the_legs(example):
    plan = example("isfahan-streets")
    legs = plan.layer("legs")
    serving = [leg for leg in legs if leg["serving"]]
    assert len(serving) == plan.summary["served"]
    assert total(serving, "dist_m") == approx(plan.summary["serve_m"], abs=1)
    haul = [leg for leg in legs if "transfer" in (leg["from_id"], leg["to_id"])]
    share = total(haul, "dist_m") / total(legs, "dist_m")
    assert share == approx(plan.summary["haul_share"], abs=1e-3)


def test_the_credibility_table_marks_its_least_total(example):
    plan = example("isfahan-streets")
    levels = read_csv(plan.folder / "credibility.csv")
    assert [float(row["level"]) for row in levels] == approx([step / 10 for step in range(11)])
    [chosen] = [row for row in levels if row["chosen"] == "1"]
    assert float(chosen["total"]) == min(float(row["total"]) for row in levels)
    assert all(0 <= route["overflow"] <= 1 for route in plan.layer("routes"))
    assert "Credibility" in plan.terminal


def test_each_item_has_a_place_and_none_must_pass_one_loaded_before(example):
    plan = example("tehran-appliances")
    placed = read_csv(plan.folder / "loading.csv")
    ordered = read_csv(plan.folder.parent / "items.csv")
    assert (Counter((row["id"], row["item"], row["width_cm"], row["length_cm"]) for row in placed)
            == Counter(tuple(row.values()) for row in ordered))
    floors = grouped(placed, "vehicle", "trip").values()
    drawings = sorted((plan.folder / "loading").glob("*.svg"))
    assert len(drawings) == len(floors)
    for floor, drawing in zip(floors, drawings):
        boxes = [[int(row[key]) for key in ("x_cm", "y_cm", "width_cm", "length_cm")]
                 for row in floor]
        assert all(x + width <= 200 and y + length <= 400 for x, y, width, length in boxes)
        for (x, y, width, length), later in itertools.combinations(boxes, 2):
            next_x, next_y, next_width, _ = later
            assert x + width <= next_x or next_x + next_width <= x or y + length <= next_y
        words = Counter(ElementTree.parse(drawing).getroot().itertext())
        assert not Counter(row["item"] for row in floor) - words


@pytest.mark.parametrize("pattern", ["plan.gpkg", "{}.shp", "{}.csv"])
def test_every_format_holds_the_same_fields_and_values(awkward, pattern):
    for name in LAYERS:
        source = ogr.Open(str(awkward.folder / pattern.format(name)))
        features = [feature.items() for feature in source.GetLayerByName(name)]
        expected = awkward.layer(name)
        assert len(features) == len(expected) > 0
        for feature, row in zip(features, expected):
            assert set(row) - {"shape"} <= set(feature)
            for field in set(row) & {"id", "vehicle", "arrive", "seq", "dist_m", "reason"}:
                assert feature[field] == row[field]


def test_dimensions_never_take_another_field_s_name(awkward):
    loads = awkward.summary["loads"]
    fields = [load[key] for load in loads.values() for key in ("field", "on_board_field")]
    assert len(set(fields)) == 4 and "litres" not in fields
    assert all(len(field.encode()) <= 10 for field in fields)
    assert [route[loads["litres"]["field"]] for route in awkward.layer("routes")] == [120, 120]
    assert loads["کیلوگرم"]["served"] == 20


def test_names_stay_text_and_are_cut_between_letters(awkward):
    names = {name.strip() for name in AWKWARD_NAMES}
    assert names < {visit["name"] for visit in awkward.layer("visits")}
    assert "'=1+1" in {row["name"] for row in read_csv(awkward.folder / "visits.csv")}
    source = ogr.Open(str(awkward.folder / "visits.shp"))
    longest = max((feature["name"] or "" for feature in source.GetLayer()), key=len)
    assert len(longest) > 100 and AWKWARD_NAMES[-1].startswith(longest)
    kml = "".join(ElementTree.parse(awkward.folder / "plan.kml").getroot().itertext())
    assert all(name in kml for name in names)


def test_a_night_shift_runs_on_into_the_next_day(awkward):
    visits = awkward.layer("visits")
    assert visits[0]["depart"] == "23:00:00" and visits[-1]["arrive"] > "25:00:00"
    for visit in visits:
        since_midnight = datetime.fromisoformat(visit["t_start"]) - datetime(2000, 1, 1)
        assert since_midnight.total_seconds() == approx(visit["arrive_s"], abs=0.51)
    [rest] = [visit for visit in visits if visit["kind"] == "break"]
    assert rest["depart_s"] - rest["arrive_s"] - rest["wait_s"] == approx(1200, abs=0.02)


def test_gpx_has_a_track_and_waypoints_for_each_vehicle(bins):
    days = grouped(bins.layer("visits"), "vehicle")
    files = sorted((bins.folder / "gpx").glob("*.gpx"))
    tracks = ElementTree.parse(bins.folder / "plan.gpx").findall("{*}trk")
    assert len(tracks) == len(files) == len(days)
    for file, visits, figures in zip(files, days.values(), bins.summary["fleet"]):
        gpx = ElementTree.parse(file)
        assert [point.findtext("{*}name") for point in gpx.findall("{*}wpt")] == [
            f"{visit['seq']}. {visit['id']}" for visit in visits]
        track = [(float(p.get("lon")), float(p.get("lat"))) for p in gpx.findall(".//{*}trkpt")]
        assert metres_along(track) == approx(figures["dist_m"], rel=0.005)


def test_the_terminal_ends_with_the_fleet_and_names_unserved_work(bins, awkward):
    [line] = [line.split() for line in bins.terminal.splitlines() if line.startswith("  Total")]
    assert line[1:4] == [str(bins.summary["trips"]), "404", f"{bins.summary['dist_m'] / 1000:.1f}"]
    [left_out] = awkward.layer("unserved")
    assert left_out["id"] == "sea" and left_out["reason"] in awkward.terminal


def test_each_reason_in_the_manual_has_a_label_of_its_own_on_the_map(awkward):
    manual = (Path(__file__).parents[2] / "docs" / "reference" / "scenario.md").read_text("utf-8")
    section = manual.split("## Unserved work")[1].split("## ")[0]
    codes = set(re.findall(r"^\| `(\w+)` \|", section, re.MULTILINE)) - {"code", "no_position"}
    label = ElementTree.parse(awkward.folder / "unserved.qml").find(".//text-style")
    assert "fleet_full" in codes
    assert [code for code in codes if f"'{code}'" not in label.get("fieldName")] == []


def test_an_evaluated_plan_lists_what_it_breaks_and_is_compared(rahyab, bins, tmp_path):
    stops = [visit["id"] for visit in bins.layer("visits") if visit["kind"] == "stop"][:50]
    rows = [f"compactor-1,{seq},{name}" for seq, name in enumerate(stops + ["transfer", "bin-400"])]
    (tmp_path / "today.csv").write_text("\n".join(["vehicle,seq,id", *rows]))
    done = rahyab("evaluate", bins.folder.parent / "scenario.toml", tmp_path / "today.csv",
                  "-o", tmp_path / "out", *QUICK)
    assert "over_capacity" in {row["code"] for row in read_csv(tmp_path / "out" / "violations.csv")}
    this, ours = Plan(tmp_path / "out").summary["comparison"]
    assert this["broken"] > 0 and (ours["plan"], ours["broken"]) == ("optimised", 0)
    assert "Comparison" in done.stdout


def test_a_plan_with_nothing_served_still_has_all_its_layers(rahyab, awkward):
    scenario = (awkward.folder.parent / "night.toml").read_text("utf-8")
    folder = awkward.folder.parent / "idle"
    folder.mkdir()
    (folder / "bins.csv").write_text("lon,lat,litres,کیلوگرم\n50.84,28.9125,999,1\n", "utf-8")
    scenario = scenario.replace('"bins.csv"', '"bins.csv", split = false')
    (folder / "idle.toml").write_text(scenario, "utf-8")
    plan = solve(rahyab, folder / "idle.toml", "geojson,gpkg,shp,gpx,kml")
    assert [len(plan.layer(name)) for name in LAYERS] == [0, 0, 0, 1]
    assert (plan.summary["vehicles"], plan.summary["dist_m"]) == (0, 0)


def test_qgis_opens_each_format_with_its_style(bins, awkward):
    sources = [source for plan, names in ((bins, LAYERS[:3]), (awkward, LAYERS))
               for name in names
               for source in (f"{plan.folder}/plan.gpkg|layername={name}",
                              f"{plan.folder}/{name}.geojson", f"{plan.folder}/{name}.shp")]
    done = subprocess.run([sys.executable, Path(__file__).with_name("qgis_styles.py"), *sources],
                          env={**os.environ, "QT_QPA_PLATFORM": "offscreen"},
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    seen = json.loads(done.stdout)
    for source, layer in zip(sources, seen):
        name = next(name for name in LAYERS if name in Path(source).name)
        plan = bins if source.startswith(str(bins.folder)) else awkward
        assert layer["undrawn"] == 0, source
        assert layer["labelled"] == (name in ("visits", "unserved")), source
        if name == "routes":
            assert len(layer["colours"]) == plan.summary["vehicles"] and layer["arrows"], source
        if name == "unserved":
            assert layer["colours"] == ["#d7191c"], source
        if name in ("legs", "visits") and not source.endswith(".shp"):
            assert 0 < layer["shown_at_half_time"] < len(plan.layer(name)), source
