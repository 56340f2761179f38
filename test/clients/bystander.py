"""A program with no version in it, in a process that has us in one of three ways.

It prints what it gets, and each statement that the server ran for it.
"""

import json
import sys
import warnings

import psycopg
from frameworks import ways


def django_program(way):
    import django
    from django.conf import settings

    database = {"ENGINE": "django.db.backends.postgresql", "NAME": psycopg.connect().info.dbname}
    settings.configure(DATABASES={"default": database})
    django.setup()
    from django.db import connection, models
    from django.db.migrations.serializer import Serializer
    from django.db.models import Value, functions, lookups

    class Post(models.Model):
        body = models.TextField()

        class Meta:
            app_label = "blog"

    class Marked(models.Func):
        def as_postgresql(self, compiler, connection, **extra):
            return self.as_sql(compiler, connection, function="GREATEST", **extra)

    class Both(functions.Coalesce, Marked):
        pass

    with connection.schema_editor() as editor:
        editor.create_model(Post)
    ways.django(way)
    connection.close()
    yield

    Post.objects.bulk_create(Post(body=body) for body in "ab")
    for same in (
        functions.Coalesce("body", Value("")),
        functions.Concat("body", Value("")),
        functions.Replace("body", Value("x"), Value("")),
    ):
        yield Post.objects.filter(body=same).count()
        yield Post.objects.filter(lookups.LessThanOrEqual(Value("b"), same)).count()
    yield list(Post.objects.order_by("pk").values_list(Both(Value("a"), Value("b"))))
    yield [repr(cls) for cls in Serializer._registry if "packaging" not in repr(cls)]


def sqlalchemy_program(way):
    import sqlalchemy as sa
    from sqlalchemy import orm

    class Base(orm.DeclarativeBase):
        pass

    class Post(Base):
        __tablename__ = "posts"
        id = orm.mapped_column(sa.Integer, primary_key=True)
        parent_id = orm.mapped_column(sa.ForeignKey("posts.id"))
        parent = orm.relationship("Post", remote_side=id)

    engine = sa.create_engine("postgresql+psycopg://", poolclass=sa.NullPool)
    Base.metadata.create_all(engine)
    ways.sqlalchemy(way, engine)
    yield

    with orm.Session(engine) as session:
        session.add(Post(id=2, parent=Post(id=1)))
        session.commit()
        seen = []
        sa.event.listen(
            engine, "before_execute", lambda *args: seen.append(args[-1].get("yield_per"))
        )
        loading = sa.select(Post).options(orm.selectinload(Post.parent)).order_by(Post.id)
        yield [post.id for post in session.scalars(loading.execution_options(yield_per=1))], seen
        session.execute(sa.update(Post).where(Post.id == 2).values(parent_id=None))
        session.execute(sa.update(Post), [{"id": 1, "parent_id": 2}])
        hidden = sa.update(Post).where(sa.func.abs(Post.id) == 1).values(parent_id=None)
        try:
            session.execute(hidden, execution_options={"synchronize_session": "evaluate"})
        except sa.exc.InvalidRequestError as error:
            yield str(error)
        with warnings.catch_warnings(record=True) as caught:
            session.execute(sa.select(Post, orm.aliased(Post)))
        yield [warning.filename for warning in caught]
        yield len(session.dispatch.do_orm_execute), len(engine.dispatch.before_cursor_execute)


if __name__ == "__main__":
    program = {"django": django_program, "sqlalchemy": sqlalchemy_program}[sys.argv[1]](sys.argv[2])
    next(program)
    with psycopg.connect(autocommit=True) as conn:
        conn.execute(f"ALTER DATABASE {conn.info.dbname} SET log_statement = 'all'")
    print(json.dumps(list(program)))
