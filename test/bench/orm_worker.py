"""One process of the ORM benchmark.  For each name that it reads, it prints that work's time."""

import os
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

from frameworks import ways

REPEATS = 10

Works = dict[str, Callable[[], object]]


def django_works(way: str) -> Works:
    django, conf, db = map(import_module, ["django", "django.conf", "django.db"])
    database = {"ENGINE": "django.db.backends.postgresql", "NAME": os.environ["PGDATABASE"]}
    conf.settings.configure(DATABASES={"default": database})
    django.setup()
    models = import_module("django.db.models")
    meta = type("Meta", (), {"app_label": "blog", "db_table": "posts"})
    members = {"__module__": __name__, "Meta": meta, "body": models.TextField()}
    posts = type(models.Model)("Post", (models.Model,), members).objects
    ways.django(way)
    db.connection.close()
    return {
        "Django, a row by key": lambda: posts.get(pk=1),
        "Django, an update": lambda: posts.filter(pk=0).update(body="b"),
    }


def sqlalchemy_works(way: str) -> Works:
    sa, orm = map(import_module, ["sqlalchemy", "sqlalchemy.orm"])
    engine, base = sa.create_engine("postgresql+psycopg://"), orm.declarative_base()
    ways.sqlalchemy(way, engine)
    session = orm.Session(engine)

    def mapped(name: str, key: Any) -> Any:
        columns = {"id": sa.Column(key, primary_key=True), "body": sa.Column(sa.Text)}
        return type(name, (base,), {"__tablename__": name, **columns})

    post = mapped("posts", sa.Integer)
    table, conn = post.__table__, session.connection()
    works: Works = {
        "SQLAlchemy, a row by key": lambda: session.scalar(sa.select(post).where(post.id == 1)),
        "SQLAlchemy, the same in Core": lambda: conn.scalar(table.select().where(table.c.id == 1)),
        "SQLAlchemy, an update": lambda: session.execute(
            sa.update(post).where(post.id == 0).values(body="b")
        ),
    }
    if way != "used":
        return works

    release = mapped("releases", import_module("pg_pep440.sqlalchemy").Pep440)
    by_key = sa.update(release).where(release.id == "1.5").values(body="b")

    def updates(size: int) -> Works:
        own = orm.Session(conn)
        own.info["objects"] = own.scalars(sa.select(release).order_by(release.id).limit(size)).all()
        return {
            f"list {size}": lambda: own.execute(sa.update(release), [{"id": "1.5", "body": "b"}]),
            f"where {size}": lambda: own.execute(by_key),
        }

    return works | (updates(10) | updates(20000) if "sessions" in sys.argv else {})


def main() -> None:
    if hasattr(os, "sched_setaffinity"):  # One core may be slower than another.
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    works = {"django": django_works, "sqlalchemy": sqlalchemy_works}[sys.argv[1]](sys.argv[2])
    print("|".join(works), flush=True)
    for line in sys.stdin:
        work, start = works[line.strip()], time.process_time()
        for _ in range(REPEATS):
            work()
        print(time.process_time() - start, flush=True)


if __name__ == "__main__":
    main()
