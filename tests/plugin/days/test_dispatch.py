"""Ties are broken as a dispatcher would, and limits of time, size and the day are kept."""
import resource

import pytest

from planning import Plan, read_csv, scattered, stop, truck


def test_trips_that_cost_the_same_go_to_one_truck(desk):
    rows = [stop(f"b{i}", 300, 200 * i - 6, kg=1000) for i in range(5)]
    spread = desk.write(rows, vehicles=[truck(count=5, fixed_cost=0, max_trips=1)]).solve()
    joined = desk.write(rows, vehicles=[truck(count=5, fixed_cost=0)]).solve()
    assert (joined.summary["vehicles"], joined.summary["trips"]) == (1, 5)
    assert joined.summary["dist_m"] <= 1.001 * spread.summary["dist_m"]


@pytest.mark.parametrize("job_x", [300, 900])
def test_a_job_without_a_window_is_done_during_a_wait(desk, job_x):
    rows = [stop("early", 100, -6, close="06:30"), stop("late", 700, -6, open="14:00"),
            stop("long", job_x, -6, service_min=120)]
    plan = desk.write(rows, vehicles=[truck(count=1, shift=["06:00", "18:00"])]).solve()
    assert plan.calls("long")[0]["depart_s"] <= 14 * 3600
    assert max(visit["depart_s"] for visit in plan.visits) < 14.25 * 3600


def test_two_crews_get_even_days(desk):
    rows = [stop(f"b{i}", 300, -6, kg=1000, service_min=50) for i in range(10)]
    plan = desk.write(rows).solve()
    assert sorted(row["trips"] for row in plan.summary["fleet"]) == [5, 5]


def test_a_swept_credibility_serves_a_high_priority_before_any_number_of_low_ones(desk):
    rows = [stop(f"hospital{i}", 300, 200 * i - 6, kg=450, kg_low=400, kg_high=600, priority=9)
            for i in range(2)]
    rows += [stop(f"bin{i}", 500, 200 * i - 6, kg=120) for i in range(3)]
    plan = desk.write(rows, vehicles=[truck(count=1, max_trips=1)],
                      uncertainty={"credibility": "auto"}).run("solve", iterations=200)
    assert {"hospital0", "hospital1"} <= {visit["id"] for visit in plan.served}


@pytest.mark.parametrize("limit, field, most", [({"max_km": 4.5}, "dist_m", 4500.5),
                                                ({"max_stops": 7}, "tasks", 7)])
def test_a_day_keeps_its_limit_and_a_plan_beyond_it_is_told(desk, limit, field, most):
    rows = scattered(20, kg=10)
    free = desk.write(rows).solve(out="free")
    assert free.summary["fleet"][0][field] > most
    plan = desk.write(rows, vehicles=[truck(count=6, **limit)]).solve()
    assert not plan.unserved and max(row[field] for row in plan.summary["fleet"]) <= most
    given = desk.run("evaluate", free.folder, "--no-compare", out="given")
    assert [row["code"] for row in given.summary["violations"]] == ["over_" + min(limit)]


def test_a_stop_beyond_max_km_says_so(desk):
    rows = [stop("near", 100, -6), stop("far", 900, 994)]
    assert desk.write(rows, vehicles=[truck(max_km=2)]).solve().reasons == {"far": "over_max_km"}


def one_long_route(desk, count):
    rows = scattered(count, kg=1, service_min=1)
    desk.write(rows, vehicles=[truck(count=100, capacity={"kg": count})])
    return desk.folder / desk.table(
        "mine.csv", [{"vehicle": "truck-1", "seq": seq, "id": row["id"]}
                     for seq, row in enumerate(rows)])


@pytest.mark.parametrize("command", ["evaluate", "solve"])
def test_one_very_long_route_takes_little_memory(desk, command):
    """Full tables for these stops would take 3.2 GB."""
    def limit_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))

    mine = one_long_route(desk, 10_000)
    arguments = [mine, "--no-compare"] if command == "evaluate" else ["--start", mine]
    done = desk.rahyab(command, desk.file, *arguments, "-o", desk.out, "--format", "geojson",
                       "--iterations", 10, "--threads", 1, status=None, preexec_fn=limit_memory)
    if "Sanitizer" in done.stderr:
        pytest.skip("a sanitizer needs more memory for itself")
    assert done.returncode == 0, done.stderr
    assert Plan(desk.out).summary["served"] == 10_000
    if command == "evaluate":
        assert [row["code"] for row in read_csv(desk.out / "violations.csv")] == ["overtime"]


@pytest.mark.parametrize("method", ["annealing", "genetic", "hybrid-genetic", "firefly",
                                    "improved-firefly"])
def test_a_published_method_out_of_time_gives_a_legal_plan_or_refuses_the_size(desk, method):
    desk.write(scattered(3000), vehicles=[truck(count=100)])
    assert "too many" in desk.refusal("--method", method)
    desk.write(scattered(300), vehicles=[truck(count=20)])
    plan = desk.solve("--method", method, "--time-limit", 0.001)
    assert any("very little time" in warning for warning in plan.summary["warnings"])


def test_only_a_search_that_the_clock_cut_short_says_so(desk):
    desk.write(scattered(300), vehicles=[truck(count=20)])
    assert "very little time" in desk.solve("--time-limit", 0.001).process.stderr
    assert "very little time" not in desk.solve().process.stderr


def test_the_first_districts_of_a_city_do_not_use_up_trucks_that_are_free_to_send(desk):
    """Each trip may as well start a new truck, and there are 4 times as many trips as trucks."""
    desk.write(scattered(4000, kg=25), vehicles=[truck(count=25, fixed_cost=0)])
    assert desk.run("solve", "--format", "geojson", iterations=10).summary["unserved"] == 0
