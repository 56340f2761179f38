"""The ORM benchmark, in a process that has the ORMs.

Two processes of one program differ by more than the package costs.  So one process takes the hooks
off and puts them back, between turns.
"""

import os
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from frameworks import ways

from bench.measure import Timer, heading, interleave, ratio, row

REPEATS, TURNS = 50, 100

Works = dict[str, Callable[[], object]]


Methods = dict[tuple[int, str], tuple[Any, Any]]


def methods(*instances: Any) -> Methods:
    """Those of every class in the two frameworks, and of some instances."""
    modules = [m for name, m in sys.modules.items() if name.startswith(("django.", "sqlalchemy."))]
    classes = [v for m in modules for v in vars(m).values() if issubclass(type(v), type)]
    return {
        (id(owner), name): (owner, value)
        for owner in [*classes, *instances]
        for name, value in vars(owner).items()
        if type(value) in (classmethod, type(methods))
    }


def cpu_time(work: Callable[[], object]) -> float:
    work()
    start = time.process_time()
    for _ in range(REPEATS):
        work()
    return time.process_time() - start


def compare(works: Works, use: Callable[[], None], *instances: Any) -> None:
    for work in works.values():
        work()
    before = methods(*instances)
    use()
    owners = {owner for owner, _ in before} | set(map(id, instances))
    hooks = {k: v for k, v in methods(*instances).items() if k[0] in owners and v != before.get(k)}
    assert len(hooks) >= 7, hooks

    def timer(work: Callable[[], object], is_hooked: bool) -> float:
        for key, (owner, hook) in hooks.items():
            setattr(owner, key[1], hook if is_hooked or key not in before else before[key][1])
            if not is_hooked and key not in before:
                delattr(owner, key[1])
        return cpu_time(work)

    for name, work in works.items():
        timers: dict[str, Timer] = {str(on): partial(timer, work, on) for on in (False, True)}
        row(name, f"{ratio(interleave(timers, TURNS + 1), 'True', 'False'):.3f}")


def django() -> None:
    top, conf, db = map(import_module, ["django", "django.conf", "django.db"])
    database = {"ENGINE": "django.db.backends.postgresql", "NAME": os.environ["PGDATABASE"]}
    conf.settings.configure(DATABASES={"default": database})
    top.setup()
    models = import_module("django.db.models")
    meta = type("Meta", (), {"app_label": "blog", "db_table": "posts"})
    members = {"__module__": __name__, "Meta": meta, "body": models.TextField()}
    posts = type(models.Model)("Post", (models.Model,), members).objects

    def use() -> None:
        ways.django("used")
        db.connection.close()

    works: Works = {
        "Django, a row by key": lambda: posts.get(pk=1),
        "Django, an update": lambda: posts.filter(pk=0).update(body="b"),
    }
    compare(works, use)


def sqlalchemy() -> None:
    sa, orm = map(import_module, ["sqlalchemy", "sqlalchemy.orm"])
    engine, base = sa.create_engine("postgresql+psycopg://"), orm.declarative_base()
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
    compare(works, partial(ways.sqlalchemy, "used", engine), engine.dialect)

    release = mapped("releases", import_module("pg_pep440.sqlalchemy").Pep440)
    by_key = sa.update(release).where(release.id == "1.5").values(body="b")

    def updates(size: int) -> Works:
        own = orm.Session(conn)
        own.info["objects"] = own.scalars(sa.select(release).order_by(release.id).limit(size)).all()
        return {
            f"list {size}": lambda: own.execute(sa.update(release), [{"id": "1.5", "body": "b"}]),
            f"where {size}": lambda: own.execute(by_key),
        }

    heading("An update by key with 20,000 objects in the session, over 10", "Form", "Ratio")
    timers: dict[str, Timer] = {
        name: partial(cpu_time, work) for name, work in (updates(10) | updates(20000)).items()
    }
    for form in ("list", "where"):
        pair = {name: timer for name, timer in timers.items() if name.startswith(form)}
        row(form, ratio(interleave(pair), f"{form} 20000", f"{form} 10"))


if __name__ == "__main__":
    heading("The client's CPU time with every hook, over that with none", "Work", "Ratio")
    django()
    sqlalchemy()
