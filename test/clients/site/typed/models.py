from django.contrib.contenttypes.fields import GenericForeignKey, GenericRelation
from django.contrib.postgres.fields import ArrayField
from django.core.validators import MinValueValidator
from django.db import models
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from pg_pep440.django import SortKey, SortKeyField, SpecifierField, VersionField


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
    notes = GenericRelation("Note")


class Build(models.Model):
    python = models.ForeignKey(Python, models.CASCADE)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(python__gte="3.9"), name="from_3_9")
        ]


class Tool(models.Model):
    version = VersionField()
    api = VersionField(
        blank=True, null=True, choices=[("v1.0", "First"), ("Later", [(Version("1.10"), "Tenth")])]
    )
    python = SpecifierField(blank=True, choices=[(SpecifierSet(">=3,<4"), "Three")])
    runs_on = models.ManyToManyField(Python)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(version__gte="1.9"), name="from_1_9"),
            models.CheckConstraint(condition=models.Q(version__lt=Version("10")), name="below_10"),
            models.CheckConstraint(
                condition=models.Q(version__matches=SpecifierSet("!=5", prereleases=False)),
                name="final",
            ),
        ]


class Package(models.Model):
    version = VersionField(primary_key=True, as_text=True, validators=[MinValueValidator("1.9")])
    python = SpecifierField(blank=True, as_text=True)


class File(models.Model):
    package = models.ForeignKey(Package, models.CASCADE)


class Content(models.Model):
    """Text columns that nothing has checked."""

    version = models.TextField()
    requires_python = models.TextField()
    key = models.GeneratedField(
        expression=SortKey("version"), output_field=SortKeyField(), db_persist=True
    )


class Note(models.Model):
    content_type = models.ForeignKey("contenttypes.ContentType", models.CASCADE)
    object_id = models.TextField()
    about = GenericForeignKey()


class Change(models.Model):
    """It names its target before that is defined, and its own key leads there."""

    tag = models.OneToOneField("Tag", models.CASCADE, to_field="version", primary_key=True)


class Commit(models.Model):
    change = models.ForeignKey(Change, models.CASCADE)


class Tag(models.Model):
    version = VersionField(unique=True)


class Artifact(models.Model):
    pk = models.CompositePrimaryKey("project", "version", "python")
    project = models.TextField()
    version = VersionField()
    python = models.ForeignKey(Python, models.CASCADE)


class Series(models.Model):
    version = VersionField(primary_key=True)
    follows = models.ForeignKey("self", models.CASCADE, null=True)


class Undeletable(models.Model):
    class Meta:
        abstract = True

    def delete(self):
        return "kept"


class KeptSeries(Series, Undeletable):
    class Meta:
        proxy = True
