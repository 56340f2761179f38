"""An update names the objects that may hold a result which it corrects."""

import pytest
from support.releases import CURRENT, RELEASES

# The release before, the one that corrects, and a call on "line" whose result it corrects.
UPDATES = pytest.mark.parametrize(
    ("old", "new", "function"),
    [("1.0", "1.1", "pep440_specifier_suggest"), ("1.1", "1.2", "pep440_affected_try")],
)


def update(db, version):
    warnings = []
    db.add_notice_handler(lambda notice: warnings.append(notice.message_primary))
    db.execute(f"ALTER EXTENSION pep440 UPDATE TO '{version}'")
    return [text.removesuffix(f", which pep440 {version} corrects") for text in warnings]


@UPDATES
def test_each_kind_of_holder(owner, old, new, function):
    call = f"num_nulls({function}(line))::text"
    owner.execute(f"""
        CREATE EXTENSION pep440 VERSION '{old}';
        CREATE FUNCTION inner_call(line text) RETURNS text IMMUTABLE RETURN {call};
        CREATE FUNCTION outer_call(line text) RETURNS text IMMUTABLE RETURN inner_call(line);
        CREATE DOMAIN checked AS text CONSTRAINT known CHECK (outer_call(VALUE) <> '');
        CREATE TABLE t (
            line text CONSTRAINT readable CHECK ({call} <> ''),
            "Fixed" text GENERATED ALWAYS AS ({call}) STORED,
            untouched pep440 GENERATED ALWAYS AS (pep440_try(line)) STORED,
            plain text DEFAULT outer_call('1'));
        CREATE INDEX by_call ON t (({call}));
        CREATE INDEX by_predicate ON t (line) WHERE {call} IS NULL;
        CREATE INDEX by_wrapper ON t (outer_call(line));
        CREATE INDEX by_key ON t (pep440_sort_key(line));
        CREATE INDEX by_column ON t ("Fixed");
        CREATE TABLE parted (line text) PARTITION BY LIST (({call}));
        CREATE VIEW computed AS SELECT {call} FROM t;
        CREATE MATERIALIZED VIEW of_call AS SELECT {call} FROM t;
        CREATE MATERIALIZED VIEW of_view AS TABLE computed;
        CREATE MATERIALIZED VIEW of_stored_view AS TABLE of_view;
        CREATE MATERIALIZED VIEW of_column AS SELECT "Fixed" FROM t;
        CREATE MATERIALIZED VIEW of_other_columns AS SELECT untouched, plain FROM t;
        CREATE MATERIALIZED VIEW of_parted AS TABLE parted""")
    assert [text.removesuffix(f" depends on {function}") for text in update(owner, new)] == [
        "constraint known on domain public.checked",
        "constraint readable on table public.t",
        'generated column "Fixed" of public.t',
        "index public.by_call",
        "index public.by_predicate",
        "index public.by_wrapper",
        "materialized view public.of_call",
        "materialized view public.of_column",
        "materialized view public.of_stored_view",
        "materialized view public.of_view",
        "the partition key of public.parted",
    ]
    assert owner.value("SHOW search_path") == '"$user", public'


CORRECTED = {
    ("1.0", "1.1"): {
        "s & s": "pep440_specifier_intersect",
        "pep440_intersection(s)": "pep440_specifier_intersect",
        "(pep440_requirement(line)).name": "pep440_requirement",
        "(pep440_requirement_try(line)).name": "pep440_requirement_try",
        "pep440_suggest(line)": None,
    },
    ("1.1", "1.2"): {
        "pep440_osv_affected(line::jsonb)": "pep440_osv_affected",
        "pep440_osv_affected_try(line::jsonb)": "pep440_osv_affected_try",
        "pep440_affected(line)": "pep440_affected",
        "pep440_marker_matches(line, '{}')": "pep440_marker_matches",
        "(pep440_requirement(line)).name": "pep440_requirement",
        "(pep440_requirement_try(line)).name": "pep440_requirement_try",
        "pep440_requirement_suggest(line)": "pep440_requirement_suggest",
        "pep440_suggest(line)": "pep440_suggest",
        "pep440_specifier_suggest(line)": "pep440_specifier_suggest",
        "(pep440_filename_try(line)).name": "pep440_filename_try",
        # These read more than they did, but raised an error for it.
        "(pep440_filename(line)).name": None,
        "pep440_legacy_key(line, line)": None,
        "s & s": None,
    },
}


@pytest.mark.parametrize(("old", "new"), CORRECTED)
def test_each_corrected_function(owner, old, new):
    owner.execute(f"CREATE EXTENSION pep440 VERSION '{old}'")
    owner.execute("CREATE TABLE t (line text, s pep440_specifier)")
    expected = []
    for n, (call, cause) in enumerate(CORRECTED[old, new].items(), 10):
        owner.execute(f"CREATE MATERIALIZED VIEW m{n} AS SELECT {call} FROM t")
        expected += [f"materialized view public.m{n} depends on {cause}"] * bool(cause)
    assert update(owner, new) == expected


def test_stored_advisories(owner):
    owner.execute("""
        CREATE EXTENSION pep440 VERSION '1.1';
        CREATE DOMAIN versions AS pep440multirange;
        CREATE TYPE finding AS (id text, affected versions[]);
        CREATE TABLE advisories (
            a pep440multirange, b pep440range, c pep440multirange[], d versions, e finding,
            fix pep440, others int4multirange);
        CREATE VIEW shown AS TABLE advisories""")
    assert update(owner, "1.2") == [
        f"column {name} of public.advisories may hold advisories, whose ranges pep440 1.2 corrects"
        for name in "abcde"
    ]


@UPDATES
def test_the_text_of_functions_is_not_searched(owner, old, new, function):
    owner.execute(f"""
        CREATE EXTENSION pep440 VERSION '{old}';
        CREATE FUNCTION req(line text) RETURNS int IMMUTABLE RETURN num_nulls({function}(line));
        CREATE FUNCTION f(x int) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT x /* required */';
        CREATE TABLE other (x int);
        CREATE INDEX ON other (f(x))""")
    assert update(owner, new) == []


@pytest.mark.parametrize("version", [*RELEASES, CURRENT])
def test_without_the_information_schema(server, version):
    with server.new_database(extension=False) as db:
        db.execute("DROP SCHEMA information_schema CASCADE")
        db.execute(f"CREATE EXTENSION pep440 VERSION '{version}'")
        db.execute("ALTER EXTENSION pep440 UPDATE")
        assert db.value("SELECT pep440_normalize('V1')") == "1"
