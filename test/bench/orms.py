"""What the Python package costs a query that has no version in it, and a large session."""

import os
import subprocess

from support.cluster import Cluster, Database


def run(cluster: Cluster, db: Database) -> None:
    db.execute("""
        CREATE TABLE posts (id int PRIMARY KEY, body text);
        INSERT INTO posts VALUES (1, 'a');
        CREATE TABLE releases (id pep440 PRIMARY KEY, body text);
        INSERT INTO releases SELECT '1.' || n FROM generate_series(1, 20000) n;
        ANALYZE""")
    command = [os.environ["PEP440_CLIENTS_PYTHON"], "-B", "-m", "bench.orm_worker"]
    subprocess.run(command, env=os.environ | cluster.environment(db.info.dbname), check=True)
