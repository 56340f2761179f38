"""Registering the types on Django's connections, so that arrays come back as lists."""

from contextlib import suppress
from typing import Any

from django.db import connections
from django.db.backends.base.base import NO_DB_ALIAS, BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate
from django.dispatch import receiver

from pg_pep440._catalog import MissingExtensionError


def register(connection: BaseDatabaseWrapper) -> None:
    """Does nothing where the extension is absent."""
    if connection.vendor != "postgresql" or connection.alias == NO_DB_ALIAS:
        return
    connection.ensure_connection()
    with suppress(MissingExtensionError):
        if _is_psycopg3(connection):
            from pg_pep440 import psycopg

            psycopg.register(connection.connection)
        else:
            from pg_pep440 import _psycopg2

            _psycopg2.register(connection.connection)


def _is_psycopg3(connection: BaseDatabaseWrapper) -> bool:
    return hasattr(connection.connection, "adapters")


@receiver(connection_created)
def _on_connection(connection: BaseDatabaseWrapper, **kwargs: Any) -> None:
    """A pool hands out the same connection many times."""
    if not (_is_psycopg3(connection) and connection.connection.adapters.types.get("pep440")):
        register(connection)


@receiver(post_migrate)
def _after_migrations(using: str, **kwargs: Any) -> None:
    """They may have created the extension by other means than Pep440Extension."""
    register(connections[using])
