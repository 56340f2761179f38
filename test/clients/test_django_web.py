"""JsonResponse, REST framework and django-filter, through requests."""

import pytest
from django.apps import apps
from django_filters import CharFilter, FilterSet
from pg_pep440.django.filters import FilterSetMixin


def post(client, url, **fields):
    return client.post(url, fields, "application/json")


def test_as_text(client):
    assert post(client, "/packages/", version="V1.10", python="").json() == {
        "version": "1.10",
        "python": "",
    }
    assert post(client, "/packages/", version="2rc1", python=">= 3, <4").status_code == 201
    assert post(client, "/files/", package="1.10.0").json() == {"package": "1.10"}
    assert client.get("/files/").json() == [{"package": "1.10"}]
    for url in ("/summary/json", "/summary/rest"):
        assert client.get(url).json() == {
            "rows": [{"version": "1.10", "python": ""}, {"version": "2rc1", "python": ">=3,<4"}],
            "latest": "1.10",
            "highest": "2rc1",
        }


def test_objects(client):
    assert client.get("/objects").json()["rows"][2:] == [["1.10", ">=3.8"], ["2.0rc1", ""]]
    apps.get_model("typed.Python").objects.create(version="3.10")
    assert post(client, "/builds/", python="3.10.0").json() == {"python": "3.10"}
    assert client.get("/builds/").json() == [{"python": "3.10"}]


def test_an_invalid_version_in_a_body(client):
    for invalid in ("trunk", "1\0", 1.10, ["1"], {"a": 1}):
        for url, name in [
            ("/packages/", "version"),
            ("/files/", "package"),
            ("/builds/", "python"),
        ]:
            response = post(client, url, **{name: invalid})
            assert (response.status_code, response.json().keys()) == (400, {name})


@pytest.fixture
def listed(client):
    content = apps.get_model("typed.Content")
    content.objects.bulk_create(content(version=v) for v in ("trunk", "1.9", "v1.10", "2.0-RC1"))

    def get(url, **query):
        response = client.get(url, query)
        if response.status_code == 400:
            return response.json().keys()
        return " ".join(row["version"] for row in response.json())

    return get


def test_filters(listed):
    for name, value, expected in [
        ("version", "1.10.0", "1.10"),
        ("version", "", "1.9 1.10 2.0rc1 0.1"),
        ("version__in", "0.1,v1.9", "1.9 0.1"),
        ("version__range", "1.9,1.10", "1.9 1.10"),
        ("version__gt", "1.9", "1.10 2.0rc1"),
        ("version__matches", ">=1.4,<2", "1.9 1.10"),
        ("version__is_prerelease", "true", "2.0rc1"),
        ("version__startswith", "1.", "1.9 1.10"),
        ("python", "<3.0", "0.1"),
        ("python__admits", "3.7", "1.9 2.0rc1"),
        ("replaces__isnull", "false", ""),
    ]:
        assert listed("/filtered/", **{name: value}) == expected, name
    for name in ("version", "version__in", "version__gt", "version__matches", "python__admits"):
        assert listed("/filtered/", **{name: "trunk"}) == {name}


def test_filters_on_a_key(listed):
    for name, value, expected in [
        ("key", "1.10", "v1.10"),
        ("key__in", "1.9,,2rc1", "1.9 2.0-RC1"),
        ("key__range", "0,1.10", "1.9 v1.10"),
        ("key__gte", "1.10", "v1.10 2.0-RC1"),
        ("key__lt", "1.10", "1.9"),
        ("key__matches", "!=1.9", "v1.10 2.0-RC1"),
    ]:
        assert listed("/content/", **{name: value}) == expected, name
        assert listed("/content/", **{name: "1,trunk"}) == {name}
    assert listed("/content/", key__range="1.9,") == {"key__range"}


def filter_set(model, fields, **declared):
    meta = type("Meta", (), {"model": apps.get_model("typed", model), "fields": fields})
    return type("Filters", (FilterSetMixin, FilterSet), {"Meta": meta, **declared})


def test_declared_filters(listed):
    filters = filter_set(
        "Content",
        [],
        since=CharFilter("key", "gte"),
        wanted=CharFilter("key", "matches"),
        version=CharFilter(),
    )
    assert [row.version for row in filters({"since": "1.10", "wanted": "<2"}).qs] == ["v1.10"]
    assert filters({"since": "x", "wanted": "x", "version": "x"}).errors.keys() == {
        "since",
        "wanted",
    }


@pytest.mark.parametrize(
    ("model", "field", "lookup"), [("Content", "key", "startswith"), ("Release", "python", "in")]
)
def test_filters_that_would_find_nothing_are_refused(site, model, field, lookup):
    with pytest.raises(AssertionError, match=f"'{lookup}' lookup"):
        filter_set(model, {field: [lookup]})
