"""A workbook of synthetic bins on the sample town, as a Persian office keeps one."""
import csv

from osgeo import ogr

HEADINGS = ["ردیف", "کد", "نام", "طول جغرافیایی", "عرض جغرافیایی", "وزن"]
PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


def sample_bins(rahyab, folder):
    """The rows for HEADINGS."""
    rahyab("example", "bushehr-bins", "-o", folder)
    with open(folder / "bins.csv", encoding="utf-8-sig") as stream:
        return [[number, f"B{number:03}", f"مخزن {number}".translate(PERSIAN_DIGITS),
                 row["lon"], row["lat"], str(round(float(row["kg"]))).translate(PERSIAN_DIGITS)]
                for number, row in enumerate(csv.DictReader(stream), 1)]


def write_workbook(file, rows, headings=HEADINGS, title=None):
    """With a title above the headings, QGIS finds none and numbers the fields."""
    book = ogr.GetDriverByName("XLSX").CreateDataSource(str(file))
    sheet = book.CreateLayer("مخازن")
    names = [f"Field{place + 1}" for place in range(len(headings))] if title else headings
    for place, name in enumerate(names):
        is_counter = not title and isinstance(rows[0][place], int)
        sheet.CreateField(ogr.FieldDefn(name, ogr.OFTInteger if is_counter else ogr.OFTString))
    for row in [[title], headings, *rows] if title else rows:
        feature = ogr.Feature(sheet.GetLayerDefn())
        for place, value in enumerate(row):
            feature.SetField(place, str(value))
        sheet.CreateFeature(feature)
    return file
