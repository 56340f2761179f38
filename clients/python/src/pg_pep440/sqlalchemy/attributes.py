"""Listeners on each mapper that has one of our columns.

An object's attributes are kept as the server would return them, so that its identity is its row's.
"""

from functools import partial
from typing import Any

from sqlalchemy import event
from sqlalchemy.orm import InstanceState, Mapper

from pg_pep440.sqlalchemy.operands import holds, undecorated
from pg_pep440.sqlalchemy.types import ExtensionType, ValueType, spelled_alike


def _parse_on_set(type_: ValueType[Any], target: object, value: object, *rest: object) -> object:
    if isinstance(value, str) or (type_.as_text and isinstance(value, type_.kind.cls)):
        return type_.kind.check(value, type_.as_text)
    return value


def listen(mapper: Mapper[Any]) -> None:
    """Before it is configured, which is when it looks up how each type compares values."""
    types: dict[str, ValueType[Any]] = {}
    for key, column in mapper.columns.items():
        stored = undecorated(column.type)
        if isinstance(column.type, ValueType):
            types[key] = column.type
            on_set = partial(_parse_on_set, column.type)
            event.listen(getattr(mapper.class_, key), "set", on_set, retval=True)
        elif holds(stored, ExtensionType) and not isinstance(stored, ExtensionType):
            # An array does not ask the type of its items.
            vars(stored)["compare_values"] = spelled_alike

    def parse(state: InstanceState[Any], *rest: object) -> None:
        for key in types.keys() & state.dict.keys():
            state.dict[key] = types[key].as_loaded(state.dict[key])

    # The values of an UPDATE and of defaults, and all that SQLModel assigns, pass by "set".
    for name in ("refresh", "refresh_flush"):
        event.listen(mapper, name, parse, raw=True)
    for name in ("before_insert", "before_update"):
        event.listen(mapper, name, lambda mapper, conn, state: parse(state), raw=True)
