"""Turns the program's messages about files and keys into messages about a dialog's fields.

Only what is the same in every language is looked for: paths, numbers, keys and TOML.
"""
import re
from pathlib import Path
from typing import Dict, List, Optional

from qgis.core import QgsProcessingAlgorithm

from .parameters import pickers_of
from .translation import tr

# The parameters behind each key or section that is not simply named after its parameter.
_PARAMETERS = {
    "depots": "DEPOT", "disposal_sites": "DISPOSAL", "count": "VEHICLES",
    "capacity": "CAPACITY_KG SEATS", "shift": "SHIFT_START SHIFT_END",
    "break": "BREAK_MIN BREAK_FROM BREAK_TO", "between": "BREAK_FROM BREAK_TO",
    "minutes": "BREAK_MIN", "unload_minutes": "UNLOAD_MIN", "reload_minutes": "RELOAD_MIN",
    "floor": "FLOOR_WIDTH_CM FLOOR_LENGTH_CM", "demand": "KG", "per_km": "KG_PER_KM",
    "spread": "LESS_PCT MORE_PCT", "overrides": "CLOSURES", "crs": "TABLE_CRS",
    "calendar": "DAY", "week": "DAY", "side": "KERB", "serve": "EACH_SIDE",
    "model": "FUEL_MODEL", "unload_in_order": "IN_ORDER",
}
_ISOLATES = "\u2066\u2067\u2068\u2069"


def _quoted(title: str) -> str:
    return tr("“{name}”").format(name=title)


class Wording:
    def __init__(self, algorithm: QgsProcessingAlgorithm, scratch: Path) -> None:
        self._algorithm = algorithm
        self._scratch = scratch
        self._files: Dict[str, str] = {}  # What the user calls each file that is handed on.
        self._parameters: Dict[str, str] = {}  # Which parameter it came from.
        self._last_layer = ""
        self._scenario = ""
        self._lines: List[Optional[str]] = []  # The fields that made each line of the scenario.

    def call_file(self, file: Path, title: str, parameter: str) -> None:
        for path in (str(file), file.as_posix().replace(f"{self._scratch.as_posix()}/", "")):
            self._files[path] = tr("The layer {layer}").format(layer=title)
            self._parameters[path] = parameter

    def call_scenario(self, name: str, text: str) -> None:
        self._scenario = name
        section, is_row = None, False
        for line in text.splitlines():
            key, _, value = line.strip("[]").partition(" = ")
            if line.startswith("["):
                section = self._fields(key)
                is_row = line.startswith("[[") and key.upper() in self._parameters.values()
            elif is_row and key == "id":  # The section is a row of a layer, and this names it.
                section = f"{section} {value}"
            self._lines.append(section if is_row else self._fields(key) or section)

    def reword(self, line: str) -> str:
        for path in sorted(self._files, key=len, reverse=True):
            if path in line:
                self._last_layer = self._parameters[path]
                line = line.replace(path, self._files[path])
        if self._scenario:
            line = self._without_place(line)
            line = re.sub(r"\[\[?([a-z_]+)\]\]?", self._field_or_same, line)
        elif not self._files:
            return line  # It is about a scenario that the user wrote.
        line = re.sub(r'columns = \{ (\w+) = .*? \}|--column "(\w+)=.*?"', self._picker, line)
        line = re.sub(r'\b(crs|demand|allow_no_position) = (?:\{.*?\}|".*?"|true)(?: \S+ --crs)?',
                      self._field_or_same, line)
        return re.sub(r"'?\b(max_snap_m)\b'?", self._field_or_same, line)

    def _without_place(self, line: str) -> str:
        """The fields stand in for "scenario.toml, line 7, in [stops]:", and for quoted keys."""
        place = re.search(rf"[{_ISOLATES}]?(?<![\w/\\]){re.escape(self._scenario)}([^:]*):", line)
        if place is None:
            return line
        number = re.search(r"\d+", place[1])
        fields = self._lines[int(number[0]) - 1] if number else None
        rest = re.sub(rf"['«][{_ISOLATES}]?([a-z_]+)[{_ISOLATES}]?['»]", self._field_or_same,
                      line[place.end():])
        rest = re.sub(r'\["(\S+)", "(\S+)"\]', r"\1–\2", rest)
        if fields and rest.strip(" " + _ISOLATES).startswith(fields):
            return line[:place.start()] + rest.lstrip()
        return f"{line[:place.start()]}{fields or tr('The settings')}:{rest}"

    def _fields(self, key: str) -> Optional[str]:
        names = _PARAMETERS.get(key, key.upper()).split()
        parameters = [self._algorithm.parameterDefinition(name) for name in names]
        return " / ".join(_quoted(one.description()) for one in parameters if one) or None

    def _field_or_same(self, found: "re.Match[str]") -> str:
        return self._fields(found[1]) or found[0]

    def _picker(self, found: "re.Match[str]") -> str:
        column = found[1] or found[2]
        for picker in pickers_of(self._algorithm, self._last_layer):
            if picker.defaultValue() == column:
                return _quoted(picker.description())
        return tr("a field named {column}").format(column=column)
