"""Plans the examples once for all tests, and reads a folder of results."""
import csv
import json
import math
import subprocess
import sys

EXAMPLES = ["bushehr-bins", "isfahan-streets", "isfahan-dairy", "tehran-appliances",
            "tehran-school"]
QUICK = ["--iterations", 300, "--threads", 1]


def read_csv(file):
    with open(file, encoding="utf-8-sig", newline="") as lines:
        return list(csv.DictReader(lines))


def metres_along(line):
    """On a sphere, which is within 0.5% of the ground."""
    def step(a, b):
        return 111_195 * math.hypot((a[0] - b[0]) * math.cos(math.radians(a[1])), a[1] - b[1])
    return sum(map(step, line, line[1:]))


class Plan:
    def __init__(self, folder, terminal=""):
        self.folder = folder
        self.terminal = terminal
        self.summary = json.loads((folder / "summary.json").read_text("utf-8"))

    def layer(self, name):
        """Each feature's fields, with its coordinates under `shape`."""
        features = json.loads((self.folder / f"{name}.geojson").read_text("utf-8"))["features"]
        return [{**feature["properties"], "shape": feature["geometry"]["coordinates"]}
                for feature in features]

    def check_streets(self, shared, extract):
        checked = subprocess.run([sys.executable, shared / "tools" / "check-streets", extract,
                                  self.folder / "routes.geojson"], capture_output=True, text=True)
        assert checked.returncode == 0, checked.stdout + checked.stderr


def solve(rahyab, scenario, formats="geojson"):
    folder = scenario.parent / "plan"
    return Plan(folder, rahyab("solve", scenario, "-o", folder, "--format", formats, *QUICK).stdout)


def once(make):
    """Keeps each plan for the whole run, whichever test file asks first."""
    plans = {}

    def kept(rahyab, tmp_path_factory, key):
        if key not in plans:
            plans[key] = make(rahyab, tmp_path_factory, key)
        return plans[key]
    return kept


@once
def planned_example(rahyab, tmp_path_factory, name):
    """The example on the sample town. Its inputs lie in the folder above the plan's."""
    folder = tmp_path_factory.mktemp(name)
    rahyab("example", name, "-o", folder)
    formats = "gpkg,geojson,shp,csv,kml,gpx" if name == "bushehr-bins" else "geojson"
    return solve(rahyab, folder / "scenario.toml", formats)


@once
def persian_example(rahyab, tmp_path_factory, name):
    """The same in Persian, on 20 December 2026, with a made-up plate and driver."""
    folder = tmp_path_factory.mktemp(name)
    rahyab("example", name, "-o", folder)
    text = (folder / "scenario.toml").read_text("utf-8").replace(
        "[[vehicles]]", '[[vehicles]]\nplate = "۱۲ ب ۳۴۵"\ndriver = "رانندهٔ نمونه"')
    date = 'date = "1405/09/29"'
    dated = (text.replace('day = "saturday"', date) if "[calendar]" in text
             else f"{text}[calendar]\n{date}")
    (folder / "scenario.toml").write_text(f'language = "fa"\n{dated}', "utf-8")
    return solve(rahyab, folder / "scenario.toml")


AWKWARD_NAMES = ["</script><img src=x onerror=console.error(1)>", "=1+1", "<!-- @SCRIPT@ & \"'",
                 "سطل کنار مدرسهٔ " + "گل‌سرخ " * 30]


@once
def awkward_plan(rahyab, tmp_path_factory, town):
    """A night shift with a break, clashing dimensions, hostile names and a bin in the sea."""
    folder = tmp_path_factory.mktemp("نتیجه")
    with open(folder / "bins.csv", "w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["id", "name", "lon", "lat", "litres", "کیلوگرم", "service_min"])
        for number, name in enumerate(AWKWARD_NAMES):
            rows.writerow([f"00{number}", name.strip(), 50.84 + 0.006 * number, 28.9125, 60, 5, 40])
        rows.writerow(["sea", "دریا", 50.80, 28.90, 60, 5, 0])
    (folder / "night.toml").write_text(f"""
        name = "<b>شب</b> @DATA@"
        network = {json.dumps(str(town / "town.osm"), ensure_ascii=False)}
        depots = [{{ id = "yard", at = [50.8385, 28.9234], unload_minutes = 5 }}]
        stops = {{ file = "bins.csv" }}
        [[vehicles]]
        id = "کامیون <1>/'a'"
        capacity = {{ litres = 130, "کیلوگرم" = 100 }}
        shift = ["23:00", "05:00"]
        flexible_start = false
        break = {{ minutes = 20, between = ["00:00", "01:00"] }}
        """, "utf-8")
    return solve(rahyab, folder / "night.toml", "gpkg,geojson,shp,csv,kml,gpx")
