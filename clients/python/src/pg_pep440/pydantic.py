"""Pydantic: packaging's two classes, annotated so that they validate and serialize as strings."""

from copy import copy
from dataclasses import dataclass
from typing import Annotated, Any

from packaging import specifiers, version
from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import (
    PydanticCustomError,
    PydanticSerializationUnexpectedValue,
    SchemaSerializer,
    core_schema,
)

from pg_pep440._values import MAX_SPECIFIER, MAX_VERSION, SPECIFIER, VERSION, Kind

__all__ = ["SpecifierSet", "Version"]


def _as_class(cls: type, value: object) -> object:
    result = copy(value)
    result.__class__ = cls
    return result


def _self_serializing(cls: type) -> type:
    """serialize_as_any ignores annotations, and asks the class of each value."""

    def serialize(value: object, info: core_schema.SerializationInfo) -> object:
        return str(value) if info.mode_is_json() else _as_class(cls, value)

    as_string = core_schema.plain_serializer_function_ser_schema(serialize, info_arg=True)
    members = {
        "__slots__": (),
        "__module__": __name__,
        "__qualname__": f"_{cls.__name__}",
        "__pydantic_serializer__": SchemaSerializer(
            core_schema.any_schema(serialization=as_string)
        ),
    }
    return type(cls.__name__, (cls,), members)


# Pickles name these.
_Version = _self_serializing(version.Version)
_SpecifierSet = _self_serializing(specifiers.SpecifierSet)


@dataclass(frozen=True)
class _AsString:
    kind: Kind[Any]
    subclass: type
    limit: int
    example: str

    def _validate(self, value: object) -> object:
        try:
            checked = self.kind.check(value)
        except ValueError as error:
            raise PydanticCustomError(self.kind.name, "{reason}", {"reason": str(error)}) from None
        # A SpecifierSet keeps its prereleases setting.
        result = value if isinstance(value, self.kind.cls) else checked
        return _as_class(self.subclass, result) if type(result) is self.kind.cls else result

    def _serialize(self, value: object) -> str:
        """A table model of SQLModel keeps a str.  Refusing the rest lets a union try the others."""
        parsed = self.kind.lenient(value) if type(value) is str else value
        if not isinstance(parsed, self.kind.cls):
            raise PydanticSerializationUnexpectedValue(f"Expected `{self.kind.cls.__name__}`")
        return str(value)

    def __get_pydantic_core_schema__(
        self, source: object, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        # A Field's constraints come before this annotation, and only the handler applies them.
        return core_schema.no_info_before_validator_function(
            self._validate,
            handler(Any),
            serialization=core_schema.plain_serializer_function_ser_schema(self._serialize),
        )

    def __get_pydantic_json_schema__(
        self, schema: core_schema.CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {"type": "string", "maxLength": self.limit, "examples": [self.example]}


Version = Annotated[version.Version, _AsString(VERSION, _Version, MAX_VERSION, "1.10rc1")]
SpecifierSet = Annotated[
    specifiers.SpecifierSet, _AsString(SPECIFIER, _SpecifierSet, MAX_SPECIFIER, ">=1.4,<2")
]
