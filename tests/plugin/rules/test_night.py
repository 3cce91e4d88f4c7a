"""Opening hours repeat every day, whichever shifts exist."""
import random

import pytest
from planning import at, scattered, seconds, stop, truck
from pytest import approx

NIGHT = ["22:00", "06:00"]


def start_of(plan, name):
    visit, = plan.calls(name)
    return visit["arrive_s"] + visit["wait_s"]


@pytest.mark.parametrize("hours", [("00:00", "24:00"), ("00:00", "23:59"), ("00:30", "09:00"),
                                   ("20:00", "04:00")])
def test_a_site_is_open_after_midnight(desk, hours):
    tip = {"id": "tip", "at": at(900, 800), "open": hours[0], "close": hours[1]}
    plan = desk.write([stop("a", 300, 6, open="01:00", close="02:00")],
                      vehicles=[truck(shift=NIGHT)], disposal_sites=[tip]).solve()
    assert start_of(plan, "a") == approx(25 * 3600, abs=1)
    assert plan.calls("tip")[0]["wait_s"] == 0


@pytest.mark.parametrize("count", [0, 1])
@pytest.mark.parametrize("window", [{"open": "04:00", "close": "07:00"}, {"open": "04:00"}])
def test_a_day_truck_takes_no_window_from_the_night_truck(desk, count, window):
    fleet = [truck(id="day", count=count), truck(id="night", shift=NIGHT)]
    plan = desk.write([stop("a", 300, 6, vehicles="night", **window)], vehicles=fleet).solve()
    assert start_of(plan, "a") == approx(28 * 3600, abs=1)


def test_either_shift_may_use_its_own_day_of_a_window(desk):
    fleet = [truck(id="day", fixed_cost=900), truck(id="night", shift=NIGHT)]
    rows = [stop("a", 300, 6, open="05:00", close="07:00"),
            stop("b", 700, 6, open="23:00", close="23:30")]
    plan = desk.write(rows, vehicles=fleet).solve()
    assert list(plan.days()) == ["night-1"] and start_of(plan, "a") == approx(29 * 3600, abs=1)


@pytest.mark.parametrize("seed", range(4))
def test_moving_every_clock_time_by_the_same_hours_changes_no_cost(desk, seed):
    def cost(later):
        def clock(hour):
            return f"{(hour + later) % 24:02}:00"

        dice = random.Random(seed)
        rows = scattered(6, service_min=20)
        for row in rows[:4]:
            first = dice.randint(5, 9)
            row["windows"] = (f"{clock(first)}-{clock(first + 1)}; "
                              f"{clock(first + 3)}-{clock(first + 4)}")
        rows[4]["close"], rows[5]["open"] = clock(8), clock(11)
        fleet = [truck(shift=[clock(6), clock(14)], cost_per_hour=20,
                       **{"break": {"minutes": 30, "between": [clock(9), clock(10)]}})]
        tip = {"id": "tip", "at": at(900, 800), "open": clock(7), "close": clock(15)}
        summary = desk.write(rows, vehicles=fleet, disposal_sites=[tip]).solve().summary
        return summary["served"], round(summary["cost"], 1)

    assert {cost(later) for later in (0, 11, 14, 17, 19)} == {cost(0)} and cost(0)[0] == 6


def test_a_shop_that_is_shut_at_noon_is_served_in_its_other_window(desk):
    rows = [stop("long", 300, 6, service_min=270, open="08:00", close="08:01"),
            stop("shop", 700, 6, windows="۰۹:۰۰ تا ۱۲:۰۰؛ 16-20")]
    plan = desk.write(rows, vehicles=[truck(count=1, shift=["06:00", "20:00"],
                                            cost_per_hour=10)]).solve()
    assert start_of(plan, "shop") == approx(seconds("16:00"), abs=1)
    again = desk.run("evaluate", desk.out, "--no-compare", out="again").summary
    assert (again["broken"], again["time_s"]) == (0, approx(plan.summary["time_s"], abs=1))


@pytest.mark.parametrize("cells, words", [
    ({"windows": "morning"}, "08:00-12:00"), ({"windows": "12:00-08:00"}, "before it opens"),
    ({"windows": "08:00-12:00", "open": "09:00"}, "not both")])
def test_bad_windows_name_their_row(desk, cells, words):
    message = desk.write([stop("a", 300, 6, **cells)]).refusal()
    assert "bins.csv" in message and "row 2" in message and words in message


def test_a_given_day_gets_the_break_that_its_wait_for_a_second_visit_calls_for(desk):
    rest = {"break": {"minutes": 30, "between": ["07:00", "08:00"]}}
    desk.write([stop("twice", 300, 6, visits=2, gap_min=180)], vehicles=[truck(count=1, **rest)])
    given = desk.table("given.csv", [{"vehicle": "truck-1", "id": "twice"}] * 2)
    plan = desk.run("evaluate", desk.folder / given, "--no-compare")
    assert plan.summary["broken"] == 0 and plan.summary["time_s"] > 3 * 3600
    assert seconds("07:00") <= start_of(plan, "break") <= seconds("08:00")
