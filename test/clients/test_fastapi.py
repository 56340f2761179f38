"""Pydantic, FastAPI, SQLModel and SQLAdmin, through requests."""

import pickle
from typing import Annotated, Any

import packaging.specifiers
import packaging.version
import pydantic
import pytest
import sqladmin
import sqlalchemy as sa
from fastapi import FastAPI, Query, Response
from fastapi.testclient import TestClient
from pg_pep440.pydantic import SpecifierSet, Version
from pg_pep440.sqlalchemy import Pep440, Pep440Specifier
from pydantic import BaseModel, TypeAdapter, ValidationError
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column
from sqlmodel import Field, Session, SQLModel, select

from clients import engines

INVALID = ["trunk", "1.0\xa0", "1" * 1025, "1\0", 1.10, 2, ["1"]]


class ReleaseBase(SQLModel):
    version: Version = Field(sa_type=Pep440, primary_key=True)
    python: SpecifierSet | None = Field(None, sa_type=Pep440Specifier)


class Release(ReleaseBase, table=True):
    pass


class Base(DeclarativeBase):
    pass


class Package(Base):
    __tablename__ = "packages"
    id: Mapped[int] = mapped_column(primary_key=True)
    version: Mapped[str] = mapped_column(Pep440(as_text=True))
    python: Mapped[str] = mapped_column(Pep440Specifier(as_text=True), default="")


class Upload(BaseModel):
    version: Version
    python: SpecifierSet | None = None


class Nested(BaseModel):
    upload: Upload
    versions: list[Version | None]


def application(engine):
    app = FastAPI()

    def saved(row):
        with Session(engine) as session:
            session.add(row)
            session.commit()
            session.refresh(row)
        return row

    @app.post("/releases")
    def add_release(release: ReleaseBase) -> Release:
        return saved(Release.model_validate(release))

    @app.get("/releases")
    def list_releases(matches: Annotated[SpecifierSet, Query()]) -> list[Release]:
        with Session(engine) as session:
            query = select(Release).where(Release.version.matches(matches))
            return session.exec(query.order_by(Release.version)).all()

    @app.get("/releases/{version}")
    def get_release(version: Version):
        with Session(engine) as session:
            return session.get(Release, version)

    @app.post("/packages")
    def add_package(upload: Upload):
        return saved(Package(version=upload.version, python=upload.python))

    @app.get("/latest")
    def latest():
        with Session(engine) as session:
            return {"latest": session.scalar(sa.select(sa.func.pep440_latest(Package.version)))}

    class ReleaseAdmin(sqladmin.ModelView, model=Release):
        form_include_pk = True

    class PackageAdmin(sqladmin.ModelView, model=Package):
        pass

    admin = sqladmin.Admin(app, engine)
    admin.admin.add_exception_handler(
        packaging.version.InvalidVersion, lambda *_: Response(status_code=404)
    )
    admin.add_view(ReleaseAdmin)
    admin.add_view(PackageAdmin)
    return app


@pytest.fixture(scope="module")
def web(server):
    """A client of an application that has the releases 1.9 and 1.10, and two packages."""
    with server.new_database() as db:
        engine = sa.create_engine(engines.url(server, "psycopg", db.info.dbname))
    SQLModel.metadata.create_all(engine)
    Base.metadata.create_all(engine)
    with TestClient(application(engine), follow_redirects=False) as client:
        client.engine = engine
        for url, more in [("/releases", {}), ("/packages", {"id": 1})]:
            added = client.post(url, json={"version": "V1.10", "python": ""})
            assert added.json() == {"version": "1.10", "python": "", **more}
            assert client.post(url, json={"version": "1.9", "python": ">= 3"}).is_success
        yield client
    engine.dispose()


def test_a_fields_constraints_are_not_dropped():
    class Bounded(BaseModel):
        version: Version = pydantic.Field(ge="1.9")

    with pytest.raises(TypeError, match="Unable to apply constraint"):
        Bounded(version="1.2")


def test_pydantic():
    upload = Upload(version="V1.10", python=">= 3")
    assert (upload.version, upload.python) == (packaging.version.Version("1.10"), ">=3")
    assert repr(upload.model_dump()) == repr({"version": "1.10", "python": ">=3"})
    assert Upload.model_validate_json(upload.model_dump_json()) == upload
    final = packaging.specifiers.SpecifierSet(prereleases=False)
    assert Upload(version=upload.version, python=final).python.prereleases is False
    assert TypeAdapter(list[Version | int]).dump_json([upload.version, 2]) == b'["1.10",2]'
    with pytest.raises(ValidationError, match="Invalid specifier"):
        Upload(version="1", python="3.6+")


@pytest.mark.parametrize("ours", [Version, SpecifierSet])
def test_the_other_members_of_a_union_serialize_as_they_would(ours):
    class User(BaseModel):
        name: str

        @pydantic.field_serializer("name")
        def shout(self, name):
            return name.upper()

    class WithPassword(User):
        password: str

    masked = Annotated[str, pydantic.PlainSerializer(lambda text: "***")]
    for other, value in [(User, WithPassword(name="a", password="b")), (masked, "secret")]:
        for union in (ours | other, other | ours, ours | other | None):
            for dump in (TypeAdapter.dump_python, TypeAdapter.dump_json):
                assert dump(TypeAdapter(union), value) == dump(TypeAdapter(other), value)


def test_serialize_as_any():
    given = packaging.version.Version("2")
    nested = Nested(upload={"version": "V1", "python": ">= 3"}, versions=[given, None])
    expected = '{"upload":{"version":"1","python":">=3"},"versions":["2",null]}'
    for each in (nested, pickle.loads(pickle.dumps(nested)), nested.model_copy(deep=True)):
        assert each.model_dump_json(serialize_as_any=True) == expected
    assert repr(nested.versions) == repr([given, None])
    assert TypeAdapter(Any).dump_python(nested.versions) == [given, None]
    assert type(given) is packaging.version.Version


def test_responses(web):
    assert web.get("/releases", params={"matches": ">1,<2"}).json() == [
        {"version": "1.9", "python": ">=3"},
        {"version": "1.10", "python": ""},
    ]
    assert web.get("/releases/1.10.0").json() == {"version": "1.10", "python": ""}
    assert web.get("/latest").json() == {"latest": "1.10"}
    schemas = web.get("/openapi.json").json()["components"]["schemas"]
    for name in ("Upload", "Release"):
        assert schemas[name]["properties"]["version"]["type"] == "string"


def test_invalid_requests(web):
    for invalid in INVALID:
        for url in ("/releases", "/packages"):
            response = web.post(url, json={"version": invalid})
            assert response.status_code == 422
            assert "Invalid version" in response.json()["detail"][0]["msg"]
    assert web.get("/releases/trunk").status_code == 422
    assert web.get("/releases", params={"matches": "3.6+"}).status_code == 422


def test_a_table_model_made_with_a_str_is_its_row(web):
    with Session(web.engine) as session:
        made = [Release(version="3"), Release(version="V4")]
        session.add_all(made)
        session.flush()
        assert session.exec(select(Release).where(Release.version == "4")).one() is made[1]


@pytest.mark.parametrize("page", ["release/edit/1.9", "package/edit/2"])
def test_sqladmin(web, page):
    url = f"/admin/{page}"
    assert 'value="1.9"' in web.get(url).text
    refused = web.post(url, data={"version": "trunk", "python": "<4"})
    assert refused.status_code == 400
    assert "Invalid version" in refused.text
    for python in ("<4", ">=3"):
        assert web.post(url, data={"version": "v1.9", "python": python}).status_code == 302
        assert f'{python[1:]}"' in web.get(url).text


def test_sqladmin_keeps_a_blank_specifier(web):
    assert web.post("/admin/package/edit/1", data={"version": "1.10", "python": ""}).is_redirect
    with Session(web.engine) as session:
        assert session.get(Package, 1).python == ""


def test_an_invalid_version_in_sqladmins_url(web):
    assert web.get("/admin/release/edit/trunk").status_code == 404
