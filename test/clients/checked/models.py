"""A user's program, for mypy and pyright."""

from typing import assert_type

from django.db import models
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from pg_pep440.django import SortKeyField, SpecifierField, VersionField


class Subclass(VersionField):
    pass


class Release(models.Model):
    version = VersionField(unique=True)
    replaces = VersionField("what it replaces", null=True)
    text = VersionField(as_text=True)
    optional_text = VersionField(as_text=True, null=True)
    python = SpecifierField(blank=True)
    conflicts = SpecifierField(null=True)
    python_text = SpecifierField(as_text=True)
    optional_python_text = SpecifierField(null=True, as_text=True)
    key = SortKeyField()
    own = Subclass(null=True)


def read(release: Release) -> None:
    assert_type(release.version, Version)
    assert_type(release.replaces, Version | None)
    assert_type(release.text, str)
    assert_type(release.optional_text, str | None)
    assert_type(release.python, SpecifierSet)
    assert_type(release.conflicts, SpecifierSet | None)
    assert_type(release.python_text, str)
    assert_type(release.optional_python_text, str | None)
    assert_type(bytes(release.key), bytes)


def write(release: Release) -> None:
    release.version = "1.10"
    release.text = Version("1.10")
    release.python = models.F("conflicts")
    release.replaces = None

    # Each checker reports a suppression that it does not need.
    release.version = 1.10  # type: ignore[assignment]
    release.python = None  # type: ignore[assignment]


def query() -> None:
    Release.objects.create(version="1.10", python="", replaces=None)
    Release.objects.filter(version="1.10", version__gt=Version("1"), version__matches=">1")
    Release.objects.filter(python__admits=Version("3.12"), key="1.10", key__lt=Version("2"))
