"""Many features at once: the kept version-1 scenarios, and seeded random mixes of every rule."""
import os
import random
from pathlib import Path

import pytest

from planning import Desk, Plan, at, scattered, seconds, truck

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures" / "version-1"


def test_version_1_scenarios_are_still_planned(rahyab, tmp_path):
    def plan_of(name):
        rahyab("solve", FIXTURES / f"{name}.toml", "-o", tmp_path / name, "--strict",
               "--format", "geojson", "--iterations", 200, "--threads", 1)
        return Plan(tmp_path / name)

    night = plan_of("collection")
    assert [150 <= visit["kg"] <= 300 for visit in night.calls("001")] == [True, True]
    assert night.calls("004")[0]["vehicle"] == "pickup-1" and not night.calls("005")
    assert len(night.summary["credibility"]) == 11 and night.summary["serve_m"] > 0
    day = plan_of("delivery")
    assert (day.summary["served"], day.summary["vehicles"]) == (3, 2)


def random_mix(desk, dice):
    def sometimes(value, chance=0.4):
        return value if dice.random() < chance else None

    delivers = dice.random() < 0.4
    rows = scattered(dice.randint(3, 25), service_min=dice.choice([0, 3, 15]))
    for row in rows:
        hour = dice.randint(6, 12)
        row.update(sometimes({"open": f"{hour}:00", "close": f"{hour + 1}:30"}, 0.2) or {},
                   visits=sometimes(2, 0.1), side=sometimes("kerb"), priority=sometimes(1, 0.1),
                   skip_cost=sometimes(2, 0.1), vehicles=sometimes("van", 0.1),
                   kg=sometimes(1700, 0.05) or row["kg"])
    rest = {"break": sometimes({"minutes": 30, "between": ["09:00", "11:00"]})}
    fleet = [truck(depot="yard", count=dice.randint(1, 3), max_trips=sometimes(2),
                   cost_per_hour=dice.choice([0, 20]), cost_per_litre=dice.choice([0, 2]),
                   end=sometimes(dice.choice(["north", "anywhere"])), **rest),
             truck(id="van", depot="north", count=1, profile="car", capacity={"kg": 400},
                   shift=["08:00", "16:00"], flexible_start=dice.random() < 0.5)]
    traffic = desk.table("traffic.csv", [{"from": "07:00", "to": "09:00", "factor": 0.3}])
    tips = [{"id": "tip", "at": at(1000, 900), "unload_minutes": 10, "close": "11:00"},
            {"id": "pit", "at": at(-140, 1000), "open": "08:00"}]
    desk.write(
        rows, job="delivery" if delivers else None, vehicles=fleet, traffic=sometimes(traffic),
        depots=[{"id": "yard", "at": at(50, 0)}, {"id": "north", "at": at(900, 1000)}],
        disposal_sites=None if delivers else sometimes(tips, 0.7),
        streets=sometimes({"ways": [102, 201, 400], "per_km": {"kg": 300},
                           "serve": dice.choice(["once", "each_side"])}),
        uncertainty=sometimes({"spread": [0.7, 1.4], "credibility": dice.choice([0.8, "auto"])}),
        objective={"minimize": dice.choice(["cost", "cost", "time", "fuel", "distance"]),
                   "balance": sometimes(0.5, 0.2), "compactness": sometimes(0.5, 0.2),
                   "compare_least_time": sometimes(True, 0.2)})
    return {row["id"]: row for row in rows}


@pytest.mark.parametrize("seed", range(int(os.environ.get("RAHYAB_MIXES", 12))))
def test_any_mix_of_rules_gives_a_plan_that_keeps_them_and_reads_back(rahyab, tmp_path, seed):
    desk = Desk(rahyab, tmp_path)
    rows = random_mix(desk, random.Random(seed))
    plan = desk.solve(iterations=150)
    assert {row["id"] for row in plan.served + plan.unserved} >= set(rows)
    for visit in plan.served:
        row = rows.get(visit["id"], {})
        assert visit["vehicle"].startswith(row.get("vehicles") or "")
        if "open" in row:
            start = visit["arrive_s"] + visit["wait_s"]
            assert seconds(row["open"]) - 1 <= start <= seconds(row["close"]) + 1

    again = desk.run("evaluate", desk.out, "--no-compare", out="again")
    assert again.summary["broken"] == 0 and again.summary["served"] == plan.summary["served"]
    # Sides and the break are chosen anew, which may beat so short a search.
    assert again.summary["cost"] <= 1.02 * plan.summary["cost"]
