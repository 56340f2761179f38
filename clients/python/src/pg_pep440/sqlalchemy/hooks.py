"""Every hook on one of SQLAlchemy's own classes.  Each is installed by the first use that needs it.

A session brings its objects up to date after an UPDATE or DELETE by running the condition and the
new values in Python, where a version may be text.  A cast would stop that for our own operators,
but not for those of a tuple or an array.  The public hooks see every query: do_orm_execute slows
them, and a wrapper of Session.execute takes the blame for their warnings.  So four private
methods are wrapped instead, which only an UPDATE or DELETE reaches.
"""

from collections.abc import Callable
from functools import cache
from typing import Any
from weakref import WeakSet

from packaging.specifiers import SpecifierSet
from packaging.version import Version
from sqlalchemy import BinaryExpression, BindParameter, Null, String, event, select, tuple_
from sqlalchemy.orm import Mapper, Session, bulk_persistence, evaluator
from sqlalchemy.sql import operators, visitors

from pg_pep440.sqlalchemy import attributes
from pg_pep440.sqlalchemy.keys import Pep440SortKey
from pg_pep440.sqlalchemy.operands import holds
from pg_pep440.sqlalchemy.types import ExtensionType, Pep440, ValueType

_KEYS_PER_QUERY = 1000

# The mapped classes that have one of our columns, and those that they inherit from.
_classes: WeakSet[type] = WeakSet()
_dialects: WeakSet[Any] = WeakSet()


def _is_ours(element: Any) -> bool:
    return holds(element.type, (ExtensionType, Pep440SortKey))


def _is_version_as_text(side: Any) -> bool:
    """A driver that has the types registered sends it, and the server compares its text."""
    is_text = isinstance(side, BindParameter) and isinstance(side.type, String)
    return is_text and isinstance(side.value, Version | SpecifierSet)


@cache
def watch_mappers() -> None:
    event.listen(Mapper, "before_mapper_configured", _on_mapper)


def _on_mapper(mapper: Mapper[Any], cls: type) -> None:
    if any(map(_is_ours, mapper.columns)):
        _watch_updates()
        _classes.update(each.class_ for each in mapper.iterate_to_root())
        attributes.listen(mapper)


def watch_statements(dialect: Any, prepare: Callable[[str, Any], str], mark: str = "") -> None:
    """Pass the SQL that a dialect or its class sends, if it has the mark, to prepare."""

    def wrap(theirs: Any, at: int) -> Any:
        def execute(*args: Any, **kwargs: Any) -> Any:
            sql = args[at] if len(args) > at else ""
            if mark in sql and not kwargs and hasattr(args[-1], "compiled"):
                args = (*args[:at], prepare(sql, args[-1]), *args[at + 1 :])
            return theirs(*args, **kwargs)

        return execute

    # The events of the same names would cost each statement more.
    if dialect not in _dialects:
        _dialects.add(dialect)
        for name in ("do_execute", "do_executemany", "do_execute_no_params"):
            setattr(
                dialect, name, wrap(getattr(dialect, name), 2 if isinstance(dialect, type) else 1)
            )


def _is_version(side: Any) -> bool:
    """Whether Python will see a Version or None here, or a list of them."""
    if isinstance(side, BindParameter):
        values = side.effective_value if side.expanding else [side.effective_value]
        return isinstance(values, list) and all(isinstance(each, Version) for each in values)
    return isinstance(side, Null) or (isinstance(side.type, Pep440) and not side.type.as_text)


def _is_by_version(cls: Any, mapper: Mapper[Any], statement: Any) -> bool:
    """Then the server names the few rows sooner than Python tries each object."""
    values = cls._get_resolved_values(mapper, statement) if statement.is_update else []
    if any(getattr(column, "primary_key", False) for column, _ in values):
        return False  # It would name them by their new keys, which no object has.
    return any(
        isinstance(each, BinaryExpression)
        and each.operator in (operators.eq, operators.in_op)
        and (_is_ours(each.left) or _is_ours(each.right))
        for each in visitors.iterate(statement.whereclause)
    )


def _with_loaded_keys(session: Session, mapper: Mapper[Any], rows: list[Any]) -> list[Any]:
    """Rows of an update by primary key, with each key as an object in the session would have it."""
    columns = {mapper.get_property_by_column(each).key: each for each in mapper.primary_key}
    types = {name: each.type for name, each in columns.items() if isinstance(each.type, ValueType)}
    if not types or not session.identity_map:
        return rows

    def meaning(row: Any) -> tuple[Any, ...]:
        return tuple(types[n].kind.lenient(row[n]) if n in types else row[n] for n in columns)

    def is_loaded(row: Any) -> bool:
        return mapper.identity_key_from_primary_key(tuple(map(row.get, columns))) in identities

    identities = session.identity_map
    rows = [{**row, **{n: types[n].as_loaded(row[n]) for n in types}} for row in rows]
    if not any(each.as_text for each in types.values()):
        return rows

    # As text, 1.9 is not 1.9.0, and only the server knows which it holds.
    missing = [meaning(row) for row in rows if not is_loaded(row)]
    stored: dict[tuple[Any, ...], dict[str, Any]] = {}
    query = select(*(each.label(name) for name, each in columns.items()))
    for start in range(0, len(missing), _KEYS_PER_QUERY):
        wanted = tuple_(*columns.values()).in_(missing[start : start + _KEYS_PER_QUERY])
        found = session.connection({"mapper": mapper}).execute(query.where(wanted))
        stored |= {meaning(row): dict(row) for row in found.mappings()}
    return [row | stored.get(meaning(row), {}) for row in rows]


@cache
def _watch_updates() -> None:
    # In SQLAlchemy 2.0, the two classes have no underscore.
    names = vars(bulk_persistence)
    dml = names.get("_BulkUDCompileState") or names["BulkUDCompileState"]
    update = names.get("_BulkORMUpdate") or names["BulkORMUpdate"]
    python: Any = evaluator._EvaluatorCompiler

    their_binary = python.visit_binary
    their_condition = dml._eval_condition_from_statement.__func__
    their_evaluate = dml._do_pre_synchronize_evaluate.__func__
    their_bulk = update._do_post_synchronize_bulk_evaluate.__func__

    def binary(self: Any, clause: BinaryExpression[Any]) -> Any:
        if self.target_cls not in _classes:
            return their_binary(self, clause)
        sides = clause.left, clause.right
        may_differ = any(map(_is_ours, sides)) and not all(map(_is_version, sides))
        if may_differ or any(map(_is_version_as_text, sides)):
            raise evaluator.UnevaluatableError("the server compares versions")
        return their_binary(self, clause)

    def condition(cls: Any, options: Any, statement: Any) -> Any:
        mapper = options._subject_mapper
        if mapper.class_ in _classes and _is_by_version(cls, mapper, statement):
            raise evaluator.UnevaluatableError("the server finds versions")
        return their_condition(cls, options, statement)

    def evaluate(cls: Any, *args: Any) -> Any:
        """An explicit "evaluate" falls back on "fetch", as "auto" does."""
        if args[-1]._subject_mapper.class_ in _classes:
            return cls._do_pre_synchronize_auto(*args)
        return their_evaluate(cls, *args)

    def bulk(cls: Any, session: Session, rows: Any, result: object, options: Any) -> Any:
        if options._subject_mapper.class_ in _classes:
            rows = _with_loaded_keys(session, options._subject_mapper, rows)
        return their_bulk(cls, session, rows, result, options)

    python.visit_binary = binary
    dml._eval_condition_from_statement = classmethod(condition)
    dml._do_pre_synchronize_evaluate = classmethod(evaluate)
    update._do_post_synchronize_bulk_evaluate = classmethod(bulk)
