"""Django's queries, forms, admin and serializers, with the extension's types."""

import json
import re

import pytest
from clients.samples import AWKWARD
from django import forms
from django.apps import apps
from django.contrib.postgres.aggregates import ArrayAgg
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import connection, transaction
from django.db.models import F, Max, OuterRef, Q, Subquery, Value, Window
from packaging.specifiers import SpecifierSet
from packaging.version import Version
from pg_pep440.django import Best, Latest

INVALID = ["trunk", "1.0\xa0.1", "1.٣", "1" * 1025, "1\0", "1'; --"]
each_invalid = pytest.mark.parametrize("text", INVALID, ids=lambda text: ascii(text[:9]))


def test_lookups(releases):
    def found(*conditions, **lookups):
        matching = releases.filter(*conditions, **lookups).order_by("version")
        return " ".join(str(release.version) for release in matching)

    assert found(version__matches=">=1.4,<2") == "1.9 1.10"
    assert found(version__matches=SpecifierSet("")) == "0.1 1.9 1.10 2.0rc1"
    assert found(~Q(version__matches=SpecifierSet(">=1"))) == "0.1"
    assert found(version__matches=F("python")) == "0.1 2.0rc1"
    assert found(version__matches=Value("<1")) == "0.1"
    assert found(version__matches=Subquery(releases.filter(version="0.1").values("python"))) == (
        "0.1 1.9 1.10 2.0rc1"
    )
    assert found(python__admits="3.7") == "1.9 2.0rc1"
    assert found(python__admits=Version("3.8")) == "1.9 1.10 2.0rc1"
    assert found(python__admits=F("version")) == "0.1 2.0rc1"
    assert found(version="v1.9.0") == found(version__range=("1", Version("1.9"))) == "1.9"
    assert found(version__in=["0.1", Version("1.10")]) == "0.1 1.10"
    assert found(version__is_prerelease=True) == found(python=SpecifierSet("")) == "2.0rc1"
    assert found(python__in=[SpecifierSet("<3")]) == found(python="<3.0") == "0.1"
    assert found(replaces=None, version__gt="1.9") == "1.10 2.0rc1"


def test_a_match_uses_the_index(releases):
    connection.cursor().execute("SET LOCAL enable_seqscan = off")
    plan = releases.filter(project="a", version__matches="~=1.4").explain()
    assert re.search(r"Index Cond: .*version >= '1.4'", plan)


@each_invalid
def test_an_invalid_version_matches_nothing(releases, text):
    assert not releases.filter(version=text).exists()
    assert releases.exclude(version=text).count() == 4
    assert releases.filter(Q(version=text) | Q(version__in=[text, "1.9"])).count() == 1


@each_invalid
def test_otherwise_it_is_a_validation_error(releases, text):
    for lookup, value in [
        ("version__gt", text),
        ("python__admits", text),
        ("version__matches", f">{text}"),
    ]:
        with pytest.raises(ValidationError):
            releases.filter(**{lookup: value})
    release = releases.model(project="a", version=text, python=f">{text}")
    with pytest.raises(ValidationError) as caught:
        release.full_clean()
    assert caught.value.message_dict.keys() == {"version", "python"}
    with pytest.raises(ValidationError), transaction.atomic():
        release.save()

    form = forms.modelform_factory(releases.model, fields=["version", "python"])
    assert form({"version": text, "python": f">{text}"}).errors.keys() == {"version", "python"}


def test_full_clean_parses_and_checks_constraints(releases):
    release = releases.model(project="a", version="V3", python="")
    release.full_clean()
    assert release.version == Version("3")
    for version, message in [("1.9.0", "already exists"), ("77.1", "no_77")]:
        with pytest.raises(ValidationError, match=message):
            releases.model(project="a", version=version).full_clean()


def test_aggregates(releases):
    results = releases.aggregate(
        Latest("version"),
        Max("version"),
        best=Best("version", ">=1"),
        with_pre=Best("version", SpecifierSet(">=1"), prereleases=True),
        filtered=Best("version", "", filter=Q(python__admits="2.7")),
        of_column=Best("version", F("python")),
        none=Best("version", ">9"),
    )
    assert " ".join(map(str, results.values())) == "1.10 2.0rc1 1.9 0.1 None 1.10 2.0rc1"
    assert releases.annotate(top=Window(Latest("version"))).first().top == Version("1.10")
    each = releases.filter(project=OuterRef("project")).values("project")
    latest = each.annotate(latest=Latest("version")).values("latest")
    assert releases.get(version=Subquery(latest[:1])).version == Version("1.10")


def test_arrays(releases):
    assert releases.filter(version__lt="1.10").aggregate(
        versions=ArrayAgg("version", order_by="version"),
        pythons=ArrayAgg("python", order_by="version"),
    ) == {
        "versions": [Version("0.1"), Version("1.9")],
        "pythons": [SpecifierSet("<3"), SpecifierSet(">=2.7")],
    }
    releases.filter(version="1.9").update(tested_on=["3.9", Version("3.10")])
    assert releases.get(tested_on__contains=["3.10.0"]).tested_on == [
        Version("3.9"),
        Version("3.10"),
    ]


def test_bulk_update(releases):
    changed = list(releases.order_by("version"))
    for release in changed:
        release.replaces, release.conflicts = release.version, AWKWARD
    releases.bulk_update(changed, ["replaces", "conflicts"])
    assert releases.filter(replaces=F("version"), conflicts=AWKWARD).count() == 4


def test_a_bad_url_is_a_404(client):
    assert client.get("/release/v1.9.0").content == b"1.9"
    for url in ("/release/trunk", "/release/1%00", "/release/1%C2%A0", "/api/trunk/"):
        assert client.get(url).status_code == 404


def test_rest_framework(client):
    def post(**fields):
        return client.post("/api/", json.dumps({"project": "b", **fields}), "application/json")

    assert post(version="V3", python="").json() == {
        "project": "b",
        "version": "3",
        "python": "",
        "replaces": None,
    }
    assert client.get("/api/3.0/").json()["version"] == "3"
    assert "unique" in str(post(version="3.0.0").json())
    for version in [*INVALID, 1.10, ["1"], ""]:
        response = post(version=version, python="1")
        assert (response.status_code, response.json().keys()) == (400, {"version", "python"})


def test_the_admin(client, releases):
    def listed(query=""):
        page = client.get(f"/admin/typed/release/{query}").content.decode()
        return re.findall(r'class="field-version">(.*?)<', page)

    assert listed() == ["0.1", "1.9", "1.10", "2.0rc1"]
    assert listed("?q=rc") == listed("?version=2rc1") == ["2.0rc1"]
    assert listed("?version=trunk") == []

    fields = {"project": "b", "version": "trunk", "python": "", "tested_on": "3.9,3.10"}
    assert "Invalid version" in client.post("/admin/typed/release/add/", fields).content.decode()
    assert client.post("/admin/typed/release/add/", fields | {"version": "1.0"}).status_code == 302
    url = f"/admin/typed/release/{releases.get(project='b').pk}/change/"
    assert 'value="3.9,3.10"' in client.get(url).content.decode()
    for conflicts in (None, ""):
        releases.update(conflicts=conflicts)
        assert client.post(url, fields | {"version": "1.0.0"}).status_code == 302
        assert releases.filter(project="b", conflicts=conflicts, python="").exists()
    assert str(releases.get(project="b").version) == "1.0.0"
    changes = [
        entry.get_change_message()
        for entry in apps.get_model("admin.LogEntry").objects.order_by("pk")
    ]
    assert ["Version" in change for change in changes] == [False, True, False], changes


def test_a_version_as_primary_key(client):
    response = client.post("/admin/typed/python/add/", {"version": "1!3.13+a", "_continue": ""})
    assert 'value="1!3.13+a"' in client.get(response.url).content.decode()
    assert client.get("/admin/typed/python/trunk/change/").status_code == 302
    builds = apps.get_model("typed.Build").objects
    builds.create(python_id="1!3.13+a")
    assert builds.get(python__version__matches=">=1!3").python_id == Version("1!3.13+a")


@pytest.mark.parametrize("form", ["json", "xml"])
def test_dumpdata_and_loaddata(releases, tmp_path, form):
    releases.filter(version="1.9").update(replaces="1.0.0", conflicts=AWKWARD, tested_on=["3.9"])
    releases.filter(version="0.1").update(conflicts="")
    python = apps.get_model("typed.Python").objects.create(version="3.13.0rc1")
    python.build_set.create()

    def everything():
        return repr(
            [
                list(m.objects.order_by("pk").values())
                for m in (releases.model, type(python), python.build_set.model)
            ]
        )

    before = everything()
    call_command("dumpdata", "typed", format=form, output=tmp_path / f"all.{form}")
    connection.cursor().execute(
        "DELETE FROM typed_release; DELETE FROM typed_build; DELETE FROM typed_python"
    )
    assert everything() != before
    call_command("loaddata", tmp_path / f"all.{form}")
    assert everything() == before
