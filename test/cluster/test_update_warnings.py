"""An update names the objects that may hold a result which it corrects."""

import pytest
from support.releases import CURRENT, RELEASES
from support.tenants import notices

# The release before, the one that corrects, and a call on "line" whose result it corrects.
UPDATES = pytest.mark.parametrize(
    ("old", "new", "function"),
    [("1.0", "1.1", "pep440_specifier_suggest"), ("1.1", "1.2", "pep440_affected_try")],
)


def update(db, version):
    with notices(db) as warnings:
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
    update(owner, "1.2")
    assert update(owner, "1.3") == []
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


BEHIND_TEXT = """
CREATE FUNCTION covers(r text) RETURNS pep440multirange LANGUAGE sql IMMUTABLE
    AS 'SELECT public.pep440_affected(r)';
CREATE FUNCTION "Is Bad"(r text) RETURNS boolean LANGUAGE plpgsql IMMUTABLE
    AS 'BEGIN RETURN isempty(public.COVERS (r)); END';
CREATE FUNCTION is_good(r text) RETURNS boolean LANGUAGE sql IMMUTABLE
    AS 'SELECT NOT public."Is Bad"(r)';
CREATE FUNCTION unseen(r text) RETURNS pep440multirange LANGUAGE plpgsql IMMUTABLE
    AS $$DECLARE m public.pep440multirange;
       BEGIN EXECUTE format('SELECT %s($1)', 'public.covers') INTO m USING r; RETURN m; END$$;
CREATE FUNCTION joint(s pep440_specifier) RETURNS text LANGUAGE sql IMMUTABLE
    AS 'SELECT public.pep440_intersection(s)::text';
CREATE TABLE advisories (
    r text CONSTRAINT good CHECK (is_good(r)), s pep440_specifier,
    affected pep440multirange GENERATED ALWAYS AS (covers(r)) STORED,
    bad boolean GENERATED ALWAYS AS ("Is Bad"(r)) STORED,
    direct pep440multirange GENERATED ALWAYS AS (pep440_affected(r) + covers(r)) STORED,
    dynamic pep440multirange GENERATED ALWAYS AS (unseen(r)) STORED,
    own pep440multirange GENERATED ALWAYS AS (s::pep440multirange) STORED);
CREATE INDEX by_joint ON advisories (joint(s));
CREATE MATERIALIZED VIEW everything AS SELECT range_agg(covers(r)) FROM advisories;
CREATE TABLE stored (a pep440multirange);
CREATE MATERIALIZED VIEW copied AS SELECT a, a AS b FROM stored;
CREATE VIEW hit AS SELECT isempty(pep440_affected(r)) FROM advisories;
CREATE FUNCTION of_view() RETURNS SETOF bool LANGUAGE sql AS 'SELECT isempty FROM public.hit';
CREATE FUNCTION of_column() RETURNS SETOF bool LANGUAGE sql AS 'SELECT bad FROM public.advisories';
CREATE FUNCTION of_field(r text) RETURNS bool LANGUAGE sql SET search_path = public
    AS 'SELECT isempty((r).pep440_affected)';
CREATE FUNCTION of_nothing() RETURNS SETOF text LANGUAGE sql AS 'SELECT r FROM public.advisories';
CREATE MATERIALIZED VIEW via_column AS SELECT of_column();
CREATE MATERIALIZED VIEW via_field AS SELECT of_field(r) FROM advisories;
CREATE MATERIALIZED VIEW via_view AS SELECT of_view();
CREATE MATERIALIZED VIEW untouched AS SELECT r, of_nothing() FROM advisories"""


@pytest.mark.parametrize("stops", [False, True], ids=["at once", "by 1.2"])
def test_calls_in_the_text_of_functions(owner, stops):
    """Those who are on 1.2 already are told too, and nobody is told twice."""
    owner.execute("CREATE EXTENSION pep440 VERSION '1.1'")
    owner.execute(BEHIND_TEXT)
    told = (update(owner, "1.2") if stops else []) + update(owner, "1.3")
    ranges = "may hold advisories, whose ranges pep440 1.2 corrects"
    assert [text.removesuffix(", which pep440 1.2 corrects") for text in told] == [
        "generated column direct of public.advisories depends on pep440_affected",
        f"column a of public.stored {ranges}",
        "constraint good on table public.advisories depends on pep440_affected",
        "generated column affected of public.advisories depends on pep440_affected",
        "generated column bad of public.advisories depends on pep440_affected",
        f"generated column dynamic of public.advisories {ranges}",
        "index public.by_joint depends on pep440_intersection, which pep440 1.1 corrects",
        f"materialized view public.copied {ranges}",
        "materialized view public.everything depends on pep440_affected",
        "materialized view public.via_column depends on pep440_affected",
        "materialized view public.via_field depends on pep440_affected",
        "materialized view public.via_view depends on pep440_affected",
    ]
    assert owner.value("SHOW search_path") == '"$user", public'


def test_a_part_of_a_word_is_no_call(owner):
    owner.execute("""
        CREATE EXTENSION pep440 VERSION '1.0';
        CREATE FUNCTION req(line text) RETURNS pep440 IMMUTABLE RETURN pep440_suggest(line);
        CREATE FUNCTION f(x int) RETURNS int LANGUAGE sql IMMUTABLE
            AS 'SELECT x AS req /* required(x), freq(x), not_pep440_suggest(x) */';
        CREATE TABLE other (x int);
        CREATE INDEX ON other (f(x))""")
    assert update(owner, CURRENT) == []


@pytest.mark.parametrize("version", [*RELEASES, CURRENT])
def test_without_the_information_schema(server, version):
    with server.new_database(extension=False) as db:
        db.execute("DROP SCHEMA information_schema CASCADE")
        db.execute(f"CREATE EXTENSION pep440 VERSION '{version}'")
        db.execute("ALTER EXTENSION pep440 UPDATE")
        assert db.value("SELECT pep440_normalize('V1')") == "1"
