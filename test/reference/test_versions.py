"""Reading, printing, the parts, order and hashes of versions."""

import psycopg
import pytest
from packaging.utils import canonicalize_version
from packaging.version import Version
from support import reference, shared
from support.reference import assert_agree

ACCESSORS = {
    "epoch": lambda v: v.epoch,
    "major": lambda v: v.major,
    "minor": lambda v: v.minor,
    "micro": lambda v: v.micro,
    "release": lambda v: list(v.release),
    "pre_phase": lambda v: v.pre and v.pre[0],
    "pre": lambda v: v.pre and v.pre[1],
    "post": lambda v: v.post,
    "dev": lambda v: v.dev,
    "local": lambda v: v.local,
    "is_prerelease": lambda v: v.is_prerelease,
    "is_postrelease": lambda v: v.is_postrelease,
    "is_devrelease": lambda v: v.is_devrelease,
    "public": lambda v: v.public,
    "base": lambda v: v.base_version,
    "trim": canonicalize_version,
}


def test_validity_and_normal_form(db, texts):
    normal = [reference.printed(reference.version(text)) for text in texts]
    assert_agree(
        texts,
        db.each("pep440_try(t), pep440_is_valid(t), pep440_is_canonical(t)", texts),
        [(form, form is not None, form == text) for text, form in zip(texts, normal, strict=True)],
    )


def test_accessors(db, versions):
    assert_agree(
        versions,
        db.each(", ".join(f"pep440_{name}(t::pep440)" for name in ACCESSORS), versions),
        [tuple(get(v) for get in ACCESSORS.values()) for v in versions.values()],
    )


def test_series(db, versions):
    def series(v, n):
        return str(Version.from_parts(epoch=v.epoch, release=(*v.release, 0, 0, 0)[:n]))

    assert_agree(
        versions,
        db.each("pep440_series(t::pep440, 1), pep440_series(t::pep440, 4)", versions),
        [(series(v, 1), series(v, 4)) for v in versions.values()],
    )


def test_from_parts(db, versions):
    names = ["release", "epoch", "pre_phase", "pre", "post", "dev", "local"]
    parts = ", ".join(f"{name} => pep440_{name}(t::pep440)" for name in names)
    assert_agree(
        versions, db.each(f"pep440_from_parts({parts})", versions), map(str, versions.values())
    )


def test_order(db, versions):
    assert_agree(
        versions,
        db.each("dense_rank() OVER (ORDER BY t::pep440)", versions),
        reference.ranks(list(versions.values())),
    )


def test_operators_on_neighbours(db, versions):
    ordered = sorted(versions, key=versions.get)
    pairs = [*zip(ordered, ordered[1:], strict=False), *zip(ordered[1:], ordered, strict=False)]
    ours = db.rows(
        "SELECT a < b, a <= b, a = b, a <> b, a >= b, a > b"
        " FROM unnest(%s::text[]::pep440[], %s::text[]::pep440[]) AS u (a, b)",
        *map(list, zip(*pairs, strict=True)),
    )
    parsed = [(versions[a], versions[b]) for a, b in pairs]
    assert_agree(pairs, ours, [(a < b, a <= b, a == b, a != b, a >= b, a > b) for a, b in parsed])


def test_hashes_are_equal_just_where_versions_are(db, versions):
    hashes = db.each("pep440_hash(t::pep440), pep440_hash_extended(t::pep440, 7)", versions)
    distinct = set(versions.values())
    assert len(set(zip(versions.values(), hashes, strict=True))) == len(distinct)
    assert len({wide for _, wide in hashes}) == len(distinct)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("1.0\N{NO-BREAK SPACE}", psycopg.errors.InvalidTextRepresentation),
        ("\x1c1.0", psycopg.errors.InvalidTextRepresentation),
        ("1" * 1025, psycopg.errors.ProgramLimitExceeded),
        ("1" * 1023 + "a", psycopg.errors.ProgramLimitExceeded),
    ],
    ids=["non-ASCII space", "separator character", "long", "long in normal form"],
)
def test_deliberate_differences(db, text, error):
    assert reference.version(text)
    with pytest.raises(error):
        db.each("t::pep440", [text])


def test_real_releases_are_small(db):
    valid = [(v,) for _, v in shared.table("releases") if reference.version(v)]
    db.load("releases", "version pep440", valid)
    assert db.value("SELECT avg(pg_column_size(version)) FROM releases") <= 5.2
