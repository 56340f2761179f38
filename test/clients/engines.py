"""Running one synchronous test over any of SQLAlchemy's drivers."""

import asyncio

import pg_pep440.sqlalchemy
import sqlalchemy as sa
from sqlalchemy.ext.asyncio import create_async_engine

DRIVERS = ["psycopg", "psycopg2", "asyncpg", "psycopg_async"]


def url(server, driver, name, user="postgres"):
    query = {"host": str(server.directory)}
    return sa.URL.create(f"postgresql+{driver}", user, database=name, query=query)


def run(address, work, register=False):
    """Call work with a connection, and commit."""

    async def main():
        engine = create_async_engine(address, poolclass=sa.NullPool)
        if register:
            pg_pep440.sqlalchemy.register(engine)
        async with engine.begin() as conn:
            return await conn.run_sync(work)

    if "async" in address.drivername:
        return asyncio.run(main())
    engine = sa.create_engine(address, poolclass=sa.NullPool)
    if register:
        pg_pep440.sqlalchemy.register(engine)
    with engine.begin() as conn:
        return work(conn)
