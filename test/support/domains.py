"""Every operator class, on a column of a domain."""

from support import generate

INDEXES = [
    ("btree", "version", "version ~= '1.1'"),
    ("hash", "version", "version = '1.0'"),
    *[("brin", "version", f"version {op} '1.1'") for op in ("<", "<=", "=", ">=", ">", "~=")],
    ("btree", "specifier", "specifier = '>=1'"),
    ("hash", "specifier", "specifier = '>=1'"),
    ("gist", "specifier", "specifier @> '1.0'"),
    ("gist", "span", "span @> '1.0'::pep440"),
]
TABLES = {f"{method}_{column}": (method, column) for method, column, _ in INDEXES}


def create(db):
    """Empty, which is as far as 1.0 gets with BRIN."""
    db.execute("""
        CREATE DOMAIN any_version AS pep440;
        CREATE DOMAIN d_version AS any_version;
        CREATE DOMAIN d_specifier AS pep440_specifier;
        CREATE DOMAIN d_span AS pep440range""")
    for table, (method, column) in TABLES.items():
        options = "WITH (pages_per_range = 1)" * (method == "brin")
        db.execute(f"CREATE TABLE {table} ({column} d_{column})")
        db.execute(f"CREATE INDEX ON {table} USING {method} ({column}) {options}")


def fill_and_verify(db):
    versions = [None, "1.0", "1.1", *sorted(generate.small_versions(40, 2000)), "9" * 1024]
    values = {
        "version": versions,
        "specifier": [None, ">=1", *generate.specifiers(41, 2000)],
        "span": [version and f"[{version},)" for version in versions],
    }
    for table, (_, column) in TABLES.items():
        db.execute(f"INSERT INTO {table} SELECT unnest(%s::d_{column}[])", [values[column]])
        db.execute(f"VACUUM {table}")
    for method, column, condition in INDEXES:
        query = f"SELECT {column}::text FROM {method}_{column} WHERE {condition}"
        with db.transaction(force_rollback=True):
            db.set(enable_seqscan="off")
            assert "Index Cond" in db.plan(query)
            found = sorted(db.column(query))
            db.execute(f"DROP INDEX {method}_{column}_{column}_idx")
            assert found
            assert found == sorted(db.column(query))
