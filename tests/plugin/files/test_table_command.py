"""`rahyab table`: the headings that it names, and the layer that it saves."""
import json

TABLE = """مخازن منطقه ۲
ردیف,کد,نام,طول جغرافیایی,عرض جغرافیایی,وزن زباله (تن)
1,007,مخزن یک,۵۰٫۸۴,۲۸٫۹۱,0.2
2,7,,,,0.3
"""


def test_it_names_the_heading_of_each_column_that_is_asked_for(rahyab, tmp_path):
    (tmp_path / "bins.csv").write_text(TABLE, "utf-8")
    asked = [f"--find={name}" for name in ("id", "name", "kg", "open")]
    answer = json.loads(rahyab("table", tmp_path / "bins.csv", *asked).stdout)
    assert (answer["rows"], answer["headings"]) == (2, TABLE.splitlines()[1].split(","))
    assert answer["columns"] == {"id": "کد", "name": "نام", "kg": "وزن زباله (تن)",
                                 "lon": "طول جغرافیایی", "lat": "عرض جغرافیایی"}


def test_it_saves_every_row_with_its_own_cells(rahyab, tmp_path):
    (tmp_path / "bins.csv").write_text(TABLE, "utf-8")
    rahyab("table", tmp_path / "bins.csv", "-o", tmp_path / "bins.geojson")
    first, second = json.loads((tmp_path / "bins.geojson").read_text("utf-8"))["features"]
    assert first["geometry"]["coordinates"] == [50.84, 28.91] and second["geometry"] is None
    assert first["properties"] == {"ردیف": "1", "کد": "007", "نام": "مخزن یک",
                                   "وزن زباله (تن)": "0.2"}


def test_a_wrong_position_is_refused_by_its_row(rahyab, tmp_path):
    (tmp_path / "bins.csv").write_text(TABLE.replace("۲۸٫۹۱", "128.91"), "utf-8")
    assert "row 3" in rahyab.refuses("table", tmp_path / "bins.csv", "-o", tmp_path / "bins.gpkg")
    assert not (tmp_path / "bins.gpkg").exists()
