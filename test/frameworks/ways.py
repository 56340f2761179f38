"""Three ways for a process to have us.  The last installs every hook, and leaves no table."""

WAYS = ["absent", "imported", "used"]


def django(way):
    """After django.setup(), on a database that has the extension."""
    if way == "absent":
        return
    from django.contrib.postgres.aggregates import ArrayAgg
    from django.db import connection, models
    from pg_pep440.django import SortKey, VersionField

    if way == "imported":
        return

    class Guest(models.Model):
        version = VersionField(primary_key=True)

        class Meta:
            app_label = "visitors"

    with connection.schema_editor() as editor:
        editor.create_model(Guest)
    Guest.objects.create(version="1.10")
    found = Guest.objects.alias(key=SortKey(models.Value("2"))).filter(version__gt="1.9")
    assert str(found.aggregate(all=ArrayAgg("version"))["all"]) == "[<Version('1.10')>]"
    with connection.schema_editor() as editor:
        editor.delete_model(Guest)


def sqlalchemy(way, engine):
    if way == "absent":
        return
    import sqlalchemy as sa
    from pg_pep440.sqlalchemy import Pep440, Pep440Range
    from sqlalchemy import orm

    if way == "imported":
        return

    class Base(orm.DeclarativeBase):
        pass

    class Guest(Base):
        __tablename__ = "guests"
        version = orm.mapped_column(Pep440, primary_key=True)
        supports = orm.mapped_column(Pep440Range)
        note = orm.mapped_column(sa.Text)

    with orm.Session(engine) as session:
        Base.metadata.create_all(session.connection())
        session.add(guest := Guest(version="1.10", note=""))
        session.execute(sa.update(Guest).where(Guest.version > "1.9").values(note="2"))
        assert guest.note == "2"
        assert session.scalar(sa.select(sa.func.pep440_major(Guest.note))) == 2
