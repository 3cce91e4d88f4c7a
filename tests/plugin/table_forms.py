"""One small table of bins, saved in each of the ways that people and their programs save it."""
import csv
import io
import json
import zipfile
from xml.sax.saxutils import escape

from osgeo import ogr, osr

ogr.UseExceptions()

HEADER = ["id", "lon", "lat", "kg", "open", "close", "name"]
PERSIAN_HEADER = ["شناسه", "طول جغرافيايي", "عرض جغرافیایی", "وزن", "ساعت شروع", "ساعت پایان",
                  "نام"]
# Every letter of the names is in Windows-1256.
BINS = [["007", 50.8412, 28.9191, 120.5, "06:30", "09:00", "مرکز شهر"],
        ["7", 50.8455, 28.9133, 1250.25, "13:30", "14:00", "پارک دانشجو"],
        ["0100", 50.8571, 28.9102, 80.0, "07:15", "12:00", "بازار"],
        ["12", 50.8483, 28.9214, 950.75, "08:00", "08:30", "مدرسه"]]
UTM = 32639


def text(rows, separator=",", line_end="\n"):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator=line_end).writerows(rows)
    return stream.getvalue()


def respelled(change, columns):
    return [[change(cell) if index in columns else cell for index, cell in enumerate(row)]
            for row in BINS]


def digits(zero, decimal_mark):
    letters = {ord("0") + digit: ord(zero) + digit for digit in range(10)}
    return respelled(lambda cell: str(cell).translate({**letters, ord("."): decimal_mark}),
                     range(1, 6))


def times(change):
    return respelled(lambda cell: change(*map(int, cell.split(":"))), (4, 5))


def day_share(hour, minute):
    return (hour * 60 + minute) / 1440


def crs(epsg):
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def projected(epsg=UTM):
    transform = osr.CoordinateTransformation(crs(4326), crs(epsg))
    return [[row[0], *transform.TransformPoint(row[1], row[2])[:2], *row[3:]] for row in BINS]


def write_text(name, rows, encoding="utf-8", **layout):
    def write(folder):
        (folder / name).write_bytes(text(rows, **layout).encode(encoding))
        return folder / name
    return write


def write_xlsx(folder, rows=BINS):
    """As Excel stores it: a title, gaps, and times as shares of a day in a time format."""
    def cell(place, value):
        if not isinstance(value, str):
            return f'<c r="{place}"><v>{value!r}</v></c>'
        if ":" in value:
            return f'<c r="{place}" s="1"><v>{day_share(*map(int, value.split(":")))!r}</v></c>'
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'

    lines = {2: ["Bins of district 3"], 4: HEADER, **dict(zip((5, 6, 8, 9), rows))}
    sheet = "".join(
        f'<row r="{number}">'
        + "".join(cell(f"{column}{number}", value) for column, value in zip("BCDEFGH", row))
        + "</row>" for number, row in lines.items())
    schemas = "http://schemas.openxmlformats.org"
    main = f'xmlns="{schemas}/spreadsheetml/2006/main"'
    links = f"{schemas}/officeDocument/2006/relationships"
    parts = {
        "[Content_Types].xml":
            f'<Types xmlns="{schemas}/package/2006/content-types"><Override '
            'PartName="/xl/worksheets/sheet1.xml" ContentType="application/vnd.openxmlformats-'
            'officedocument.spreadsheetml.worksheet+xml"/></Types>',
        "xl/workbook.xml": f'<workbook {main} xmlns:r="{links}"><sheets>'
                           '<sheet name="Bins" sheetId="1" r:id="rId1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels":
            f'<Relationships xmlns="{schemas}/package/2006/relationships"><Relationship Id="rId1" '
            f'Type="{links}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
        "xl/styles.xml": f'<styleSheet {main}><cellXfs count="2"><xf numFmtId="0"/>'
                         '<xf numFmtId="20"/></cellXfs></styleSheet>',
        "xl/worksheets/sheet1.xml": f"<worksheet {main}><sheetData>{sheet}</sheetData></worksheet>",
    }
    with zipfile.ZipFile(folder / "bins.xlsx", "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return folder / "bins.xlsx"


def write_layer(name, driver, epsg=4326, wkt="POINT ({} {})", options=(), stated=True):
    """Without `wkt`, the coordinates go into columns."""
    def write(folder):
        dataset = ogr.GetDriverByName(driver).CreateDataSource(str(folder / name))
        shape = ogr.wkbNone
        if wkt:
            shape = ogr.CreateGeometryFromWkt(wkt.format(0, 0)).GetGeometryType()
        layer = dataset.CreateLayer("bins", crs(epsg) if stated else None, shape, list(options))
        clock = ogr.OFTTime if driver == "ODS" else ogr.OFTString
        kinds = [ogr.OFTString, ogr.OFTReal, ogr.OFTReal, ogr.OFTReal, clock, clock, ogr.OFTString]
        columns = [0, 3, 4, 5, 6] if wkt else range(7)
        for column in columns:
            layer.CreateField(ogr.FieldDefn(HEADER[column].upper(), kinds[column]))
        for row in projected(epsg):
            feature = ogr.Feature(layer.GetLayerDefn())
            for index, column in enumerate(columns):
                feature.SetField(index, row[column])
            if wkt:
                feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt.format(*row[1:3])))
            layer.CreateFeature(feature)
        return folder / name
    return write


def write_old_shapefile(folder):
    """Windows-1256 with no .cpg, under a header that claims Latin-1."""
    file = write_layer("bins.shp", "ESRI Shapefile", options=["ENCODING=CP1256"])(folder)
    file.with_suffix(".cpg").unlink()
    table = bytearray(file.with_suffix(".dbf").read_bytes())
    table[29] = 87
    file.with_suffix(".dbf").write_bytes(table)
    return file


def write_zip(folder):
    write_layer("bins.shp", "ESRI Shapefile", UTM, options=["ENCODING=UTF-8"])(folder)
    parts = list(folder.glob("bins.*"))
    with zipfile.ZipFile(folder / "سطل‌ها.zip", "w") as archive:
        for part in parts:
            archive.write(part, f"export/{part.name}")
            archive.writestr(f"__MACOSX/export/._{part.name}", "")
    return folder / "سطل‌ها.zip"


def write_geojson(folder):
    features = [{"type": "Feature", "id": row[0], "properties": dict(zip(HEADER[3:], row[3:])),
                 "geometry": {"type": "Point", "coordinates": row[1:3]}} for row in BINS]
    file = folder / "bins.geojson"
    file.write_text(json.dumps({"type": "FeatureCollection", "features": features}), "utf-8-sig")
    return file


def csv_of(rows, header=HEADER, **options):
    return write_text("bins.csv", [header, *rows], **options)


CLEAN = csv_of(BINS)
FORMS = {
    "byte-order mark": csv_of(BINS, encoding="utf-8-sig", line_end="\r\n"),
    "UTF-16 with tabs": write_text("bins.txt", [HEADER, *BINS], "utf-16", separator="\t"),
    "UTF-16 without a mark": csv_of(BINS, encoding="utf-16-be"),
    "Windows-1256": csv_of(BINS, [name.replace("ی", "ي") for name in PERSIAN_HEADER],
                           encoding="cp1256"),
    "TSV": write_text("bins.TSV", [HEADER, *BINS], separator="\t", line_end="\r"),
    "decimal commas": csv_of(digits("0", ","), separator=";"),
    "quoted decimal commas": csv_of(digits("0", ",")),
    "Persian digits": csv_of(digits("۰", "٫"), PERSIAN_HEADER),
    "Arabic digits": csv_of(digits("٠", "٫")),
    "title and empty rows": write_text("bins.csv", [
        ["Bins, district 3"], ["Name", "Week 12"], [], HEADER, *BINS[:2], [""] * 7, [" "],
        *BINS[2:], []]),
    "padded headings": csv_of(BINS, [" ID", "Longitude ", " LATITUDE", "Weight (kg)", "Open",
                                     "Close", "Name"]),
    "x and y reversed": csv_of([row[::-1] for row in BINS], ["name", "close", "open", "kg", "Y",
                                                             "X", "id"]),
    "times with seconds": csv_of(times(lambda hour, minute: f"{hour}:{minute:02}:00")),
    "AM and PM": csv_of(times(lambda hour, minute:
                              f"{(hour - 1) % 12 + 1}:{minute:02} {'AP'[hour // 12]}M")),
    "time values": csv_of(times(lambda hour, minute: round(day_share(hour, minute), 9))),
    "WKT column": csv_of([[row[0], f"Point ({row[1]} {row[2]})", *row[3:]] for row in BINS],
                         ["id", "wkt_geom", *HEADER[3:]]),
    "XLSX": write_xlsx,
    "ODS": write_layer("bins.ods", "ODS", wkt=None),
    "GeoJSON with its own ids": write_geojson,
    "multipart 3D in UTM": write_layer("bins.gpkg", "GPKG", UTM, "MULTIPOINT Z (({} {} 12))"),
    "web Mercator": write_layer("bins.geojson", "GeoJSON", 3857),
    "Shapefile in Windows-1256": write_old_shapefile,
    "zipped Shapefile": write_zip,
}
