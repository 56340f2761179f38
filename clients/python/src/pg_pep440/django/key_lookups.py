"""Comparing a sort key with versions, or with the bytes of other keys."""

from typing import Any, ClassVar

from django.core.exceptions import EmptyResultSet, FieldError
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import (
    CharField,
    Field,
    Func,
    GeneratedField,
    Lookup,
    TextField,
    Value,
    lookups,
)
from django.db.models.expressions import BaseExpression, Col, ExpressionList
from django.db.models.functions import Cast
from django.db.models.sql import Query
from django.db.models.sql.compiler import SQLCompiler

from pg_pep440._values import VERSION, spelling
from pg_pep440.django.expressions import SortKey
from pg_pep440.django.fields import SortKeyField, VersionField, stored_field
from pg_pep440.django.forms import validated_text
from pg_pep440.django.lookups import need_several

# Above the key of each invalid version, and below that of each valid one.
_FLOOR = b"\x01"


def _field_of(expression: Any) -> Any:
    try:
        field = getattr(expression, "output_field", None)
    except FieldError:
        return None
    return stored_field(getattr(field, "target_field", field))


def _is_text(expression: Any) -> bool:
    return isinstance(_field_of(expression), CharField | TextField | VersionField)


class _Comparison(Lookup):
    """The right side stays as given until it is compiled: only then has an OuterRef a type."""

    # A bound must be valid, whereas an invalid version is found by its key as any other is.
    is_bound: ClassVar[bool] = True
    takes_several: ClassVar[bool] = False

    def get_prep_lookup(self) -> Any:
        if self.takes_several:
            need_several(self.rhs)
        self.rhs = super().get_prep_lookup()
        for each in self._operands():
            self._literal(each)
        return self.rhs

    def _operands(self) -> list[Any]:
        if isinstance(self.rhs, ExpressionList):
            return self.rhs.get_source_expressions()
        return list(self.rhs) if self.takes_several and self.rhs_is_direct_value() else [self.rhs]

    def _literal(self, operand: Any) -> Any:
        """The key of a literal version, or None for text that can have none.  Else the operand."""
        value = operand.value if isinstance(operand, Value) else operand
        if value is None or isinstance(value, bytes | bytearray | memoryview):
            return operand
        if hasattr(value, "resolve_expression"):
            return operand
        if self.is_bound or not isinstance(value, str):
            return SortKey(Value(validated_text(VERSION, value)))
        try:
            return SortKey(Value(spelling(value)))
        except ValueError:
            return None

    def _key(self, operand: Any, connection: BaseDatabaseWrapper) -> Any:
        key = self._literal(operand)
        if key is not operand or isinstance(operand, Value) or not _is_text(operand):
            return key
        text: Func = Cast(operand, TextField())
        if self.is_bound and connection.vendor == "postgresql":
            text = Func(text, function="pep440_normalize")
        return SortKey(text)

    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Any:
        operands = self._operands()
        if self.takes_several and len(operands) == 1 and operands[0] is self.rhs:
            return super().as_sql(compiler, connection)
        keys = [self._key(each, connection) for each in operands]
        if all(key is None for key in keys):
            raise EmptyResultSet

        converted = self.copy()
        converted.rhs = keys if self.takes_several else keys[0]
        sql, params = super(_Comparison, converted).as_sql(compiler, connection)
        if self.lookup_name in ("lt", "lte") and keys[0] is not operands[0]:
            floor, more = compiler.compile(lookups.GreaterThanOrEqual(self.lhs, _FLOOR))
            return f"({sql} AND {floor})", (*params, *more)
        return sql, params


@SortKeyField.register_lookup
class Exact(_Comparison, lookups.Exact):
    is_bound = False


@SortKeyField.register_lookup
class In(_Comparison, lookups.In):
    is_bound = False
    takes_several = True

    def process_rhs(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Any:
        sql, params = super().process_rhs(compiler, connection)
        if not (hasattr(self.rhs, "resolve_expression") and _is_text(self.rhs)):
            return sql, params
        key, _ = compiler.compile(SortKey(Cast(Func(template="spelling"), TextField())))
        return f"(WITH given (spelling) AS {sql} SELECT {key} FROM given)", params


@SortKeyField.register_lookup
class Range(_Comparison, lookups.Range):
    takes_several = True


@SortKeyField.register_lookup
class LessThan(_Comparison, lookups.LessThan):
    pass


@SortKeyField.register_lookup
class LessThanOrEqual(_Comparison, lookups.LessThanOrEqual):
    pass


@SortKeyField.register_lookup
class GreaterThan(_Comparison, lookups.GreaterThan):
    pass


@SortKeyField.register_lookup
class GreaterThanOrEqual(_Comparison, lookups.GreaterThanOrEqual):
    pass


# For each of Django's lookups, ours, and ours for the sides exchanged.
_OURS: dict[type, tuple[type[Lookup], type[Lookup] | None]] = {
    lookups.Exact: (Exact, Exact),
    lookups.In: (In, None),
    lookups.Range: (Range, None),
    lookups.LessThan: (LessThan, GreaterThan),
    lookups.LessThanOrEqual: (LessThanOrEqual, GreaterThanOrEqual),
    lookups.GreaterThan: (GreaterThan, LessThan),
    lookups.GreaterThanOrEqual: (GreaterThanOrEqual, LessThanOrEqual),
}
_MAY_BE_KEY = SortKeyField, GeneratedField


def _declares_key(expression: Any) -> bool:
    """Whether it or a part of it does.  To ask for output_field would resolve it, and may raise."""
    if not isinstance(expression, BaseExpression):
        return False
    field = vars(expression).get("output_field") or type(expression).output_field
    if isinstance(field, Field):
        return isinstance(stored_field(field), SortKeyField)
    if isinstance(expression, Query):
        return any(map(_declares_key, [*expression.select, *expression.annotation_select.values()]))
    return any(map(_declares_key, expression.get_source_expressions()))


def in_place_of(theirs: Any) -> Lookup | None:
    """Our lookup, if one of Django's has a key on one side."""
    lhs, rhs = theirs.lhs, theirs.rhs
    # The usual case, which every query pays for: another column, and a plain value.
    if (
        type(lhs) is Col
        and type(rhs) in (str, int)
        and not isinstance(lhs.output_field, _MAY_BE_KEY)
    ):
        return None
    ours, mirrored = _OURS.get(type(theirs), (None, None))
    if ours and _declares_key(lhs) and isinstance(_field_of(lhs), SortKeyField):
        several = isinstance(rhs, Value) and isinstance(rhs.value, list | tuple)
        return ours(lhs, rhs.value if several else rhs)
    if mirrored and _declares_key(rhs) and _is_text(lhs):
        return mirrored(rhs, lhs) if isinstance(_field_of(rhs), SortKeyField) else None
    return None


class _Pattern(Lookup):
    lookup_name = "pattern"

    def get_prep_lookup(self) -> Any:
        raise FieldError("a key has no text to search: use the field of its version")


for _name in ("contains", "startswith", "endswith", "regex"):
    SortKeyField.register_lookup(_Pattern, _name)
    SortKeyField.register_lookup(_Pattern, f"i{_name}")
SortKeyField.register_lookup(_Pattern, "iexact")
