"""Migration operations that install either edition."""

from typing import Any, ClassVar

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import ProjectState

from pg_pep440 import portable_sql
from pg_pep440.django.connections import look_again

# Without CASCADE, so it fails if an index or a column still needs a function.
_DROP_PORTABLE = """
DO $$
DECLARE
    home text := quote_ident(current_schema());
BEGIN
    IF to_regprocedure(home || '._pep440_edition()') IS NOT NULL THEN
        EXECUTE (
            SELECT 'DROP FUNCTION ' || string_agg(oid::regprocedure::text, ', ') FROM pg_proc
            WHERE pronamespace = home::regnamespace
              AND (starts_with(proname, '_pep440_') OR oid IN (
                  SELECT to_regprocedure(home || '.pep440_' || signature)
                  FROM unnest(ARRAY['sort_key(text)', 'is_valid(text)', 'normalize(text)',
                                    'normalize_name(text)', 'key_is_prerelease(bytea)',
                                    'key_matches(bytea, text)', 'specifier_is_valid(text)',
                                    'osv_key_ranges(jsonb)'])
                       AS signature)));
    END IF;
END $$
"""


class _Install(migrations.RunSQL):
    """It does nothing on another database."""

    edition: ClassVar[str]

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        if schema_editor.connection.vendor == "postgresql":
            super().database_forwards(app_label, schema_editor, from_state, to_state)
            look_again(schema_editor.connection.alias)

    def database_backwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        if schema_editor.connection.vendor == "postgresql":
            super().database_backwards(app_label, schema_editor, from_state, to_state)

    def deconstruct(self) -> Any:
        return type(self).__qualname__, [], {"hints": self.hints} if self.hints else {}

    def describe(self) -> str:
        return f"Install the pep440 {self.edition}"

    @property
    def migration_name_fragment(self) -> str:
        return "pep440_" + self.edition.split()[0]


class Pep440Extension(_Install):
    """CREATE EXTENSION, unless it is there already."""

    edition = "extension"

    def __init__(self, hints: dict[str, Any] | None = None) -> None:
        super().__init__(
            ["CREATE EXTENSION IF NOT EXISTS pep440"],
            ["DROP EXTENSION IF EXISTS pep440"],
            hints=hints,
        )


class Pep440Portable(_Install):
    """Load the portable edition into the first schema of search_path, or update it there."""

    edition = "portable edition"

    def __init__(self, hints: dict[str, Any] | None = None) -> None:
        super().__init__([portable_sql()], [_DROP_PORTABLE], hints=hints)
