"""Prints every class that the installed client's simulations and results can hold, with its fields, as JSON."""

from __future__ import annotations

import json
import typing
from typing import Any

import annotated_types
import pydantic
import tidy3d as td
from tidy3d.components.base import Tidy3dBaseModel
from tidy3d.components.data.data_array import DataArray

BOUNDS = {
    annotated_types.Gt: "gt",
    annotated_types.Ge: "ge",
    annotated_types.Lt: "lt",
    annotated_types.Le: "le",
}
OTHER_SOLVERS = (
    "tidy3d.components.eme",
    "tidy3d.components.tcad",
    "tidy3d.components.spice",
)
CARRIED = {
    "AnisotropicConductivity",
    "ChargeConductorMedium",
    "ChargeInsulatorMedium",
    "SemiconductorMedium",
}

classes: dict[str, Any] = {}
arrays: dict[str, list[str]] = {}


def choices(annotation: Any) -> set[str]:
    """The classes and fixed words that an annotation allows, at any depth of lists."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Literal:
        return {value for value in arguments if isinstance(value, str)}
    if origin is not None:
        return set().union(*map(choices, arguments[:1] if origin is typing.Annotated else arguments))
    if isinstance(annotation, type) and issubclass(annotation, DataArray):
        arrays[annotation.__name__] = list(annotation._dims)
    if isinstance(annotation, type) and issubclass(annotation, Tidy3dBaseModel):
        describe(annotation)
        return {annotation.__name__}
    return set()


def plain(value: Any) -> Any:
    """A default as a file spells it."""
    if isinstance(value, Tidy3dBaseModel):
        return json.loads(value.model_dump_json(), parse_constant=str)
    return json.loads(json.dumps(value), parse_constant=str)


def describe(model: type[Tidy3dBaseModel]) -> None:
    if model.__name__ in classes or model.__name__ in CARRIED:
        return
    fields = classes[model.__name__] = {}
    for name, field in model.model_fields.items():
        if name in ("type", "attrs"):
            continue
        limits = [(BOUNDS[type(item)], item) for item in field.metadata if type(item) in BOUNDS]
        fields[name] = {
            "choices": sorted(choices(field.annotation)),
            "bounds": {key: getattr(item, key) for key, item in limits},
            **({} if field.is_required() else {"default": plain(field.get_default(call_default_factory=True))}),
        }


def belongs_elsewhere(value: Any) -> bool:
    is_model = isinstance(value, type) and issubclass(value, pydantic.BaseModel)
    return is_model and value.__module__.startswith(OTHER_SOLVERS)


for root in (td.SimulationData, td.ModeSimulationData):
    describe(root)
elsewhere = [
    name
    for name, value in vars(td).items()
    if belongs_elsewhere(value) and name.endswith(("Simulation", "Monitor", "Data", "Source", "Mesher", "BC"))
]
print(json.dumps({"classes": classes, "arrays": arrays, "elsewhere": elsewhere}))
