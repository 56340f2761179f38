"""What OSV entries cover, on both years of real records and on generated ones."""

import itertools
import json
import random

import pytest
from packaging.version import Version
from support import advisories, osv_entries, reference, shared
from support.coverage import around, assert_read_back, covered
from support.osv_entries import of_ranges
from support.reference import assert_agree

AFFECTED = "pep440_osv_affected(t::jsonb)"


def real_cases(db, rng):
    releases = {}
    for project, text in shared.table("releases"):
        if version := reference.version(text):
            releases.setdefault(project, []).append(version)
    entries = osv_entries.real()
    repairs = advisories.repairs_for(db, entries)
    for entry in entries:
        bounds = [repairs[text] for events in advisories.events_of(entry) for _, text in events]
        known = releases.get(entry["package"]["name"], [])
        yield entry, around(rng, bounds[:8]) + rng.sample(known, min(len(known), 20))


def generated_cases(db, rng):
    cases = [osv_entries.scrambled(rng, repaired=n % 2) for n in range(3000)]
    repairs = advisories.repairs_for(db, [{"versions": texts} for _, texts in cases])
    return [(entry, around(rng, map(repairs.get, texts))) for entry, texts in cases]


class Sample:
    def __init__(self, db, cases):
        self.entries, self.probes = zip(*cases, strict=True)
        self.texts = [json.dumps(entry) for entry in self.entries]
        self.repairs = advisories.repairs_for(db, self.entries)
        self.results = covered(db, AFFECTED, self.texts, self.probes)

    def named(self, entry, *kinds):
        texts = [t for events in advisories.events_of(entry) for k, t in events if k in kinds]
        texts += entry.get("versions", []) if "versions" in kinds else []
        return [self.repairs[text] for text in texts if self.repairs[text]]

    def is_valid(self, entry, *, listed):
        bounds = [text for events in advisories.events_of(entry) for _, text in events]
        bounds += entry.get("versions", []) * listed
        return all(text == "*" or reference.version(text) for text in bounds)


@pytest.fixture(scope="module", params=[real_cases, generated_cases])
def sample(request, module_db):
    return Sample(module_db, request.param(module_db, random.Random(70)))


def test_the_rules(db, sample):
    models = [advisories.OsvEntry(entry, sample.repairs) for entry in sample.entries]
    expected = [
        None if model.is_blank else [*map(model.covers, versions)]
        for model, versions in zip(models, sample.probes, strict=True)
    ]
    assert_agree(sample.texts, sample.results, expected)
    assert_read_back(db, AFFECTED, sample.texts)


def test_every_version_named_as_affected_is_covered(db, sample):
    named = [sample.named(entry, "last_affected", "versions") for entry in sample.entries]
    assert sum(map(len, named)) > 5000
    results = covered(db, AFFECTED, sample.texts, named)
    assert_agree(sample.texts, [r or [] for r in results], [[True] * len(n) for n in named])


def test_all_that_the_schema_covers_is_covered(sample):
    compared = 0
    for entry, versions, results in zip(sample.entries, sample.probes, sample.results, strict=True):
        ranges = {"ranges": entry.get("ranges", [])}
        stars = [k for events in advisories.events_of(entry) for k, t in events if t == "*"]
        if results is None or not sample.is_valid(entry, listed=False) or set(stars) - {"limit"}:
            continue
        for version in itertools.compress(versions, [not result for result in results]):
            compared += 1
            assert not advisories.by_the_schema(ranges, version), (entry, version)
    assert compared > 10_000


def test_a_fix_is_covered_only_for_a_reason(db, sample):
    """It is named as affected too, or lies in a range that another event starts."""
    entries = [e for e in sample.entries if len(advisories.events_of(e)) == 1]
    fixes = [[*map(Version, sample.named(entry, "fixed"))] for entry in entries]
    results = covered(db, AFFECTED, [*map(json.dumps, entries)], fixes)
    assert sum(result.count(False) for result in results) > 500
    for entry, versions, result in zip(entries, fixes, results, strict=True):
        others = sample.named(entry, "introduced", "last_affected", "versions")
        for fix in itertools.compress(versions, result):
            assert advisories.public(fix) in {advisories.public(Version(v)) for v in others}, entry


def test_key_ranges_cover_the_same(db, sample):
    valid = [sample.is_valid(entry, listed=True) for entry in sample.entries]
    texts, probes, expected = (
        [*itertools.compress(each, valid)] for each in (sample.texts, sample.probes, sample.results)
    )
    results = db.column(
        """SELECT CASE WHEN lows IS DISTINCT FROM '{NULL}' THEN ARRAY(
                      SELECT EXISTS (SELECT FROM unnest(lows, highs) AS r (low, high)
                                     WHERE key >= low AND key < high)
                      FROM unnest(p::text[]) AS v, pep440_sort_key(v) AS key) END
           FROM unnest(%s::jsonb[], %s::text[]) WITH ORDINALITY AS u (entry, p, n),
                LATERAL (SELECT array_agg(low), array_agg(high)
                         FROM pep440_osv_key_ranges(entry)) AS k (lows, highs)
           ORDER BY n""",
        texts,
        ["{" + ",".join(map(str, each)) + "}" for each in probes],
    )
    assert_agree(texts, results, expected)


def test_key_ranges_ascend_and_flag_what_needs_a_repair(db, sample):
    rows = "ARRAY(SELECT unnest(ARRAY[low, high]) FROM pep440_osv_key_ranges(t::jsonb))"
    for entry, keys in zip(sample.entries, db.each(rows, sample.texts), strict=True):
        listed = map(reference.version, entry.get("versions", []))
        is_blank = not advisories.events_of(entry) and not any(listed)
        by_hand = keys[-2:] == [None, None]
        assert by_hand == (is_blank or not sample.is_valid(entry, listed=False)), entry
        keys = keys[:-2] if by_hand else keys
        assert all(a < b for a, b in itertools.pairwise(keys)), entry


def written_ranges(events):
    starts = [n for n, event in enumerate(events) if "introduced" in event]
    return [events[a:b] for a, b in itertools.pairwise([*starts, len(events)])]


def test_the_order_of_ranges_changes_nothing(db, sample):
    rng = random.Random(78)

    def shuffled(events):
        head = events[: next(n for n, event in enumerate(events) if "introduced" in event)]
        parts = written_ranges(events)
        return head + [event for part in rng.sample(parts, len(parts)) for event in part]

    def reordered(entry):
        ranges = [each for each in entry.get("ranges", []) if each["type"] != "GIT"]
        ranges = [each | {"events": shuffled(each["events"])} for each in reversed(ranges)]
        return entry | {"ranges": ranges, "versions": entry.get("versions", [])[::-1]}

    pairs = [json.dumps([entry, reordered(entry)]) for entry in sample.entries]
    same = " IS NOT DISTINCT FROM ".join(f"pep440_osv_affected(t::jsonb -> {n})" for n in (0, 1))
    assert_agree(pairs, db.each(same, pairs), [True] * len(pairs))


KINDS = {"i": "introduced", "f": "fixed", "l": "last_affected", "x": "limit"}


def events(text):
    return [{KINDS[word[0]]: word[1:]} for word in text.split()]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("i1 f2 i2 f3", ">=1|<3"),
        ("i1 l2 i2 l3", ">=1|<=3"),
        ("i1 l2 l3", ">=1|<=3"),
        ("i1 f2 f3", ">=1|<2"),
        ("i1 f2 l3", ">=1|<2|3"),
        ("i1 l2 f2", ">=1|<=2"),
        ("i1 l3 x2", ">=1|<2|3"),
        ("i1 l2 l*", ">=1"),
        ("i1 f*", ">=1"),
        ("i0.0.0 f1", "<1"),
        ("i1.0-NA l1.0-NA l1.1-NA", ">=1.0|<=1.1"),
        ("i1.0+a l2.0+a", ">=1.0+a|<=2.0"),
        ("i1.0.final+a f2", ">=1.0+a|<2"),
        ("i1 l2.0+cu124 i2.0 f3", ">=1|<3"),
        ("i1 f2.0+a i2.0+b f3", ">=1|<2.0+a|>=2.0+b|<3"),
    ],
)
def test_events_in_every_order(db, text, expected):
    orders = [json.dumps(of_ranges(list(p))) for p in itertools.permutations(events(text))]
    assert set(db.each(f"pep440_to_vers({AFFECTED})", orders)) == {f"vers:pypi/{expected}"}


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("ECOSYSTEM", "i1 f1", "{}"),
        ("ECOSYSTEM", "i1 f2 i2 f2", "{[1,2)}"),
        ("ECOSYSTEM", "i1 l2 i3 l3", "{[1,2.post0.dev0),[3,3.post0.dev0)}"),
        ("ECOSYSTEM", "i2 f3 i1 f2 i1 f2", "{[1,3)}"),
        ("ECOSYSTEM", "i1 f3 i2 l2", "{[1,3)}"),
        ("ECOSYSTEM", "i1.0-NA l1.0", "{[1.0,1.0.post0.dev0)}"),
        ("ECOSYSTEM", "i0 l1.0+a f1.0+b", "{(,1.0+a]}"),
        ("ECOSYSTEM", "i1.0.0-0 f2", "{[1.0.0.post0,2)}"),
        ("SEMVER", "i1.0.0-0 f2.0.0-0", "{[1.0.0.dev0,2.0.0.dev0)}"),
        ("SEMVER", "iv1.0.0-1 l2.0.0-rc.1", "{[1.0.0.dev1,2.0.0rc1.post0.dev0)}"),
        ("SEMVER", "i0 f1.0.0-next.1", "{(,1.0.0rc0.dev0)}"),
        ("SEMVER", "i1.0.0-beta.1 f1.0.0-next.1", "{[1.0.0b1,1.0.0rc0.dev0)}"),
        ("SEMVER", "i1.0.0-pre.1 f1.0.0-rc.1", "{[1.0.0.dev0,1.0.0rc1)}"),
        ("SEMVER", "i1.0.0-next.1 f1.0.0-next.2", "{[1.0.0.dev0,1.0.0rc0.dev0)}"),
        ("SEMVER", "i0 f1.0.0-next.1 i1.0.0-next.5 f2.0.0", "{(,2.0.0)}"),
        ("SEMVER", "i1.0.0-rc.1 f1.0.0-snapshot", "{[1.0.0rc1,1.0.0rc9999)}"),
        ("ECOSYSTEM", "i0 l0.2.0-alpha\\.33", "{(,0.2.0a33.post0.dev0)}"),
        ("ECOSYSTEM", "i0 l2018-04-22b", "{(,2018.4.22b0.post0.dev0)}"),
        ("SEMVER", "i1.0.0+build.5 f2.0", "{[1.0.0,2.0)}"),
    ],
)
def test_events_as_written(db, kind, text, expected):
    entry = {"ranges": [{"type": kind, "events": events(text)}]}
    assert db.each(f"{AFFECTED}::text", [json.dumps(entry)]) == [expected]
