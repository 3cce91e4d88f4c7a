"""Writes a scenario file. Python has a reader for TOML but no writer."""
import json
from typing import Any, Dict

from .features import int_if_whole

# Each value is a plain one, a section, or a list of sections. None leaves a key out.
Section = Dict[str, Any]

FIRST_LINE = "# Written by the Rahyab plugin for QGIS, which replaces it on the next run here."


def _pairs(section: Section) -> Section:
    return {key: value for key, value in section.items() if value is not None}


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{k} = {_value(v)}" for k, v in _pairs(value).items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    # JSON's numbers, booleans and strings are TOML's too, but for this one control character.
    return json.dumps(int_if_whole(value), ensure_ascii=False).replace("\x7f", "\\u007f")


def _lines(section: Section) -> str:
    return "".join(f"{key} = {_value(value)}\n" for key, value in _pairs(section).items())


def to_toml(scenario: Section) -> str:
    top: Section = {}
    sections = ""
    for key, value in scenario.items():
        if isinstance(value, dict):
            sections += f"\n[{key}]\n{_lines(value)}" if _pairs(value) else ""
        elif isinstance(value, list) and all(isinstance(item, dict) for item in value):
            sections += "".join(f"\n[[{key}]]\n{_lines(item)}" for item in value)
        else:
            top[key] = value
    return (f"{FIRST_LINE}\n# To repeat the run: rahyab solve scenario.toml -o FOLDER\n\n"
            f"{_lines(top)}{sections}")
