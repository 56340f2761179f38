"""SQLAlchemy's documented set-up for asyncpg behind PgBouncer, in transaction mode."""

import asyncio
import os
import shutil
import signal
import subprocess
import uuid

import asyncpg
import pytest
import sqlalchemy as sa
from packaging.version import Version
from pg_pep440.sqlalchemy import Pep440, Pep440Range, register
from sqlalchemy.dialects.postgresql import Range
from sqlalchemy.ext.asyncio import create_async_engine
from support.cluster import wait_until

PGBOUNCER = shutil.which("pgbouncer", path=os.environ["PATH"] + ":/usr/sbin")
PORT = 6432  # It names the socket, which is in the cluster's private directory.

SETTINGS = """
[databases]
* = host={home} user=postgres
[pgbouncer]
unix_socket_dir = {home}
listen_port = {port}
auth_type = any
pool_mode = transaction
default_pool_size = 4
server_round_robin = 1
server_reset_query = DISCARD ALL
server_reset_query_always = 1
"""


@pytest.fixture(scope="module")
def pooler(server):
    if not PGBOUNCER:
        pytest.skip("pgbouncer is not installed")
    home = server.directory
    (home / "pgbouncer.ini").write_text(SETTINGS.format(home=home, port=PORT))
    with subprocess.Popen(
        [PGBOUNCER, "--quiet", home / "pgbouncer.ini"], user=home.owner()
    ) as bouncer:
        try:
            wait_until((home / f".s.PGSQL.{PORT}").exists, seconds=20)
            yield {"host": str(home), "port": PORT}
        finally:
            bouncer.send_signal(signal.SIGTERM)


@pytest.mark.parametrize("registered", [True, False], ids=["registered", "plain"])
def test_twenty_connections(pooler, database, registered):
    # Before 0.31, asyncpg needs this even for the codecs that SQLAlchemy sets on connecting.
    uncached = {"statement_cache_size": 0} if Version(asyncpg.__version__) < Version("0.31") else {}
    engine = create_async_engine(
        f"postgresql+asyncpg://postgres@/{database}",
        poolclass=sa.NullPool,
        connect_args=pooler
        | uncached
        | {"prepared_statement_name_func": lambda: f"__asyncpg_{uuid.uuid4()}__"},
    )
    if registered:
        register(engine)

    async def ask(number):
        version = Version(str(number))
        values = [
            sa.func.array_agg(sa.literal(version, Pep440)),
            sa.literal(Range(version, None), Pep440Range),
        ]
        async with engine.connect() as conn:
            row = (await conn.execute(sa.select(*values))).one()
        assert row == ([version], Range(version, None))

    async def main():
        await asyncio.gather(*map(ask, range(20)))

    asyncio.run(main())
