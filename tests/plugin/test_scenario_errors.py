"""Bad input to `rahyab solve`: the message names the cause, and earlier results stay."""
import pytest

from planning import at, scattered, stop, truck

BIN = stop("a", 300, 5)


@pytest.mark.parametrize("changes, words", [
    ({"netwrk": "x"}, ["day.toml, line 2", "'netwrk'", "'network'"]),
    ({"vehicles": [truck(capacity=None, capcity={"kg": 1})]}, ["[[vehicles]]", "'capacity'"]),
    ({"stops": {"sid": "kerb"}}, ["[stops]", "'side'"]),
    ({"objective": {"weights": {"liters": 1}}}, ["'litres'"]),
    ({"stops": {"job": "delivery"}}, ["'job' belongs at the top"]),
    ({"credibility": "auto"}, ["under the heading [uncertainty]"]),
    ({"network": "nowhere.pbf"}, ["nowhere.pbf does not exist"]),
    ({"version": 2}, ["newer Rahyab"]),
    ({"depots": None}, ["[[depots]]"]),
    ({"depots": [{"id": "yard", "at": at(50, 0)[::-1]}]}, ["swapped"]),
    ({"depots": [{"id": "yard", "at": [500000, 3300000]}]}, ["degrees"]),
    ({"depots": [{"id": "yard", "at": at(50, -30000)}]}, ["30.0 km from the nearest street"]),
    ({"depots": [{"id": "yard", "at": at(50, 0)}] * 2}, ["used twice"]),
    ({"vehicles": [truck(depot="garage")]}, ["'garage'", "yard"]),
    ({"vehicles": [truck(count=-1)]}, ["'count' must be at least 0"]),
    ({"vehicles": [truck(count=1.5)]}, ["whole number"]),
    ({"vehicles": [truck(count="2")]}, ["without quotes"]),
    ({"vehicles": [truck(shift=["6", "noon"])]}, ["a time such as"]),
    ({"vehicles": [truck(cost_per_km=0)]}, ["costs the vehicle 'truck' nothing"]),
    ({"vehicles": [truck(capacity={"litres": 5})]}, ["no column 'litres'"]),
    ({"vehicles": [truck(capacity={"open": 5})]}, ["cannot name a dimension"]),
    ({"vehicles": [truck(id=f"t{i}") for i in range(33)]}, ["at most 32 kinds"]),
    ({"vehicles": [truck(reload_at=["yard"])]}, ['job = "delivery"']),
    ({"vehicles": [truck(floor={"width_cm": 1, "length_cm": 1})]}, ["[items]"]),
    ({"job": "delivery", "disposal_sites": [{"id": "t", "at": at(0, 0)}]}, ["for collections"]),
    ({"objective": {"minimize": "fuel", "weights": {"km": 1}}}, ["beside 'weights'"]),
    ({"objective": {"use_every_vehicle": True}}, ["3 vehicles for 1 task"]),
    ({"uncertainty": {"credibility": "auto"}}, ["every amount is certain"]),
    ({"stops": {"days": "odd"}}, ["[calendar]"]),
    ({"calendar": {"day": "friday", "days_off": ["fri"]}}, ["day off"]),
    ({"calendar": {"day": "monday"}, "stops": {"days": "odd"}}, ["no work is due"]),
    ({"streets": {"ways": [100, 999], "per_km": {"kg": 1}}}, ["way ids: 999"]),
    ({"streets": {"classes": ["residental"], "per_km": {"kg": 1}}}, ["'residential'"]),
    ({"streets": {"ways": [100]}}, ["per_km"]),
    ({"streets": {"per_km": {"kg": [3, 2, 1]}}}, ["[least, likeliest, most]"]),
])
def test_a_bad_scenario_is_refused_by_name(desk, changes, words):
    message = desk.write([BIN], **changes).refusal()
    assert all(word in message for word in words), message
    assert not desk.out.exists()


def test_all_bad_rows_are_listed_at_once(desk):
    faults = {"'a'": {"id": "a"}, "-5": {"kg": -5}, "heavy": {"kg": "heavy"}, "kg": {"kg": ""},
              "before it opens": {"open": "10:00", "close": "09:00"}, "'up'": {"side": "up"},
              "'lorry'": {"vehicles": "lorry"}, "visits is 0": {"visits": 0},
              "visit 2 has a window": {"open2": "10:00"}, "kg_low": {"kg_low": 500}}
    rows = [BIN] + [{**BIN, "id": f"b{i}", **fault} for i, fault in enumerate(faults.values())]
    lines = desk.write(rows).refusal().splitlines()
    for number, word in enumerate(faults, start=3):
        assert any(f"row {number}" in line and word in line for line in lines), (word, lines)


def test_bins_in_the_wrong_place_name_the_cause(desk):
    swapped = [{**row, "lon": row["lat"], "lat": row["lon"]} for row in scattered(5)]
    assert "swapped" in desk.write(swapped).refusal()
    assert "crs" in desk.write([{**BIN, "lon": 500300, "lat": 3318800}]).refusal()
    assert "5000 m from the nearest street" in desk.write([stop("sea", 500, -5000)]).refusal()


def test_more_work_than_the_stated_limit_is_refused(desk):
    assert "over 100000" in desk.write(scattered(4200), stops={"visits": 24}).refusal()


@pytest.mark.parametrize("arguments, word", [
    (["--vary", "vehicles.count"], "KEY=a,b,c"), (["--vary", "vehicles.cont=1,2"], "'count'"),
    (["--vary", "vehicles.count=1,x"], "--vary"), (["--vary", "vehicles.count=1,1"], "once"),
    (["--layer", "visits"], "--start"), (["--format", "dxf"], "dxf")])
def test_bad_options_are_refused(desk, arguments, word):
    assert word in desk.write([BIN]).refusal(*arguments)


def test_earlier_results_survive_every_kind_of_bad_input(desk, rahyab):
    def files():
        return {path: path.read_bytes() for path in desk.out.rglob("*") if path.is_file()}

    desk.write([BIN]).solve()
    before = files()
    rahyab("import", desk.folder / "grid.osm", "-o", desk.folder / "whole.rahyab")
    network = bytearray((desk.folder / "whole.rahyab").read_bytes())
    network[len(network) // 2] ^= 0xFF
    extract = (desk.folder / "grid.osm").read_bytes()
    for name, content in [("empty.osm.pbf", b""), ("cut.osm", extract[:len(extract) // 2]),
                          ("damaged.rahyab", network)]:
        (desk.folder / name).write_bytes(content)
        assert name in desk.write([BIN], network=name).refusal()
    assert "bins.csv" in desk.write([{**BIN, "kg": -1}]).refusal()
    desk.file.write_text('network = "C:\\Users\\maps"')
    assert "single quotes" in desk.refusal()
    desk.file.unlink()
    assert "day.toml" in desk.refusal()
    assert files() == before
