"""Pydantic: packaging's two classes, annotated so that they validate and serialize as strings."""

from dataclasses import dataclass
from typing import Annotated, Any

from packaging import specifiers, version
from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import PydanticCustomError, core_schema

from pg_pep440._values import MAX_SPECIFIER, MAX_VERSION, SPECIFIER, VERSION, Kind

__all__ = ["SpecifierSet", "Version"]


@dataclass(frozen=True)
class _AsString:
    kind: Kind[Any]
    limit: int
    example: str

    def _validate(self, value: object) -> object:
        try:
            checked = self.kind.check(value)
        except ValueError as error:
            raise PydanticCustomError(self.kind.name, "{reason}", {"reason": str(error)}) from None
        # A SpecifierSet keeps its prereleases setting.
        return value if isinstance(value, self.kind.cls) else checked

    def _serialize(self, value: object) -> object:
        """In a union, the values of the other members come here too."""
        return str(value) if isinstance(value, self.kind.cls) else value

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


Version = Annotated[version.Version, _AsString(VERSION, MAX_VERSION, "1.10rc1")]
SpecifierSet = Annotated[specifiers.SpecifierSet, _AsString(SPECIFIER, MAX_SPECIFIER, ">=1.4,<2")]
