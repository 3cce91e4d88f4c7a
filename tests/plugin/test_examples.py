"""The sample town and the five examples."""
import statistics
from xml.etree import ElementTree

import pytest
from osgeo import gdal
from pytest import approx

from plans import EXAMPLES, planned_example, read_csv, solve


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}


def test_the_town_has_what_makes_streets_hard_and_says_that_it_is_synthetic(town):
    osm = ElementTree.parse(town / "town.osm").getroot()
    assert "synthetic" in osm.get("generator")
    tags = {(tag.get("k"), tag.get("v")) for tag in osm.iter("tag")}
    assert tags >= {("oneway", "yes"), ("oneway", "-1"), ("junction", "roundabout"),
                    ("bridge", "yes"), ("tunnel", "yes"), ("highway", "footway"),
                    ("maxweight", "3.5"), ("waterway", "river"), ("name", "خیابان حافظ")}
    raster = gdal.Open(str(town / "town-elevation.asc"))
    low, high = raster.GetRasterBand(1).ComputeRasterMinMax()
    assert high - low > 40


def test_the_town_s_restrictions_join_end_to_end(town):
    osm = ElementTree.parse(town / "town.osm").getroot()
    ends = {("way", way.get("id")): {way.findall("nd")[end].get("ref") for end in (0, -1)}
            for way in osm.iter("way")}
    via_kinds = set()
    for relation in osm.iter("relation"):
        start, via, end = [ends.get((member.get("type"), member.get("ref")), {member.get("ref")})
                           for member in relation.iter("member")]
        assert start & via and via & end
        via_kinds.add(len(via))
    assert via_kinds == {1, 2}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_served_in_full_on_the_town(rahyab, tmp_path_factory, name):
    summary = planned_example(rahyab, tmp_path_factory, name).summary
    assert summary["served"] > 0 and summary["unserved"] == 0
    assert "synthetic" in summary["name"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_legal_on_the_town_and_on_a_city(rahyab, tmp_path_factory, tmp_path,
                                                         town, shared, name):
    planned_example(rahyab, tmp_path_factory, name).check_streets(shared, town / "town.osm")
    city = shared / "maps" / "monaco.osm.pbf"
    rahyab("example", name, "--network", city, "-o", tmp_path)
    solve(rahyab, tmp_path / "scenario.toml").check_streets(shared, city)


def test_the_bins_follow_the_study(rahyab, tmp_path_factory):
    plan = planned_example(rahyab, tmp_path_factory, "bushehr-bins")
    bins = read_csv(plan.folder.parent / "bins.csv")
    amounts = [float(row["kg"]) for row in bins]
    assert len(bins) == 400 and [row["visits"] for row in bins].count("2") == 4
    assert statistics.mean(amounts) == approx(138.97, abs=3)
    assert statistics.stdev(amounts) == approx(18.78, abs=2)


def test_a_seed_gives_the_same_demand_and_a_count_scales_the_fleet(rahyab, town_network, tmp_path):
    def write(folder, *options):
        rahyab("example", "bushehr-bins", "--network", town_network, "-o", tmp_path / folder,
               *options)
        return contents(tmp_path / folder)
    first = write("first")
    assert write("again") == first != write("other", "--seed", 2)
    larger = write("larger", "--count", 1000)
    assert larger["bins.csv"].count(b"\n") == 1001 and b"count = 13\n" in larger["scenario.toml"]


def test_the_scenario_finds_a_network_with_an_awkward_path(rahyab, town, tmp_path):
    extract = tmp_path / 'نقشه "new"' / "town.osm"
    extract.parent.mkdir()
    extract.write_bytes((town / "town.osm").read_bytes())
    rahyab("example", "bushehr-bins", "--count", 5, "--network", extract.relative_to(tmp_path),
           "--dem", town / "town-elevation.asc", "-o", "work", cwd=tmp_path)
    [trip] = solve(rahyab, tmp_path / "work" / "scenario.toml").layer("routes")
    assert trip["tasks"] == 5 and trip["climb_m"] > 0


@pytest.mark.parametrize("arguments, words", [
    (["bushehr"], "bushehr-bins"),
    (["town", "--seed", "2"], "always the same"),
    (["isfahan-streets", "--count", "9"], "no --count"),
    (["bushehr-bins", "--count", "0"], "whole number"),
    (["bushehr-bins", "--dem", "hills.tif"], "needs --network"),
    (["bushehr-bins", "--network", "missing.osm"], "missing.osm"),
])
def test_a_bad_request_leaves_the_last_example_alone(rahyab, tmp_path, arguments, words):
    rahyab("example", "town", "-o", tmp_path)
    before = contents(tmp_path)
    assert words in rahyab.refuses("example", *arguments, "-o", tmp_path)
    assert contents(tmp_path) == before
