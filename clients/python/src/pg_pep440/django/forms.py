"""Form fields that clean to a Version or a SpecifierSet."""

from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError

from pg_pep440._values import SPECIFIER, VERSION, Kind


def validated_text(kind: Kind[Any], value: object) -> str:
    try:
        return kind.to_text(value)
    except ValueError as error:
        raise ValidationError("%(reason)s", code="invalid", params={"reason": error}) from error


class _Field(forms.CharField):
    kind: ClassVar[Kind[Any]]

    def to_python(self, value: Any) -> Any:
        text = super().to_python(None if value is None else str(value))
        return self.kind.from_text(validated_text(self.kind, text)) if text else text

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
