"""Form fields that clean to a Version or a SpecifierSet."""

from collections.abc import Iterable
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.utils.choices import flatten_choices

from pg_pep440._values import SPECIFIER, VERSION, Kind


def validated_text(kind: Kind[Any], value: object) -> str:
    try:
        return kind.to_text(value)
    except ValueError as error:
        raise ValidationError("%(reason)s", code="invalid", params={"reason": error}) from error


def listed(kind: Kind[Any], keys: Iterable[Any], value: Any) -> Any:
    """The key of a choice that means the same as the value, or else the value."""
    parsed = kind.lenient(value)
    if not isinstance(parsed, kind.cls):
        return value
    same = [key for key in keys if isinstance(k := kind.lenient(key), kind.cls) and k == parsed]
    return min(same, key=lambda key: str(key) != str(value), default=value)


class _Field(forms.CharField):
    kind: ClassVar[Kind[Any]]
    as_text = False

    def to_python(self, value: Any) -> Any:
        text = super().to_python(None if value is None else str(value))
        return self.kind.load(validated_text(self.kind, text), self.as_text) if text else text

    def has_changed(self, initial: Any, data: Any) -> bool:
        """By spelling, since 1.0 equals 1.0.0."""
        try:
            before, after = (str(self.to_python(each) or "") for each in (initial, data))
        except ValidationError:
            return not self.disabled
        return not self.disabled and before != after


class VersionField(_Field):
    kind = VERSION

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("empty_value", None)
        super().__init__(**kwargs)


class SpecifierField(_Field):
    kind = SPECIFIER


class _ChoiceField(forms.TypedChoiceField):
    kind: ClassVar[Kind[Any]]

    def prepare_value(self, value: Any) -> Any:
        """A stored 1.0.0 selects the option 1.0."""
        choices: Any = self.choices
        return listed(self.kind, (key for key, _ in flatten_choices(choices)), value)

    def to_python(self, value: Any) -> Any:
        return super().to_python(self.prepare_value(value))


class VersionChoiceField(_ChoiceField):
    kind = VERSION


class SpecifierChoiceField(_ChoiceField):
    kind = SPECIFIER
