"""The loading and school benchmark formats, and --method."""
import subprocess
import sys

import pytest

# Synthetic. By weight one truck would do, but customers 1 and 2 cannot share a floor.
LOADING = """Instance: tiny
Class: 2
 3 --- number of customers (no depot)
 2 --- number of vehicles
 4 --- number of items
Capacity - height - width of vehicles
 90 40 20
Node - x - y - demand
 0 0 0 0
 1 0 10 1
 2 0 20 1
 3 0 30 1
Node - number of items - h - w for each item
 0 0
 1 1 25 12
 2 1 25 12
 3 2 30 8 10 12
"""
# Synthetic. The near stop would do for both students, but a bus has one seat.
SCHOOL = "2 2 2 1 6\n0 0\n10 0\n20 0\n9 0\n15 0\n"


@pytest.fixture
def solve(rahyab, tmp_path):
    def run(text, *options, status=0):
        (tmp_path / "in.txt").write_text(text)
        done = rahyab("instance", tmp_path / "in.txt", "-o", tmp_path / "out.sol",
                      "--iterations", 100, *options, status=status)
        return done.stderr if status else (tmp_path / "out.sol").read_text().splitlines()
    return run


@pytest.mark.parametrize("method", ["default", "exact", "annealing", "genetic", "hybrid-genetic",
                                    "firefly", "improved-firefly"])
def test_orders_that_cannot_share_a_floor_travel_apart(solve, method):
    lines = solve(LOADING, "--method", method, "--unload-in-order")
    assert lines[-1] == "Cost 80" and sum(line.startswith("Item") for line in lines) == 4


@pytest.mark.parametrize("method", ["default", "exact", "tabu"])
def test_seats_force_the_far_stop_open(solve, method):
    assert solve(SCHOOL, "--method", method)[-3:] == ["Student 1 1", "Student 2 2", "Cost 60"]


@pytest.mark.parametrize("text, options, words", [
    (LOADING.replace("3 2 30", "3 3 30"), [], "line 17"),
    (LOADING[:-16], [], "node 3"),
    (SCHOOL + "1 1\n", [], "after the last student"),
    (SCHOOL, ["--unload-in-order"], "no items"),
    (SCHOOL, ["--method", "firefly"], "tabu"),
    (LOADING, ["--method", "genetic", "--method-option", "cooling=0.5"], "crossover"),
])
def test_bad_input_is_named(solve, text, options, words):
    assert words in solve(text, *options, status=2)


@pytest.mark.parametrize("name, options", [
    ("loading/2l_cvrp1004.txt", []),
    ("loading/2l_cvrp1004.txt", ["--unload-in-order"]),
    ("school/inst60-5s20-200-c50-w10.xpress", []),
])
def test_public_instances_pass_the_checker(rahyab, shared, tmp_path, name, options):
    files = [shared / "instances" / name, tmp_path / "out.sol"]
    rahyab("instance", files[0], "-o", files[1], "--iterations", 3000, *options)
    subprocess.run([sys.executable, shared / "tools/check-instance", *files, *options], check=True)
