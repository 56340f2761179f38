"""For each schema, statement and role: the result, the error and the tables and indexes read."""

import psycopg
import pytest
from support.cluster import SERVERS, major_version
from support.editions import CLEAN_UP, MOVE_UP, PORTABLE
from support.tenants import new_role

STORED = "key bytea GENERATED ALWAYS AS (pep440_sort_key(version)) STORED"
PLAIN = f"CREATE TABLE t (project text, version text, {STORED});"
MADE = "pep440_sort_key(version)"


def unstored(version="text", rest=""):
    return f"CREATE TABLE t (project text, version {version}) {rest};"


def partial(key, specifier):
    return (
        f"CREATE UNIQUE INDEX part ON t (({key})) WHERE pep440_key_matches({key}, '{specifier}');"
    )


# How the key is written, and the table t.
SCHEMAS = {
    "an index": ("key", PLAIN + "CREATE UNIQUE INDEX whole ON t (key)"),
    "BRIN": ("key", PLAIN + "CREATE INDEX whole ON t USING brin (key)"),
    "a partial index": ("key", PLAIN + partial("key", ">=2")),
    "a partial index with holes": ("key", PLAIN + partial("key", ">1,!=3.*")),
    "a predicate by hand": (
        "key",
        PLAIN + "CREATE UNIQUE INDEX part ON t (key) WHERE key >= pep440_sort_key('2')",
    ),
    "an index on a match": ("key", PLAIN + "CREATE INDEX ON t (pep440_key_matches(key, '>=3'))"),
    "an expression": (MADE, unstored("varchar(20)") + partial(MADE, ">=2")),
    "a collation": (
        MADE,
        f"""CREATE TABLE t (project text COLLATE "POSIX", version text COLLATE "C");
            CREATE UNIQUE INDEX whole ON t ({MADE});
            CREATE INDEX named ON t (pep440_normalize_name(project))
                WHERE pep440_is_valid(version) AND NOT pep440_specifier_is_valid(project);
            CREATE INDEX normal ON t (pep440_normalize(version))""",
    ),
    "the user's functions": (
        "mine(version)",
        unstored()
        + """CREATE FUNCTION home.inner_one(v text) RETURNS bytea IMMUTABLE
                 RETURN pep440_sort_key(v);
             CREATE FUNCTION mine(v text) RETURNS bytea LANGUAGE sql IMMUTABLE
                 AS 'SELECT home.inner_one(v)';
             CREATE UNIQUE INDEX whole ON t (mine(version))""",
    ),
    "partitions": (
        MADE,
        unstored(rest=f"PARTITION BY RANGE ({MADE})")
        + """CREATE TABLE older PARTITION OF t
                 FOR VALUES FROM (MINVALUE) TO (pep440_sort_key('2.dev0'));
             CREATE TABLE newer PARTITION OF t DEFAULT""",
    ),
    "inheritance": (
        "key",
        PLAIN
        + """CREATE TABLE older (CHECK (pep440_key_matches(key, '<2'))) INHERITS (t);
             CREATE TABLE newer (CHECK (pep440_key_matches(key, '>=2,!=4'))) INHERITS (t)""",
    ),
    "a policy": (
        "key",
        PLAIN
        + """CREATE UNIQUE INDEX whole ON t (key); ALTER TABLE t ENABLE ROW LEVEL SECURITY;
             CREATE POLICY few ON t USING (pep440_is_valid(version))""",
    ),
    "a barrier": (
        "key",
        PLAIN.replace("TABLE t", "TABLE base")
        + """CREATE UNIQUE INDEX whole ON base (key);
             CREATE VIEW t WITH (security_barrier) AS
                 SELECT * FROM base WHERE pep440_is_valid(version)""",
    ),
}

SPECIFIERS = [">=3", "!=3.*,>1.0", "==1.*", "~=2.1,!=2.3", "===3.0", ">3,<2", "=1"]

# Each with the number of those that it is tried for.
MATCHES = {
    "SELECT version FROM t WHERE {match}": 7,
    """INSERT INTO t VALUES ('a', '3.1.0')
       ON CONFLICT (({key})) WHERE {match} DO NOTHING RETURNING 1""": 3,
    "SELECT version FROM t WHERE NOT {match}": 2,
    "SELECT version FROM t WHERE {match} = false OR {key} = pep440_sort_key('3.1')": 1,
    "SELECT version FROM (SELECT DISTINCT * FROM t) AS s WHERE {match}": 1,
    "SELECT count(*) FROM t WHERE NOT {other} GROUP BY {match} HAVING {match} OR count(*) > 1": 1,
    """SELECT EXISTS (SELECT FROM generate_series(1, 2), generate_series(1, 3) n, t
                      WHERE {match} AND length(version) = m) FROM generate_series(2, 3) m""": 1,
}
OTHERS = [
    "SELECT version FROM t WHERE {key} = pep440_sort_key('4.1')",
    "SELECT version FROM t WHERE pep440_normalize(version) = '1.5rc1'",
    """SELECT version FROM t WHERE pep440_normalize_name(project) = 'a-b'
       AND pep440_is_valid(version) AND NOT pep440_specifier_is_valid(project)""",
    "SELECT pep440_key_is_prerelease(key => {key}), home.pep440_normalize(version) FROM t",
    """SELECT pep440_osv_key_ranges('{{"versions": ["1", "x"]}}')::text""",
    "INSERT INTO t VALUES ('a', '9.0'), ('a', repeat('1', 2000))",
]
# Once it is planned, the extension leaves no partition out for these.
UNKNOWN = [
    "SELECT version FROM t WHERE pep440_key_matches({key}, current_setting('app.wanted'))",
    "SELECT version FROM t, unnest('{{<1.2}}'::text[]) s WHERE pep440_key_matches({key}, s)",
]

INDEXES = {"whole", "part", "named", "normal"}
TABLES = {"t", "base", "older", "newer"}
VERSIONS = [f"{n // 6}.{n % 6}" for n in range(36)] + ["V1.5RC1", "3.0+cpu", "trunk", None]


def statements(name):
    key = SCHEMAS[name][0]
    other = f"pep440_key_matches({key}, '==5.*')"
    for statement, count in MATCHES.items():
        for specifier in SPECIFIERS[:count]:
            match = f"pep440_key_matches({key}, '{specifier}')"
            yield statement.format(key=key, match=match, other=other)
    for statement in OTHERS + UNKNOWN * (name != "partitions"):
        yield statement.format(key=key)


def reads(node):
    """The tables, and the indexes that are searched or that are partial."""
    found = {node.get("Relation Name"), *node.get("Conflict Arbiter Indexes", [])}
    if "Index Cond" in node or node.get("Index Name") == "part":
        found.add(node["Index Name"])
    return found.union(*map(reads, node.get("Plans", []))) - {None}


def outcome(db, statement):
    try:
        with db.transaction(force_rollback=True):
            plan = db.value(f"EXPLAIN (FORMAT JSON) {statement}")[0]["Plan"]
            return sorted(db.rows(statement), key=repr), reads(plan)
    except psycopg.Error as error:
        return error.sqlstate, set()


def outcomes(db):
    found = {}
    for n, name in enumerate(SCHEMAS):
        db.set(search_path=f"s{n}, home")
        found |= {(name, statement): outcome(db, statement) for statement in statements(name)}
    return found


def session(server, admin, role):
    db = server.connect(admin.info.dbname, role)
    db.set(jit="off", enable_seqscan="off", **{"app.wanted": "~=2.1"})
    return db


def is_as_good(before, after):
    """An index may come into use, and a table may no longer need reading."""
    return (
        before[0] == after[0] and before[1] & INDEXES <= after[1] and after[1] & TABLES <= before[1]
    )


# What the owner of the edition has done to its functions, and where the extension is.
SETTINGS = {
    "nothing": ("SELECT", "SELECT"),
    "rights and tuning, beside the extension": (
        """REVOKE EXECUTE ON FUNCTION pep440_sort_key, pep440_key_matches FROM PUBLIC;
           GRANT EXECUTE ON FUNCTION pep440_sort_key, pep440_key_matches TO {app};
           ALTER FUNCTION pep440_normalize SET search_path = home;
           ALTER FUNCTION pep440_is_valid SECURITY DEFINER COST 1""",
        "CREATE SCHEMA hidden; CREATE EXTENSION pep440 SCHEMA hidden",
    ),
    "rights": (
        """REVOKE EXECUTE ON FUNCTION pep440_sort_key, pep440_key_matches FROM PUBLIC;
           GRANT EXECUTE ON FUNCTION pep440_sort_key, pep440_key_matches TO {app}""",
        "ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC",
    ),
}


@pytest.mark.parametrize(
    ("server", "setting"),
    [*((SERVERS[0], setting) for setting in SETTINGS), (SERVERS[-1], "nothing")],
    indirect=["server"],
    ids=lambda value: value if value in SETTINGS else major_version(value),
)
def test_before_and_after(server, setting):
    with server.new_database(extension=False) as admin:
        app, stranger = new_role(admin), new_role(admin)
        admin.execute(f"""
            ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO PUBLIC;
            CREATE SCHEMA home; GRANT USAGE ON SCHEMA home TO PUBLIC; SET search_path = home;
            {PORTABLE}; {SETTINGS[setting][0].format(app=app)}""")
        for n, (_, definition) in enumerate(SCHEMAS.values()):
            admin.execute(f"""
                CREATE SCHEMA s{n}; GRANT USAGE ON SCHEMA s{n} TO PUBLIC;
                SET search_path = s{n}, home; {definition}""")
            admin.execute("INSERT INTO t SELECT 'A_b', unnest(%s::text[])", [VERSIONS])
        admin.execute(f"SET search_path = home; {SETTINGS[setting][1]}")

        roles = [app] if setting == "nothing" else [app, stranger]
        sessions = {role: session(server, admin, role) for role in roles}
        before = {role: outcomes(db) for role, db in sessions.items()}
        admin.execute(MOVE_UP)
        after = [(role, outcomes(db)) for role, db in sessions.items()]
        for db in sessions.values():
            db.close()
        admin.execute(CLEAN_UP)
        with session(server, admin, app) as db:
            after.append((app, outcomes(db)))

    # The corpus is worth something only if it reads every index, and meets each error.
    seen = set().union(*(read for _, read in before[app].values()))
    assert seen >= INDEXES | TABLES
    assert {rows for rows, _ in before[app].values() if isinstance(rows, str)} >= {"22P02", "42P10"}
    for role, now in after:
        was = before[role]
        changes = [f"{k}: {was[k]} is now {now[k]}" for k in was if not is_as_good(was[k], now[k])]
        assert not changes, "\n".join(changes)
