"""The model fields."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from functools import cached_property, partialmethod
from typing import TYPE_CHECKING, Any, ClassVar, Literal, overload

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils.choices import flatten_choices
from django.utils.encoding import force_str
from packaging.specifiers import SpecifierSet
from packaging.version import Version

from pg_pep440._elsewhere import VARCHAR_LENGTH, warn_once
from pg_pep440._values import SPECIFIER, VERSION, Kind
from pg_pep440.django import forms

# What an attribute takes, and what it gives.  Django's fields are generic in its stubs alone.
if TYPE_CHECKING:
    from django.db.models.expressions import Combinable
    from typing_extensions import TypeVar

    _Set = TypeVar("_Set", contravariant=True, default=Any)
    _Get = TypeVar("_Get", covariant=True, default=Any)
    _Version = Version | str | Combinable
    _Specifier = SpecifierSet | str | Combinable
    _Generic = models.Field
    _Bytes = models.BinaryField[bytes | memoryview | Combinable, bytes | memoryview]
else:
    _Set = _Get = Any
    _Bytes = models.BinaryField

    class _Generic(models.Field):
        def __class_getitem__(cls, parameters):
            return cls


def _public(path: str) -> str:
    """Migrations name the package, and so outlive a change to its modules."""
    return path.replace("pg_pep440.django.fields.", "pg_pep440.django.")


def stored_field(field: Any) -> Any:
    """A generated column has the type of its output."""
    return field.output_field if isinstance(field, models.GeneratedField) else field


def is_postgresql(connection: BaseDatabaseWrapper) -> bool:
    """For where the alternative is text, of which it warns."""
    if connection.vendor != "postgresql":
        warn_once(connection.vendor)
    return connection.vendor == "postgresql"


def _display(instance: models.Model, field: _Field) -> Any:
    value = field.value_from_object(instance)
    labels = dict(flatten_choices(field.choices or ()))
    return force_str(labels.get(forms.listed(field.kind, labels, value), value), strings_only=True)


class _Field(_Generic[_Set, _Get]):
    kind: ClassVar[Kind[Any]]
    as_text = False

    def __init__(self, *args: Any, as_text: bool = False, **kwargs: Any) -> None:
        from pg_pep440.django import hooks

        hooks.watch_values()
        self.as_text = as_text
        super().__init__(*args, **kwargs)
        if isinstance(self.choices, list):
            self.choices = list(map(self._with_text_key, self.choices))

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        for key in ("default", "db_default"):
            if isinstance(kwargs.get(key), self.kind.cls):
                kwargs[key] = str(kwargs[key])
        if self.as_text:
            kwargs["as_text"] = True
        return name, _public(path), args, kwargs

    @property
    def non_db_attrs(self) -> tuple[str, ...]:  # type: ignore[override]
        return (*super().non_db_attrs, "as_text")

    # In the database

    def db_type(self, connection: BaseDatabaseWrapper) -> str | None:
        """SQLite would take a type that it does not know for a number, and 1.10 for 1.1."""
        if is_postgresql(connection):
            return self.kind.name
        if self.kind is VERSION and connection.vendor != "sqlite":
            return models.CharField(max_length=VARCHAR_LENGTH).db_type(connection)
        return models.TextField().db_type(connection)

    def get_placeholder(self, value: Any, compiler: Any, connection: BaseDatabaseWrapper) -> str:
        """Without the cast, the server compares two literals as text."""
        if hasattr(value, "as_sql") or not is_postgresql(connection):
            return "%s"
        return f"%s::{self.kind.name}"

    def get_placeholder_sql(
        self, value: Any, compiler: Any, connection: BaseDatabaseWrapper
    ) -> Any:
        """What Django calls instead from 6.1."""
        if hasattr(value, "as_sql"):
            return compiler.compile(value)
        return self.get_placeholder(value, compiler, connection), (value,)

    def get_prep_value(self, value: Any) -> Any:
        value = super().get_prep_value(value)
        return None if value is None else forms.validated_text(self.kind, value)

    def pre_save(self, model_instance: models.Model, add: bool) -> Any:
        value = super().pre_save(model_instance, add)
        if self.as_text:
            value = self.kind.lenient(value, as_text=True)
            setattr(model_instance, self.attname, value)
        return value

    def from_db_value(self, value: Any, expression: Any, connection: BaseDatabaseWrapper) -> Any:
        if isinstance(value, str) and is_postgresql(connection) and value == "{":
            raise ValueError(
                f"to read this array of {self.kind.name}, register the types on the connection"
            )
        return None if value is None else self.kind.load(value, self.as_text)

    # In Python

    def to_python(self, value: Any) -> Any:
        text = self.get_prep_value(value)
        return None if text is None else self.kind.load(text, self.as_text)

    def value_to_string(self, obj: models.Model) -> Any:
        value = self.value_from_object(obj)
        return None if value is None else str(value)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        chosen = forms.VersionChoiceField if self.kind is VERSION else forms.SpecifierChoiceField
        field = super().formfield(*args, **{"choices_form_class": chosen, **kwargs})
        if isinstance(field, forms.VersionField | forms.SpecifierField):
            field.as_text = self.as_text
        return field

    # Choices keep their keys as text, which any serializer takes, and are found by meaning.

    def _with_text_key(self, choice: Any) -> Any:
        match choice:
            case (group, list(choices)):
                return group, list(map(self._with_text_key, choices))
            case (key, label) if (text := self.kind.lenient(key, as_text=True)) is not key:
                return (key if isinstance(key, str) and key == text else text), label
        return choice

    @property
    def flatchoices(self) -> list[Any]:
        """The admin looks a loaded value up in these."""
        choices: Iterable[Any] = flatten_choices(self.choices or ())
        return [(self.kind.lenient(key, self.as_text), label) for key, label in choices]

    def validate(self, value: Any, model_instance: models.Model | None) -> None:
        keys = (key for key, _ in flatten_choices(self.choices or ()))
        super().validate(forms.listed(self.kind, keys, value), model_instance)

    def contribute_to_class(
        self, cls: type[models.Model], name: str, private_only: bool = False
    ) -> None:
        method = f"get_{self.name or name}_display"
        if self.choices is not None and method not in vars(cls):
            setattr(cls, method, partialmethod(_display, field=self))
        super().contribute_to_class(cls, name, private_only)


def _by_version(validator: Any) -> Any:
    if not isinstance(validator, MinValueValidator | MaxValueValidator):
        return validator
    compare, changed = validator.compare, copy(validator)
    vars(changed)["compare"] = lambda value, limit: compare(*map(VERSION.check, (value, limit)))
    return changed


class VersionField(_Field[_Set, _Get]):
    """A pep440 column, whose values are Version, or with as_text a str in normal form."""

    description = "Python package version"
    empty_strings_allowed = False
    kind = VERSION

    if TYPE_CHECKING:
        _pyi_private_set_type: _Version
        _pyi_private_get_type: Version
        _pyi_lookup_exact_type: Version | str

        @overload
        def __init__(
            self: VersionField[_Version, Version],
            *args: Any,
            as_text: Literal[False] = False,
            null: Literal[False] = False,
            **kwargs: Any,
        ) -> None: ...
        @overload
        def __init__(
            self: VersionField[_Version | None, Version | None],
            *args: Any,
            as_text: Literal[False] = False,
            null: Literal[True],
            **kwargs: Any,
        ) -> None: ...
        @overload
        def __init__(
            self: VersionField[_Version, str],
            *args: Any,
            as_text: Literal[True],
            null: Literal[False] = False,
            **kwargs: Any,
        ) -> None: ...
        @overload
        def __init__(
            self: VersionField[_Version | None, str | None],
            *args: Any,
            as_text: Literal[True],
            null: Literal[True],
            **kwargs: Any,
        ) -> None: ...
        @overload
        def __init__(self: VersionField[Any, Any], *args: Any, **kwargs: Any) -> None: ...
        def __init__(self, *args: Any, **kwargs: Any) -> None: ...

    @cached_property
    def validators(self) -> list[Any]:
        return list(map(_by_version, super().validators))

    def get_prep_value(self, value: Any) -> Any:
        """Django looks for this among the keys that it has loaded."""
        text = super().get_prep_value(value)
        if text is None or self.as_text:
            return text
        return value if isinstance(value, Version) else Version(text)

    def get_db_prep_value(
        self, value: Any, connection: BaseDatabaseWrapper, prepared: bool = False
    ) -> Any:
        value = super().get_db_prep_value(value, connection, prepared)
        if not isinstance(value, str | Version):
            return value
        is_postgresql(connection)  # It warns.
        return forms.validated_text(VERSION, value)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": forms.VersionField, **kwargs})


class SpecifierField(_Field[_Set, _Get]):
    """A pep440_specifier column, whose values are SpecifierSet.  A blank one admits everything."""

    description = "Python version specifier"
    kind = SPECIFIER

    if TYPE_CHECKING:
        _pyi_private_set_type: _Specifier
        _pyi_private_get_type: SpecifierSet
        _pyi_lookup_exact_type: SpecifierSet | str

        @overload
        def __init__(
            self: SpecifierField[_Specifier, SpecifierSet],
            *args: Any,
            as_text: Literal[False] = False,
            null: Literal[False] = False,
            **kwargs: Any,
        ) -> None: ...
        @overload
        def __init__(
            self: SpecifierField[_Specifier | None, SpecifierSet | None],
            *args: Any,
            as_text: Literal[False] = False,
            null: Literal[True],
            **kwargs: Any,
        ) -> None: ...
        @overload
        def __init__(
            self: SpecifierField[_Specifier, str],
            *args: Any,
            as_text: Literal[True],
            null: Literal[False] = False,
            **kwargs: Any,
        ) -> None: ...
        @overload
        def __init__(
            self: SpecifierField[_Specifier | None, str | None],
            *args: Any,
            as_text: Literal[True],
            null: Literal[True],
            **kwargs: Any,
        ) -> None: ...
        @overload
        def __init__(self: SpecifierField[Any, Any], *args: Any, **kwargs: Any) -> None: ...
        def __init__(self, *args: Any, **kwargs: Any) -> None: ...

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        defaults = {"form_class": forms.SpecifierField, "empty_value": None if self.null else ""}
        return super().formfield(*args, **{**defaults, **kwargs})

    def save_form_data(self, instance: models.Model, data: Any) -> None:
        """A form shows NULL and the empty specifier alike, so it turns neither into the other."""
        if data or self.value_from_object(instance):
            super().save_form_data(instance, data)


class SortKeyField(_Bytes):
    """The result of SortKey, in either edition."""

    description = "Sort key of a Python package version"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        from pg_pep440.django import hooks

        hooks.watch_keys()
        super().__init__(*args, **kwargs)

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        return name, _public(path), args, kwargs
