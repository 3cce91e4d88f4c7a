"""Several schools, and the rules of a transport office, from the dialog."""
import tomllib
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException, QgsVectorLayer
from qgis.PyQt.QtCore import QTime
from town_layers import PLACES, clicked, features, memory_layer

NORTH, SOUTH = (50.845, 28.9234), (50.8700, 28.9000)
NAMES = ["دبستان شمال", "دبستان جنوب"]


def at(place):
    return "POINT ({} {})".format(*place)


def schools(*rows):
    return memory_layer("Point", ["کد:double", "نام:string", "ساعت زنگ:time"], rows)


def scenario_of(outputs):
    return tomllib.loads(Path(outputs["SCENARIO_FILE"]).read_text("utf-8"))


def layer_of(outputs, name):
    return {row["id"]: row for row in features(f"{outputs['OUTPUT']}/plan.gpkg|layername={name}")}


@pytest.fixture
def district(fleet):
    homes = memory_layer("Point", ["code:string", "مدرسه:string", "lift:string"], [
        (at(place), f"{index:03}", ["11", NAMES[1]][index % 2], "بله" if index == 2 else None)
        for index, place in enumerate(PLACES)])
    return {**fleet, "STUDENTS": homes, "MAX_WALK_M": 300,
            "SCHOOLS": schools((at(NORTH), 11, NAMES[0], QTime(7, 30)),
                               (at(SOUTH), 12, NAMES[1], QTime(8, 45)))}


def test_one_bus_serves_two_schools_of_a_layer_each_for_its_bell(run, district):
    outputs = run("schoolbuses", **district, DOOR_FIELD="lift", FIXED_COST=500)
    assert (outputs["TOTAL_SERVED"], outputs["TOTAL_VEHICLES"]) == (18, 1)
    students = layer_of(outputs, "students")
    assert [students[f"{index:03}"]["school"] for index in range(18)] == ["11", "12"] * 9
    assert students["002"]["walk_m"] == 0
    [north, south] = scenario_of(outputs)["schools"]
    assert (north["bell"], south["bell"], south["name"]) == ("07:30:00", "08:45:00", NAMES[1])
    assert south["at"] == pytest.approx(SOUTH, abs=1e-6)


def test_a_table_of_schools_has_rules_of_its_own_and_the_dialog_s_bell(run, district, heard,
                                                                       tmp_path):
    file = tmp_path / "مدارس.csv"
    file.write_text("id,name,lon,lat,bell,walk_to_school_m\n"
                    f"11,,{NORTH[0]},{NORTH[1]},۰۷:۱۵,۵۰۰۰\n"
                    f"12,{NAMES[1]},{SOUTH[0]},{SOUTH[1]},,\n", "utf-8")
    outputs = run("schoolbuses", **{**district, "SCHOOLS": QgsVectorLayer(str(file), "مدارس")},
                  BELL="08:20")
    north, south = layer_of(outputs, "schools").values()
    assert (north["walkers"], south["riders"]) == (9, 9)
    assert scenario_of(outputs)["schools"][1]["bell"] == "08:20"
    assert any("no bell, so it is 08:20: 12" in warning for warning in heard.warnings)


def test_the_afternoon_keeps_the_stops_of_the_morning_s_folder(run, district, tmp_path):
    morning = run("schoolbuses", **district, BOARD_S=5, RIDE_COST_PER_MIN=0.1, MAX_WAIT_MIN=5,
                  CROSS_MAIN_ROADS="freely")
    rules = scenario_of(morning)["students"]
    assert [rules[key] for key in ("board_s", "ride_cost_per_min", "max_wait_min",
                                   "cross_main_roads")] == [5, 0.1, 5, "freely"]

    def stops_of(outputs):
        return {key: row["stop"] for key, row in layer_of(outputs, "students").items()}

    afternoon = {**district, "OUTPUT": tmp_path / "عصر", "RUN": "afternoon", "WALK_COST_PER_M": 50,
                 "CROSS_MAIN_ROADS": "freely"}
    assert stops_of(run("schoolbuses", **afternoon)) != stops_of(morning)
    kept = run("schoolbuses", **afternoon, MORNING_PLAN=morning["OUTPUT"])
    assert stops_of(kept) == stops_of(morning)


def test_a_fault_names_the_school_and_the_mend(run, district):
    def refusal(**changes):
        with pytest.raises(QgsProcessingException) as error:
            run("schoolbuses", **{**district, **changes})
        return str(error.value)

    assert "Click the school on the map" in refusal(SCHOOLS=None)
    assert "needs a layer of schools" in refusal(SCHOOLS=None, SCHOOL=clicked(NORTH),
                                                 SCHOOL_FIELD="lift")
    assert "no single point for the school 12" in refusal(
        SCHOOLS=schools((at(NORTH), 11, "", None), (None, 12, "", None)))
    wordy = memory_layer("Point", ["id:string", "bell:string"],
                         [(at(NORTH), "11", "07:30"), (at(SOUTH), "12", "soon")])
    assert '“Schools, if there are several” "12": ' in refusal(SCHOOLS=wordy)
