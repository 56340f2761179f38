from django.contrib.postgres.fields import ArrayField
from django.db import models
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from pg_pep440.django import SpecifierField, VersionField


class Release(models.Model):
    project = models.CharField(max_length=100)
    version = VersionField()
    python = SpecifierField(blank=True, default=SpecifierSet(">=2.7"))
    conflicts = SpecifierField(null=True, blank=True)
    replaces = VersionField(null=True, blank=True)
    tested_on = ArrayField(VersionField(), default=list, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "version"], name="one_of_each"),
            models.CheckConstraint(condition=models.Q(version__matches="!=77.*"), name="no_77"),
        ]


class Python(models.Model):
    version = VersionField(primary_key=True, default=Version("3.0"))


class Build(models.Model):
    python = models.ForeignKey(Python, models.CASCADE)
