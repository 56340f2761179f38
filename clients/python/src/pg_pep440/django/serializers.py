"""Versions and specifiers as literals in a migration."""

from django.db.migrations.serializer import BaseSerializer, Serializer
from django.db.migrations.writer import MigrationWriter
from packaging.specifiers import SpecifierSet
from packaging.version import Version

from pg_pep440._values import SPECIFIER


class _VersionSerializer(BaseSerializer):
    def serialize(self) -> tuple[str, set[str]]:
        return f"packaging.version.Version({str(self.value)!r})", {"import packaging.version"}


class _SpecifierSerializer(BaseSerializer):
    def serialize(self) -> tuple[str, set[str]]:
        text, setting = str(self.value), self.value.prereleases
        more = f", prereleases={setting}" * (setting != SPECIFIER.from_text(text).prereleases)
        call = f"packaging.specifiers.SpecifierSet({text!r}{more})"
        return call, {"import packaging.specifiers"}


MigrationWriter.register_serializer(Version, _VersionSerializer)

# The first serializer that fits is used, and a SpecifierSet is iterable.  So it goes before the
# others, which keep their order.
_others = dict(Serializer._registry)  # type: ignore[attr-defined]
MigrationWriter.register_serializer(SpecifierSet, _SpecifierSerializer)
for _cls, _serializer in _others.items():
    MigrationWriter.unregister_serializer(_cls)
    MigrationWriter.register_serializer(_cls, _serializer)
