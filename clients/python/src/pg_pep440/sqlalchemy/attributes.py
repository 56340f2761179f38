"""The places where SQLAlchemy compares values itself, in Python.

An object's attributes are kept as the server would return them, so that its identity is its
row's.  A condition that Python could answer otherwise is left to the server.
"""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from packaging.version import Version
from sqlalchemy import BinaryExpression, BindParameter, Engine, Insert, Null, event
from sqlalchemy.orm import InstanceState, Mapper, ORMExecuteState, Session
from sqlalchemy.sql import visitors
from sqlalchemy.types import TypeEngine

from pg_pep440.sqlalchemy.keys import Pep440SortKey
from pg_pep440.sqlalchemy.operands import holds
from pg_pep440.sqlalchemy.types import ExtensionType, Pep440, ValueType

_Types = dict[str, ValueType[Any]]


def _value_types(columns: Iterable[tuple[str, Any]]) -> _Types:
    return {key: column.type for key, column in columns if isinstance(column.type, ValueType)}


def _parsed(types: _Types, values: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the values that have one of the types."""
    return {
        key: type_.kind.lenient(values[key], type_.as_text)
        for key, type_ in types.items()
        if key in values
    }


def _parse_on_set(type_: ValueType[Any], target: object, value: object, *rest: object) -> object:
    if isinstance(value, str) or (type_.as_text and isinstance(value, type_.kind.cls)):
        return type_.kind.check(value, type_.as_text)
    return value


@event.listens_for(Mapper, "mapper_configured")
def _parse_attributes(mapper: Mapper[Any], cls: type) -> None:
    types = _value_types(mapper.columns.items())
    if not types:
        return
    for key, type_ in types.items():
        event.listen(getattr(cls, key), "set", partial(_parse_on_set, type_), retval=True)

    def parse(state: InstanceState[Any], *rest: object) -> None:
        state.dict.update(_parsed(types, state.dict))

    # The values of an UPDATE and of defaults, and all that SQLModel assigns, pass by "set".
    for name in ("refresh", "refresh_flush"):
        event.listen(mapper, name, parse, raw=True)
    for name in ("before_insert", "before_update"):
        event.listen(mapper, name, lambda mapper, conn, state: parse(state), raw=True)


@event.listens_for(Engine, "before_execute", retval=True)
def _parse_inserted_keys(
    conn: object, statement: Any, rows: list[Any], row: object, options: object
) -> tuple[Any, list[Any], object]:
    """For sort_by_parameter_order, the keys that come back are looked up among those sent."""
    if rows and isinstance(statement, Insert) and statement._sort_by_parameter_order:
        types = _value_types(statement.table.columns.items())
        keys = {key: type_ for key, type_ in types.items() if statement.table.c[key].primary_key}
        if keys:
            rows = [{**each, **_parsed(keys, each)} for each in rows]
    return statement, rows, row


def _is_ours(type_: TypeEngine[Any]) -> bool:
    return holds(type_, (ExtensionType, Pep440SortKey))


def _is_version(side: Any) -> bool:
    """Whether Python will see a Version or None here, or a list of them."""
    if isinstance(side, BindParameter):
        values = side.effective_value if side.expanding else [side.effective_value]
        return isinstance(values, list) and all(isinstance(each, Version) for each in values)
    return isinstance(side, Null) or (isinstance(side.type, Pep440) and not side.type.as_text)


def _python_may_differ(state: ORMExecuteState) -> bool:
    statement: Any = state.statement
    # Options and other listeners add criteria of their own.
    if statement._with_options or len(state.session.dispatch.do_orm_execute) > 1:
        return True
    return any(
        isinstance(each, BinaryExpression)
        and (_is_ours(each.left.type) or _is_ours(each.right.type))
        and not (_is_version(each.left) and _is_version(each.right))
        for criterion in statement._where_criteria
        for each in visitors.iterate(criterion)
    )


def _with_loaded_keys(mapper: Mapper[Any], session: Session, rows: list[Any]) -> list[Any]:
    """Rows for an update by primary key, with each key as the object in the session has it."""
    names = [mapper.get_property_by_column(column).key for column in mapper.primary_key]
    types = _value_types(zip(names, mapper.primary_key, strict=True))

    def meaning(key: Iterable[Any]) -> tuple[Any, ...]:
        pairs = zip(names, key, strict=True)
        return tuple(types[name].kind.lenient(v) if name in types else v for name, v in pairs)

    loaded = {
        meaning(key): dict(zip(names, key, strict=True))
        for cls, key, _ in session.identity_map.keys()  # noqa: SIM118
        if issubclass(mapper.class_, cls)
    }
    parsed = [{**row, **_parsed(types, row)} for row in rows]
    return [row | loaded.get(meaning(map(row.get, names)), {}) for row in parsed]


@event.listens_for(Session, "do_orm_execute")
def _synchronize(state: ORMExecuteState) -> Any:
    if not (state.is_update or state.is_delete):
        # In early releases of 2.0, any listener here makes an eager load inherit this, and fail.
        if state.local_execution_options.get("yield_per") and state.is_relationship_load:
            state.update_execution_options(yield_per=None)
        return None

    mapper = state.bind_mapper
    strategy = state.execution_options.get("synchronize_session", "auto")
    if mapper is None or strategy not in ("auto", "evaluate"):
        return None
    if not any(_is_ours(column.type) for column in mapper.columns):
        return None
    if not any(isinstance(each, mapper.class_) for each in state.session):
        return None

    if isinstance(state.parameters, list):
        if any(isinstance(column.type, ValueType) for column in mapper.primary_key):
            rows = _with_loaded_keys(mapper, state.session, state.parameters)
            return state.invoke_statement(params=rows)
    elif _python_may_differ(state):
        state.update_execution_options(synchronize_session="fetch")
    return None
