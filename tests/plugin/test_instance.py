"""The `instance` command on VRPLIB and arc routing files."""
import math
import random
import signal
import subprocess
import sys

import pytest


def write_vrplib(path, customers, vehicles=None):
    """A seeded, synthetic instance; returns its points."""
    dice = random.Random(customers)
    points = [(dice.randrange(1000), dice.randrange(1000)) for _ in range(customers + 1)]
    lines = [f"DIMENSION : {customers + 1}", "CAPACITY : 10", "EDGE_WEIGHT_TYPE : EUC_2D"]
    lines += [f"VEHICLES : {vehicles}"] if vehicles else []
    lines += ["NODE_COORD_SECTION", *(f"{n} {x} {y}" for n, (x, y) in enumerate(points, 1))]
    lines += ["DEMAND_SECTION", "1 0", *(f"{n + 2} 1" for n in range(customers))]
    path.write_text("\n".join(lines))
    return points


def check_solution(path, points):
    *lines, cost = path.read_text().splitlines()
    routes = [[int(word) for word in line.split(":")[1].split()] for line in lines]
    assert sorted(sum(routes, [])) == list(range(1, len(points)))
    assert max(map(len, routes)) <= 10
    assert cost == "Cost " + str(sum(int(math.dist(points[a], points[b]) + 0.5) for route in routes
                                     for a, b in zip([0] + route, route + [0])))


@pytest.mark.parametrize("customers", [300, 2600], ids=["whole", "in parts"])
def test_a_seed_gives_the_same_valid_solution_on_two_threads(rahyab, tmp_path, customers):
    points = write_vrplib(tmp_path / "in.vrp", customers)
    for name in ("a.sol", "b.sol"):
        rahyab("instance", tmp_path / "in.vrp", "-o", tmp_path / name, "--iterations", 2000,
               "--threads", 2, "--seed", 3)
    check_solution(tmp_path / "a.sol", points)
    assert (tmp_path / "a.sol").read_text() == (tmp_path / "b.sol").read_text()


def test_ctrl_c_writes_the_best_solution_so_far(rahyab, tmp_path):
    points = write_vrplib(tmp_path / "in.vrp", 200)
    with subprocess.Popen([rahyab.path, "instance", tmp_path / "in.vrp", "-o", tmp_path / "a.sol",
                           "--time-limit", "3000", "--progress", "lines"],
                          stderr=subprocess.PIPE, text=True) as run:
        assert run.stderr.readline().startswith("progress: ")
        run.send_signal(signal.SIGINT)
        assert run.wait(timeout=120) == 0
    check_solution(tmp_path / "a.sol", points)


def test_too_small_a_fleet_is_a_warning_or_status_3(rahyab, tmp_path):
    write_vrplib(tmp_path / "in.vrp", 25, vehicles=2)
    command = ("instance", tmp_path / "in.vrp", "-o", tmp_path / "a.sol", "--iterations", 200)
    assert "5 of the customers" in rahyab(*command).stderr
    rahyab(*command, "--strict", status=3)


def test_a_file_of_no_known_kind_leaves_the_old_solution(rahyab, tmp_path):
    (tmp_path / "in.txt").write_text("id,lon,lat\n")
    (tmp_path / "a.sol").write_text("old")
    assert "in.txt" in rahyab.refuses("instance", tmp_path / "in.txt", "-o", tmp_path / "a.sol")
    assert (tmp_path / "a.sol").read_text() == "old"


@pytest.mark.parametrize("name, optimum", [("augerat/A-n32-k5.vrp", 784), ("carp/gdb1.dat", 316),
                                           ("vrptw/C101.vrp", 827.3)])
def test_small_public_instances_reach_their_published_optimum(rahyab, shared, tmp_path, name,
                                                              optimum):
    instance = shared / "instances" / name
    rahyab("instance", instance, "-o", tmp_path / "a.sol", "--iterations", 30000, "--threads", 1)
    checked = subprocess.run([sys.executable, shared / "tools/check-instance", instance,
                              tmp_path / "a.sol"], capture_output=True, text=True, check=True)
    assert float(checked.stdout) == pytest.approx(optimum)
