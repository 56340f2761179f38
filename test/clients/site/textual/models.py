from django.db import models
from pg_pep440.django import SortKey, SortKeyField


class Upload(models.Model):
    project = models.TextField()
    version = models.CharField(max_length=100)
    key = models.GeneratedField(
        expression=SortKey("version"), output_field=SortKeyField(), db_persist=True
    )

    class Meta:
        indexes = [models.Index(fields=["project", "key"], name="by_key")]


class Spelling(models.Model):
    version = models.TextField()

    class Meta:
        indexes = [models.Index(SortKey("version"), name="by_expression")]
