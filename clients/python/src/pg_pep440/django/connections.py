"""Registering the types on Django's connections, so that arrays come back as lists."""

from contextlib import suppress
from typing import Any
from weakref import WeakSet

from django.db import connections
from django.db.backends.base.base import NO_DB_ALIAS, BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate
from django.dispatch import receiver
from packaging.version import Version

from pg_pep440._catalog import MissingExtensionError
from pg_pep440.django.text import Parameter

# The drivers' connections that have looked for the extension.  A pool hands each out many times.
_asked: WeakSet[Any] = WeakSet()


def register(connection: BaseDatabaseWrapper) -> None:
    """After a change to the database, which every pooled connection must look at again."""
    _asked.clear()
    _register(connection)


def _register(connection: BaseDatabaseWrapper) -> None:
    """Does nothing where the extension is absent."""
    if connection.vendor != "postgresql" or connection.alias == NO_DB_ALIAS:
        return
    connection.ensure_connection()
    driver = connection.connection
    if driver in _asked:
        return
    with suppress(MissingExtensionError):
        if hasattr(driver, "adapters"):
            from psycopg.adapt import PyFormat

            from pg_pep440 import psycopg

            psycopg.register(driver)
            dumper = driver.adapters.get_dumper(Version, PyFormat.TEXT)
            driver.adapters.register_dumper(Parameter, dumper)
        else:
            from pg_pep440 import _psycopg2

            _psycopg2.register(driver)
    _asked.add(driver)


@receiver(connection_created)
def _on_connection(connection: BaseDatabaseWrapper, **kwargs: Any) -> None:
    _register(connection)


@receiver(post_migrate)
def _after_migrations(using: str, **kwargs: Any) -> None:
    """They may have created the extension by other means than Pep440Extension."""
    register(connections[using])
