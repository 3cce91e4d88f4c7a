"""The layers that a user fills in: their fields, forms and looks."""
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Dict, List, Optional

from qgis.core import (QgsCategorizedSymbolRenderer, QgsCoordinateTransformContext, QgsDefaultValue,
                       QgsEditorWidgetSetup, QgsFeatureRenderer, QgsFieldConstraints, QgsFillSymbol,
                       QgsLineSymbol, QgsMarkerLineSymbolLayer, QgsMarkerSymbol,
                       QgsProcessingException, QgsProject, QgsRendererCategory,
                       QgsSingleSymbolRenderer, QgsVectorFileWriter, QgsVectorLayer)

from ..loading import layer_with_role
from ..translation import tr

_CLOCK = r"\\d{1,2}:\\d\\d"
_Constraint = QgsFieldConstraints.Constraint


@dataclass
class Column:
    name: str
    title: str
    kind: str = "string"
    default: str = ""  # An expression.
    values: Dict[str, str] = field(default_factory=dict)  # The program's words and the user's.
    pattern: str = ""
    required: bool = False


@dataclass
class Form:
    role: str  # The parameter that takes it.
    title: str
    shape: str
    columns: List[Column]
    renderer: Optional[Callable[[], QgsFeatureRenderer]] = None

    @property
    def layer(self) -> str:
        return self.role.lower()


def _site_kinds() -> Dict[str, str]:
    return {"depot": tr("Depot"), "disposal": tr("Disposal site")}


def _sites_renderer() -> QgsFeatureRenderer:
    shapes = {"depot": "square", "disposal": "triangle"}
    look = {"color": "#202124", "size": "4", "outline_color": "white"}
    return QgsCategorizedSymbolRenderer("kind", [
        QgsRendererCategory(kind, QgsMarkerSymbol.createSimple({"name": shapes[kind], **look}),
                            title)
        for kind, title in _site_kinds().items()])


def _closures_renderer() -> QgsFeatureRenderer:
    """A dark bar with a no-entry sign, which no vehicle's colour can be taken for."""
    sign = QgsMarkerSymbol.createSimple({"color": "#d7191c", "size": "4", "outline_color": "white"})
    bar = QgsMarkerSymbol.createSimple({"name": "line", "angle": "90", "size": "2",
                                        "outline_color": "white", "outline_width": "0.7"})
    sign.appendSymbolLayer(bar.symbolLayer(0).clone())
    middle = QgsMarkerLineSymbolLayer.create({"placement": "centralpoint", "rotate": "0"})
    middle.setSubSymbol(sign)
    symbol = QgsLineSymbol.createSimple({"color": "#202124", "width": "1.3", "capstyle": "flat"})
    symbol.appendSymbolLayer(middle)
    return QgsSingleSymbolRenderer(symbol)


def _territories_renderer() -> QgsFeatureRenderer:
    return QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(
        {"color": "95,99,104,25", "outline_color": "#5f6368", "outline_style": "dash"}))


def sites() -> Form:
    return Form("SITES", tr("Depots and disposal sites"), "Point", [
        Column("id", tr("Short name"), required=True),
        Column("kind", tr("Kind"), default="'depot'", values=_site_kinds(), required=True),
        Column("name", tr("Full name")),
        Column("open", tr("Opens at"), pattern=_CLOCK),
        Column("close", tr("Closes at"), pattern=_CLOCK),
        Column("unload_minutes", tr("Minutes to unload"), "double"),
        Column("reload_minutes", tr("Minutes to reload"), "double"),
        Column("takes", tr("Takes only these loads"))], _sites_renderer)


def fleet() -> Form:
    profiles = {"truck": tr("Truck"), "car": tr("Car or van"), "bus": tr("Bus")}
    return Form("FLEET", tr("Fleet"), "None", [
        Column("id", tr("Short name"), required=True),
        Column("count", tr("How many (empty: one)"), "integer"),
        Column("plate", tr("Plate")),
        Column("driver", tr("Driver")),
        Column("capacity_kg", tr("Capacity of a vehicle (kg)"), "double"),
        Column("capacity_m3", tr("Capacity (m³)"), "double"),
        Column("capacity_seats", tr("Seats in a bus"), "integer"),
        Column("shift", tr("Shift"), default="'06:00-14:00'", pattern=f"{_CLOCK} *- *{_CLOCK}"),
        Column("depot", tr("Depot, if there are several")),
        Column("profile", tr("Kind of vehicle"), values=profiles),
        Column("break_minutes", tr("Break (minutes)"), "double"),
        Column("break_between", tr("The break starts between"), pattern=f"{_CLOCK} *- *{_CLOCK}"),
        Column("max_trips", tr("Most trips for each vehicle"), "integer"),
        Column("weight_t", tr("Vehicle weight, for street limits (t)"), "double"),
        Column("height_m", tr("Vehicle height, for street limits (m)"), "double"),
        Column("width_m", tr("Vehicle width, for street limits (m)"), "double"),
        Column("fixed_cost", tr("Cost of using a vehicle for the day"), "double", "100"),
        Column("cost_per_km", tr("Cost per kilometre"), "double", "1"),
        Column("cost_per_hour", tr("Cost per hour"), "double")])


def closures() -> Form:
    return Form("CLOSURES", tr("Closed streets"), "LineString", [
        Column("name", tr("Street")),
        Column("closed", tr("Closed"), "integer", "1", {"1": tr("Yes"), "0": tr("No")}),
        Column("hours", tr("Only at these hours, such as 07:00-09:00")),
        Column("profile", tr("Only for"), values={"truck": tr("Truck"), "bus": tr("Bus")}),
        Column("kmh", tr("Speed, if it is not closed (km/h)"), "double")], _closures_renderer)


def territories() -> Form:
    return Form("TERRITORIES", tr("Territories"), "MultiPolygon", [
        Column("vehicle", tr("Vehicle"), required=True),
        Column("penalty", tr("Cost of a stop served by another (empty: never)"), "double")],
        _territories_renderer)


def all_forms() -> List[Form]:
    """A form comes after those whose rows it offers."""
    return [sites(), fleet(), closures(), territories()]


def create(form: Form, file: Path) -> None:
    """Adds the empty layer to a GeoPackage, which need not exist."""
    fields = "".join(f"&field={column.name}:{column.kind}" for column in form.columns)
    blank = QgsVectorLayer(f"{form.shape}?crs=EPSG:4326{fields}", form.layer, "memory")
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.layerName = form.layer
    if file.exists():
        options.actionOnExistingFile = (
            QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer)
    status, message, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
        blank, str(file), QgsCoordinateTransformContext(), options)
    if status != QgsVectorFileWriter.WriterError.NoError:
        raise QgsProcessingException(message)


def _widget(column: Column) -> QgsEditorWidgetSetup:
    if column.values:
        words = [{title: word} for word, title in column.values.items()]
        return QgsEditorWidgetSetup("ValueMap", {"map": words})
    role, rows = {"depot": ("SITES", "\"kind\" = 'depot'"),
                  "vehicle": ("FLEET", "")}.get(column.name, ("", ""))
    listed = layer_with_role(QgsProject.instance(), role) if role else None
    if listed is None:
        return QgsEditorWidgetSetup("TextEdit", {})
    return QgsEditorWidgetSetup("ValueRelation", {
        "Layer": listed.id(), "LayerName": listed.name(), "LayerSource": listed.publicSource(),
        "LayerProviderName": "ogr", "Key": "id", "Value": "id", "FilterExpression": rows,
        "AllowNull": not column.required})


def dress(form: Form, layer: QgsVectorLayer) -> None:
    """Gives a new layer its form and look, and saves them in its file."""
    key = layer.fields().lookupField("fid")
    layer.setEditorWidgetSetup(key, QgsEditorWidgetSetup("Hidden", {}))
    for column in form.columns:
        index = layer.fields().lookupField(column.name)
        layer.setFieldAlias(index, column.title)
        layer.setEditorWidgetSetup(index, _widget(column))
        layer.setDefaultValueDefinition(index, QgsDefaultValue(column.default))
        if column.required:
            layer.setFieldConstraint(index, _Constraint.ConstraintNotNull)
        if column.name == "id":
            layer.setFieldConstraint(index, _Constraint.ConstraintUnique)
        if column.pattern:
            example = "06:00-14:00" if "-" in column.pattern else "06:00"
            layer.setConstraintExpression(
                index, f"coalesce(\"{column.name}\", '') ~ '(*UCP)^({column.pattern})?$'",
                tr("Write it like {example}").format(example=example))
    if form.renderer is not None:
        layer.setRenderer(form.renderer())
    layer.saveStyleToDatabase(form.layer, "", True, "")
