"""Loading the portable edition: again, over a release's, and through clients that rewrite it."""

import re

import pytest
from psycopg import errors
from support import editions
from support.cluster import ROOT, run
from support.editions import CLEAN_UP, MOVE_UP, PORTABLE
from support.tenants import HOME, another_session, check_indexes, files, fill, functions, state

BODIES = "SELECT pg_get_functiondef(oid) FROM pg_proc WHERE oid >= 16384 ORDER BY proname, 1"


def test_the_scripts_are_their_parts(tmp_path):
    run(ROOT / "tools/join_portable.sh", tmp_path)
    joined, committed = (
        {script.name: script.read_text() for script in folder.glob("*.sql")}
        for folder in (tmp_path, ROOT / "sql/portable")
    )
    assert joined == committed, "run tools/join_portable.sh"


def test_loading_again_keeps_everything(server, tenant):
    fill(tenant)
    before = state(tenant), files(tenant)
    target = server.conninfo(tenant.info.dbname, tenant.info.user)
    script = ROOT / "sql/portable/pep440_portable.sql"
    server.tool("psql", "-X", "--set=ON_ERROR_STOP=1", "--file", script, target)
    with tenant.transaction():
        tenant.execute(PORTABLE, prepare=True)
        tenant.execute(PORTABLE, prepare=True)
        assert tenant.value("SHOW search_path") == f"{HOME}, public"
    tenant.execute(PORTABLE.replace("integer[] := ARRAY[1, ", "integer[] := ARRAY[2, "))
    with pytest.raises(errors.ObjectNotInPrerequisiteState, match="later edition"):
        tenant.execute(PORTABLE)
    assert (state(tenant), files(tenant)) == before
    check_indexes(tenant.admin)


@pytest.mark.parametrize("release", editions.RELEASED)
def test_loading_over_a_release(server, tenant, release):
    with tenant.transaction(force_rollback=True):
        tenant.execute(PORTABLE)
        fresh = tenant.column(BODIES)
    fill(tenant, editions.of(release))
    with another_session(server, tenant) as other:
        before = state(other), files(other)
        tenant.execute(PORTABLE)
        assert (state(other), files(other)) == before
    assert tenant.column(BODIES) == fresh
    check_indexes(tenant.admin)
    with pytest.raises(errors.ObjectNotInPrerequisiteState, match="later edition"):
        tenant.execute(editions.of("1.1"))


def test_a_renamed_schema_needs_a_new_load(tenant):
    fill(tenant)
    before = state(tenant)
    tenant.admin.execute(f"ALTER SCHEMA {HOME} RENAME TO renamed")
    tenant.execute("SET search_path = renamed")
    tenant.execute(PORTABLE)
    assert state(tenant) == before


def test_every_function_is_described_and_parallel_safe(tenant):
    fill(tenant)
    described = tenant.rows("""
        SELECT proname, obj_description(oid, 'pg_proc'), proparallel, prosrc FROM pg_proc
        WHERE proowner = current_user::regrole""")
    assert sum(not name.startswith("_") for name, *_ in described) == 8
    for name, comment, parallel, source in described:
        assert name.startswith("_") == comment.startswith("internal")
        assert parallel == "s"
        assert "EXCEPTION" not in source

    query = """SELECT count(*) FROM releases
               WHERE pep440_key_matches(pep440_sort_key(version || '-'), '!=' || length(version))
                  OR pep440_is_valid(version)"""
    tenant.set(jit="off")
    alone = tenant.value(query)
    tenant.set(parallel_setup_cost=0, parallel_tuple_cost=0, min_parallel_table_scan_size=0)
    tenant.set(parallel_leader_participation="off")
    assert "Gather" in tenant.plan(query)
    assert tenant.value(query) == alone


@pytest.mark.parametrize("other", ["function", "extension", "function beside 1.1"])
def test_it_replaces_nothing_of_anothers(empty, other):
    if other == "extension":
        empty.execute("CREATE EXTENSION pep440")
    elif other == "function":
        empty.execute("CREATE FUNCTION pep440_normalize(text) RETURNS text RETURN 'mine'")
    else:
        empty.execute(editions.of("1.1"))
        empty.execute("CREATE FUNCTION pep440_osv_key_ranges(jsonb) RETURNS text RETURN 'mine'")
    with pytest.raises(errors.DuplicateFunction, match="already has .*pep440_"):
        empty.execute(PORTABLE)


def as_alembic_prints(script):
    """Offline, it takes a colon and a word for a parameter with no value."""
    script = re.sub(r"(?<![:\w$\\]):[\w$]+(?![:\w$])", "NULL", script)
    return script.replace("\\:", ":").replace("\t", "    ")


REWRITINGS = {
    "Alembic": as_alembic_prints,
    "joined lines": lambda script: " ".join(script.split()),
    "CRLF": lambda script: script.replace("\n", "\r\n"),
}


@pytest.mark.parametrize("rewriting", REWRITINGS)
def test_it_survives_a_client(empty, rewriting):
    def words():
        return [re.sub(r"[ \t\n]+", " ", body) for body in empty.column(BODIES)]

    rewrite = REWRITINGS[rewriting]
    with empty.transaction(force_rollback=True):
        empty.execute(PORTABLE)
        intact = words()
    empty.execute(rewrite(PORTABLE))
    assert words() == intact
    assert not re.search(r"[\x00-\x08\x0b-\x1f\x7f]", "".join(empty.column(BODIES)))
    empty.execute(rewrite(MOVE_UP))
    empty.execute(rewrite(CLEAN_UP))
    assert functions(empty) == []


def test_those_clients_did_damage_1_1(empty):
    assert "(?NULL" in as_alembic_prints(editions.of("1.1"))
    with pytest.raises(errors.SyntaxError):
        empty.execute(
            REWRITINGS["joined lines"](re.sub("--.*", "", editions.of("1.1"))),
        )


DAMAGE = [
    ("|alpha|", "|NULL|"),
    ("|rev|", "|NULL|"),
    ("[1-9][0-9]*|0", "[0-9]*|0"),
    ("chr(12) || chr(13)", "chr(12)"),
    ("'5f6061", "'5f61"),
    (r"E'\\x11fe'", r"E'x11fe'"),
    (r"E'\\x1308'", r"E'x1308'"),
    (r"\x1c- ;)]", r"\x1c;)]"),
    ("[^0-9a-z.-]+", "[^0-9a-z]+"),
    (r"E'\\x1220012008'", "E'x1220012008'"),
    ("'[._-]+', '-'", "'[._-]', '-'"),
]


def test_a_damaged_copy_installs_nothing(empty):
    for right, wrong in DAMAGE:
        assert PORTABLE.count(right) == 1, right
        with pytest.raises(errors.DataCorrupted, match="damaged"), empty.transaction():
            empty.execute(PORTABLE.replace(right, wrong))
    assert functions(empty) == []
