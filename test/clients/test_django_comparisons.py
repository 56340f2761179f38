"""The places where Django would compare a version as text, or a Version with a str."""

import pickle
import re

import pytest
from django import forms
from django.apps import apps
from django.core.exceptions import FieldError, ValidationError
from django.db import connection
from django.db.migrations.writer import MigrationWriter
from django.db.models import (
    Case,
    Exists,
    F,
    Max,
    OuterRef,
    Q,
    Value,
    When,
    lookups,
    prefetch_related_objects,
)
from django.db.models.functions import Cast, Coalesce, Greatest, Least
from django.db.models.signals import m2m_changed
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from pg_pep440.django import (
    Best,
    KeyMatches,
    Latest,
    SortKey,
    SpecifierField,
    SpecifierIsValid,
    SpecifierTry,
    Try,
    VersionField,
)

NINE = Version("1.9")
FINAL, ANY = SpecifierSet(">=1", prereleases=False), SpecifierSet(">=1", prereleases=True)


@pytest.fixture
def model(releases):
    return lambda name: apps.get_model("typed", name)


@pytest.fixture
def content(model):
    rows = {"trunk": "", "1.9": ">=2.7", "v1.10": "3.6+", "2.0-RC1": ">=3.12"}
    model("Content").objects.bulk_create(
        model("Content")(version=v, requires_python=s) for v, s in rows.items()
    )
    return model("Content").objects


def found(manager, *conditions, **named):
    return " ".join(str(row.version) for row in manager.filter(*conditions, **named).order_by("pk"))


def test_constraints(model):
    model("Tool")(version="1.10").full_clean()
    for version, name in [("1.9rc1", "from_1_9"), ("10.0", "below_10"), ("2rc1", "final")]:
        with pytest.raises(ValidationError, match=name):
            model("Tool")(version=version).full_clean()


def test_a_constraint_on_a_foreign_key(model):
    old, new = (model("Python").objects.create(version=text) for text in ("3.9rc1", "3.10"))
    model("Build")(python=new).full_clean()
    with pytest.raises(ValidationError, match="from_3_9"):
        model("Build")(python=old).full_clean()


@pytest.mark.parametrize("typed", ["literals", "result"])
def test_a_choice_among_literals(releases, typed):
    field = {"output_field": VersionField()}
    inner, outer = (field, {}) if typed == "literals" else ({}, field)
    nine, ten = Value("1.9", **inner), Value("1.10", **inner)
    case = Case(When(version="0.1", then=nine), default=ten, **outer)
    assert releases.aggregate(
        case=Max(case),
        greatest=Max(Greatest(nine, ten, **outer)),
        least=Max(Least(nine, ten, **outer)),
    ) == {"case": Version("1.10"), "greatest": Version("1.10"), "least": Version("1.9")}
    assert found(releases.alias(v=case), v__gt="1.9") == "1.9 1.10 2.0rc1"
    assert releases.alias(v=Coalesce(Value(None), ten, **outer)).filter(v__gt="1.9").count() == 4


def test_saving_expressions(releases):
    releases.filter(version="1.9").update(replaces=F("version"), conflicts=None)
    releases.create(project="b", version=Value("V3"), python=Value("<4"))
    assert found(releases, Q(replaces="1.9") | Q(python="<4")) == "1.9 3"


@pytest.mark.parametrize("lookup", ["version", "version__gt", "python", "version__in"])
@pytest.mark.parametrize("number", [2, 1.10])
def test_a_number_is_refused(releases, lookup, number):
    with pytest.raises(ValidationError, match="or str, not"):
        releases.filter(**{lookup: [number] if lookup.endswith("in") else number})


def test_prereleases(releases, content):
    assert releases.aggregate(
        setting=Best("version", ANY),
        argument=Best("version", ANY, prereleases=False),
        refused=Best("version", SpecifierSet(">1.10", prereleases=False)),
    ) == {"setting": Version("2.0rc1"), "argument": Version("1.10"), "refused": None}
    assert found(releases, version__matches=FINAL) == "1.9 1.10"
    assert found(releases, version__matches=Value(FINAL, SpecifierField())) == "1.9 1.10"
    cast = Cast(Value(FINAL, SpecifierField()), SpecifierField())
    assert found(releases, version__matches=cast) == "1.9 1.10"
    assert found(releases, ~Q(version__matches=FINAL)) == "2.0rc1 0.1"
    assert found(releases, version__matches=ANY) == "1.9 1.10 2.0rc1"
    assert (
        found(content, key__matches=FINAL)
        == found(content, KeyMatches("key", FINAL))
        == "1.9 v1.10"
    )
    assert found(content, ~KeyMatches("key", FINAL)) == "trunk 2.0-RC1"
    assert KeyMatches("key", FINAL) != KeyMatches("key", ANY)


def test_keys_compare_with_versions(content):
    ten = bytes(content.get(version="v1.10").key)
    for operand in (
        "1.10.0",
        Version("1.10"),
        Value("1.10"),
        Value("1.10", VersionField()),
        SortKey(Value("1.10")),
        ten,
    ):
        assert found(content, key=operand) == "v1.10"
        assert found(content, key__gt=operand) == "2.0-RC1"
        assert found(content, key__gte=operand) == "v1.10 2.0-RC1"
        assert found(content, key__in=[operand, "1.9"]) == "1.9 v1.10"
        assert found(content, key__range=("0", operand)) == "1.9 v1.10"
    assert found(content, key__in=[]) == ""
    assert found(content, key=F("version")) == found(content, key=F("key")) == found(content)
    for column in ("version", "key"):
        assert found(content, key__in=content.filter(key="1.9").values(column)) == "1.9"
        assert found(content, key__gt=content.filter(key="1.10").values(column)[:1]) == "2.0-RC1"
    newer = content.filter(key__gt=OuterRef("version"))
    assert found(content, Exists(newer)) == "1.9 v1.10"


def test_lookups_as_expressions(content):
    for key in (F("key"), SortKey("version")):
        for operand in ("1.10", Value("1.10"), SortKey(Value("1.10"))):
            assert found(content, lookups.Exact(key, operand)) == "v1.10"
            assert found(content, lookups.GreaterThan(key, operand)) == "2.0-RC1"
            assert found(content, lookups.GreaterThanOrEqual(key, operand)) == "v1.10 2.0-RC1"
        assert found(content, lookups.LessThan(key, "1.10")) == "1.9"
        assert found(content, lookups.LessThanOrEqual(key, "1.10")) == "1.9 v1.10"
        assert found(content, lookups.GreaterThan(Value("1.10"), key)) == "1.9"
        assert found(content, lookups.In(key, ["1.9", "2rc1"])) == "1.9 2.0-RC1"
        assert found(content, lookups.Range(key, ("1.9", "1.10"))) == "1.9 v1.10"
    assert found(content, lookups.GreaterThan(F("version"), "t")) == "trunk v1.10"
    assert found(content, KeyMatches(Value("3.9"), ">=3")) == found(content)


def test_keys_of_invalid_versions(content):
    assert found(content, key__lt="1.10") == found(content, key__lte=Value("1.9")) == "1.9"
    assert found(content, key__lt=content.get(key="1.10").key) == "trunk 1.9"
    assert found(content, key="trunk") == found(content, key__in=["trunk", "\0"]) == "trunk"
    assert found(content, key="\0") == found(content, key="1" * 1025) == ""
    for lookup, operand in [
        ("gt", "trunk"),
        ("lt", Value("trunk")),
        ("range", ("1", "x")),
        ("exact", 1.10),
        ("in", [2]),
    ]:
        with pytest.raises(ValidationError, match="Invalid version"):
            content.filter(**{f"key__{lookup}": operand})


def test_lookups_that_would_search_text(releases, content):
    assert (
        found(releases, python__contains=">=")
        == found(releases, version__contains="1.")
        == "1.9 1.10"
    )
    for manager, lookup, operand, message in [
        (releases, "python__contains", Version("3.10"), 'use "admits"'),
        (releases, "version__contains", ANY, 'use "matches"'),
        (content, "key__startswith", "1.", "no text to search"),
        (content, "key__iexact", "1.9", "no text to search"),
    ]:
        with pytest.raises(FieldError, match=message):
            manager.filter(**{lookup: operand})
    for manager, lookup in [
        (releases, "version__in"),
        (content, "key__in"),
        (content, "key__range"),
    ]:
        with pytest.raises(ValidationError, match="expected a list"):
            manager.filter(**{lookup: "19"})


def test_unchecked_text(content):
    parsed = content.annotate(parsed=Try("version"), python=SpecifierTry("requires_python"))
    assert found(parsed, python__admits="3.11") == "trunk 1.9"
    assert list(parsed.order_by("pk").values_list("parsed", "python"))[::2] == [
        (None, SpecifierSet("")),
        (Version("1.10"), None),
    ]
    assert found(content, ~SpecifierIsValid("requires_python")) == "v1.10"
    assert content.aggregate(latest=Latest(Try("version")))["latest"] == Version("1.10")


def test_choices(model, client):
    tool = model("Tool")
    form = forms.modelform_factory(tool, fields=["version", "api", "python"])
    for text, label in [("v1.0", "First"), ("1.0.0", "First"), ("1.10", "Tenth")]:
        saved = form({"version": "2", "api": text, "python": "<4,>=3"}).save()
        for each in (saved, tool.objects.get(pk=saved.pk), tool(api=text, python=">=3,<4")):
            assert (each.get_api_display(), each.get_python_display()) == (label, "Three")
        assert f"selected>{label}<" in str(form(instance=tool.objects.get(pk=saved.pk))["api"])
    assert form({"version": "2", "api": "1.1"}).errors.keys() == {"api"}
    with pytest.raises(ValidationError, match="not a valid choice"):
        tool(version="2", api="1.1").full_clean()
    page = client.get("/admin/typed/tool/?api__exact=1.0").content.decode()
    assert re.findall(r'class="field-api">(.*?)<', page) == ["First", "First"]
    assert [row["api"] for row in client.get("/tools/").json()] == ["1.0", "1.0", "1.10"]


@pytest.mark.parametrize("value", [Version("1.0.0"), SpecifierSet(""), FINAL, SpecifierSet(">1a1")])
def test_a_literal_in_a_migration(value):
    code, imports = MigrationWriter.serialize([value, {1: range(2)}.keys()])
    names = {}
    exec("\n".join([*imports, f"written = {code}"]), names)
    assert repr(names["written"]) == repr([value, (1,)])


def test_an_object_made_with_a_str_is_its_row(model):
    python = model("Python").objects.create(version="3.10")
    loaded = model("Python").objects.get()
    assert python.version == "3.10"
    assert {python} == {loaded} == {pickle.loads(pickle.dumps(python))}
    build = model("Build").objects.create(python_id="3.10")
    prefetch_related_objects([build], "python")
    assert build.python == loaded
    assert not model("Build").objects.filter(python__version="trunk").exists()
    prefetch_related_objects([python], "build_set")
    assert list(python.build_set.all()) == [build]


def test_many_to_many(model):
    for text in ("3.9", "3.10"):
        model("Python").objects.create(version=text)
    runs_on = model("Tool").objects.create(version="2").runs_on
    runs_on.add("3.9")
    [kept] = runs_on.through.objects.all()
    added = []

    def note(action, pk_set, **kwargs):
        added.extend(map(str, pk_set) if action == "post_add" else [])

    m2m_changed.connect(note)
    runs_on.set(["3.9.0", Version("3.10")])
    runs_on.add("3.9")
    m2m_changed.disconnect(note)
    assert added == ["3.10"]
    assert runs_on.through.objects.get(python="3.9") == kept


def test_as_text(model):
    packages = model("Package").objects
    saved = packages.create(version="V1.10", python=">= 3.08, <4")
    packages.create(version=Version("1.9"), python=SpecifierSet(""))
    rows = list(packages.order_by("-version").values_list())
    assert rows == [("1.10", ">=3.8,<4"), ("1.9", "")]
    assert (saved.version, saved.python) == rows[0]
    assert {type(value) for row in rows for value in row} == {str}
    assert found(packages, version__gt="1.9", python__admits="3.12") == "1.10"
    assert packages.aggregate(best=Best("version", "<2")) == {"best": "1.10"}

    form = forms.modelform_factory(packages.model, fields="__all__")
    valid = form({"version": "v1.11", "python": "> 1"})
    assert not valid.errors
    assert repr(valid.cleaned_data) == repr({"version": "1.11", "python": ">1"})
    assert "greater than or equal to 1.9" in str(form({"version": "1.9rc1"}).errors)


def saved_by(way, model, **values):
    made = model(**values)
    made.save() if way == "save" else model.objects.bulk_create([made])
    return made


each_way_to_save = pytest.mark.parametrize("way", ["save", "bulk_create"])


@each_way_to_save
def test_an_attribute_is_the_str_that_it_was_given(model, way):
    python = saved_by(way, model("Python"), version="3.10")
    build = saved_by(way, model("Build"), python_id="3.10")
    assert {python.version, python.pk, build.python_id, python.build_set.create().python_id} == {
        "3.10"
    }
    assert {python} == set(model("Python").objects.all())
    prefetch_related_objects([build], "python")
    assert build.python == python


@each_way_to_save
def test_a_prefetch_over_another_field(model, way):
    tag = saved_by(way, model("Tag"), version="1.10")
    change = saved_by(way, model("Change"), tag_id="v1.10.0")
    commit = saved_by(way, model("Commit"), change_id="1.10")
    prefetch_related_objects([tag], "change__commit_set")
    prefetch_related_objects([commit], "change__tag")
    prefetch_related_objects([change], "commit_set")
    assert (tag.change, commit.change, commit.change.tag) == (change, change, tag)
    assert list(tag.change.commit_set.all()) == list(change.commit_set.all()) == [commit]


@each_way_to_save
def test_a_composite_key(model, way):
    model("Python").objects.create(version="3.10")
    made = saved_by(way, model("Artifact"), project="a", version="1.10", python_id="3.10")
    assert {made} == set(model("Artifact").objects.all())
    assert made.pk == ("a", "1.10", "3.10")
    assert made != model("Artifact")(project="a", version="1.9", python_id="3.10")


@each_way_to_save
def test_a_generic_relation(model, way):
    python = saved_by(way, model("Python"), version="3.10")
    note = python.notes.create()
    prefetch_related_objects([python], "notes")
    assert list(python.notes.all()) == [note]
    assert model("Note").objects.prefetch_related("about").get().about == python
    odd = saved_by(way, model("Python"), version="v3.11")
    odd.notes.create()
    assert odd.delete()[1]["typed.Note"] == 1


def test_a_delete_that_cascades_within_a_model(model):
    first = model("Series").objects.create(version="1.9")
    model("Series").objects.create(version="1.10", follows=first)
    assert model("KeptSeries").objects.first().delete() == "kept"
    assert first.delete()[0] == 2


def test_raw_sql(releases):
    with connection.cursor() as cursor:
        cursor.execute("SELECT max(version), %s > %s FROM typed_release", [Version("1.10"), NINE])
        assert cursor.fetchone() == (Version("2.0rc1"), True)
    assert releases.aggregate(v=Max(Coalesce("replaces", Value(NINE)), default=NINE)) == {"v": NINE}
