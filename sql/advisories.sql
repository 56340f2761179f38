-- Ranges as GitHub, GitLab and vers write them.
SELECT r, pep440_affected(r)
FROM unnest(ARRAY[
	'>= 1.0, < 1.2', '= 1.0', '1.0', '<= 6.4.0', '> 1.0', '<2.1.4||>=2.2.0 <2.2.3',
	'>=1, !=1.5, <2', '<=1.0 || = 1.0+vendor.1', '<0.8.3ubuntu7.5', '>=0',
	'vers:pypi/*', 'vers:pypi/<2.0|>=1.0|3.0', 'vers:pypi/!=2|!=1', 'vers:pypi/1.0%2Bcpu',
	'vers:pypi/>=3|<=1', '<=1.0+cu124', '<=1.0 || >=1.0+b, <1.0+fix', '>=1.0-NA, <=*',
	'>2, <1 || 3 ||', 'vers:all/*', 'vers:none/*']) AS r;

-- A != leaves its version out wherever it stands, even at a bound.
SELECT r, pep440_affected(r)
FROM unnest(ARRAY[
	'vers:pypi/>=1|!=1|<2', 'vers:pypi/>=1|!=2|<=2', 'vers:pypi/<1|>=2|!=2', 'vers:pypi/<=1|>=1|!=1',
	'vers:pypi/>=0|!=0', 'vers:pypi/<=1|!=1+a', '>=1, !=1, <2']) AS r;

-- The vers specification calls these not canonical.
SELECT r, pep440_affected(r)
FROM unnest(ARRAY[
	'vers:pypi/>=1| <2', 'vers:pypi/|>=1|<2', 'vers:pypi/>=1|<2|', 'vers:pypi/>=1||<2',
	'vers:pypi/<2|>=1']) AS r;

-- None of these becomes an empty or an open range.
SELECT pep440_affected('');
SELECT pep440_affected('|| >=1.0');
SELECT pep440_affected('>=1.0, <trunk-2');
SELECT pep440_affected('<2.0 or later');
SELECT pep440_affected('>=1.0 <1.2 >=2.0 <2.2');
SELECT pep440_affected('vers:npm/>=1.0');
SELECT pep440_affected('vers:pypi/>=1.0|>=2.0');
SELECT pep440_affected('vers:pypi/>=1.0,<2.0');
SELECT pep440_affected_try('~=1.0') IS NULL AS is_null;

-- OSV entries.
CREATE FUNCTION events(events jsonb) RETURNS jsonb
RETURN jsonb_build_object('ranges', jsonb_build_array(
	jsonb_build_object('type', 'ECOSYSTEM', 'events', events)));

-- One range from "introduced 1, fixed 2", and the listed versions.
CREATE FUNCTION entry(written text, listed text[] DEFAULT '{}', type text DEFAULT 'ECOSYSTEM')
RETURNS jsonb
RETURN jsonb_build_object('versions', listed, 'ranges', jsonb_build_array(jsonb_build_object(
	'type', type,
	'events', (SELECT jsonb_agg(jsonb_build_object(split_part(e, ' ', 1), split_part(e, ' ', 2)) ORDER BY n)
			   FROM string_to_table(written, ', ') WITH ORDINALITY AS t (e, n)))));

\pset format unaligned
\pset fieldsep ' => '
\pset tuples_only on

-- Events apply in version order, and ranges that meet join.
SELECT e, pep440_osv_affected(entry(e))
FROM unnest(ARRAY[
	'introduced 1',
	'fixed 4.3, introduced 5.0, introduced 4.0',
	'introduced 1, fixed 2, introduced 2, fixed 3',
	'introduced 2, fixed 3, introduced 1, fixed 2',
	'introduced 1, introduced 2, fixed 3']) AS e;

-- 0 is before every version, unless a fix is among its pre-releases.  * is after.
SELECT e, pep440_osv_affected(entry(e))
FROM unnest(ARRAY[
	'introduced 0, fixed 1.62',
	'introduced 0.0.0, fixed 1',
	'introduced 0.0, fixed 0b1',
	'introduced 1, fixed *',
	'introduced 1, last_affected *']) AS e;

-- Every last_affected is covered.  Of several the highest ends the range, and of fixes the lowest.
SELECT e, pep440_osv_affected(entry(e))
FROM unnest(ARRAY[
	'introduced 1, last_affected 1.11.0',
	'introduced 1, last_affected 1',
	'introduced 1, last_affected 2, last_affected 3',
	'introduced 1, fixed 2, last_affected 3',
	'introduced 1, fixed 2, last_affected 2',
	'introduced 1, fixed 2, fixed 3',
	'introduced 1, fixed 3, introduced 2, fixed 4']) AS e;

-- A range that is fixed where it starts covers nothing, and ends no other.
SELECT e, pep440_osv_affected(entry(e))
FROM unnest(ARRAY[
	'introduced 2, fixed 2',
	'fixed 2, introduced 2',
	'introduced 1, fixed 3, introduced 2, fixed 2']) AS e;

-- A range holds only what is below one of its limits.
SELECT e, pep440_osv_affected(entry(e))
FROM unnest(ARRAY[
	'introduced 1, fixed 4, limit 2',
	'introduced 1, limit 2, limit 3',
	'introduced 1, limit 2, limit *',
	'introduced 1, limit 2.*']) AS e;

-- A last_affected covers the builds of its release, but none above itself if a fix names one.
SELECT e, pep440_osv_affected(entry(e))
FROM unnest(ARRAY[
	'introduced 1, last_affected 2+cu124',
	'introduced 1, fixed 2+fix',
	'introduced 1, last_affected 2+a, fixed 2+fix']) AS e;

-- A listed version is covered whatever the events say, with its builds unless one is named.
SELECT l, pep440_osv_affected(entry('introduced 0, fixed 1', l::text[]))
FROM unnest(ARRAY['{1}', '{2+cpu}', '{2, 2+cpu}', '{trunk, 2-final}']) AS l;

-- An invalid bound is repaired.  A start drops the repair's label, and a last_affected also reaches
-- its text with dots.
SELECT e, pep440_osv_affected(entry(e))
FROM unnest(ARRAY[
	'introduced 0, fixed 2019-09-12',
	'introduced 1.0-NA, fixed 2.0-NA',
	'introduced 1.0+cpu, fixed 2',
	'introduced 0, last_affected 2018-04-22b']) AS e;

-- SEMVER bounds keep that scheme's order, in which "next" is between beta and rc.
SELECT e, pep440_osv_affected(entry(e, type => 'SEMVER'))
FROM unnest(ARRAY[
	'introduced 1.0.0-0, fixed 1.0.0',
	'introduced 1.0.0-beta.2, fixed 1.0.0-rc.1',
	'introduced 0, fixed 1.0.0-next.1',
	'introduced 1.0.0-next.1, fixed 2.0.0',
	'introduced 1.0.0+build, fixed 2.0.0']) AS e;

-- The worked example of events.c.
SELECT pep440_osv_affected(entry(
	'introduced 2, last_affected 2.5, introduced 1, fixed 2, last_affected 3, '
	'introduced 5, fixed 5, introduced 6, limit 7'));

-- Each range has its own events and limits.  Commits and database_specific are not read.
SELECT pep440_osv_affected('{"ranges": [
	{"type": "ECOSYSTEM", "events": [{"introduced": "1"}, {"fixed": "3"}, {"limit": "3"}]},
	{"type": "ECOSYSTEM", "events": [{"introduced": "2"}, {"fixed": "4"}]},
	{"type": "GIT", "events": [{"introduced": "0"}, {"fixed": "9"}]}],
	"database_specific": {"last_known_affected_version_range": "< 9"}}');

\pset format aligned
\pset tuples_only off

SELECT pep440_osv_affected('{"versions": ["1.0", "trunk", "2.0-final"], "note": 1}') AS listed,
	   pep440_osv_affected('{"ranges": [{"type": "GIT", "events": []}]}') IS NULL AS only_git,
	   pep440_osv_affected('{"versions": ["trunk"]}') IS NULL AS unread;

SELECT pep440_osv_affected(events('[{"introduced": "0"}, {"fixed": "trunk"}]'));
SELECT pep440_osv_affected(events('[{"introduced": "0"}, {"patched": "1"}]'));
SELECT pep440_osv_affected(events('[{"introduced": 1.10}]'));
SELECT pep440_osv_affected(events('[{"fixed": "1"}]'));
SELECT pep440_osv_affected(events('[{"introduced": "1", "fixed": "2"}]'));
SELECT pep440_osv_affected('{"ranges": [{"type": "DATE"}]}');
SELECT pep440_osv_affected('{"versions": null}');
SELECT pep440_osv_affected('{"type": "ECOSYSTEM", "events": []}');
SELECT pep440_osv_affected('{"id": "A-1", "affected": []}');
SELECT pep440_osv_affected_try('{"versions": "1.0"}') IS NULL AS is_null;

-- A specifier as a multirange.
SELECT s, s::pep440multirange
FROM unnest(ARRAY['', '~=1.4', '<2.0', '!=1.*', '!=1+a', '===1.0', '>1a1',
				  '>2,<1']::pep440_specifier[]) AS s;

SELECT length(low::text), left(low::text, 7), right(low::text, 6)
FROM lower('>1.0'::pep440_specifier::pep440multirange) AS low;

-- As vers.  A few cannot be said exactly.
SELECT m, pep440_to_vers(m), pep440_affected(pep440_to_vers(m)) = m AS same
FROM unnest(ARRAY[
	'{}', '{(,)}', '{[1.0,2.0),[3,)}', '{(,1.0.post0.dev0)}', '{[1.0,1.0.post10.dev0)}',
	'{[1.0,1.0.post0.dev0),[1!2+a,1!2+a]}', '{(,1),(1,2)}', '{(1.0,1.0.post0.dev0)}',
	'{[1.0,2.0]}', '{[0,1)}']::pep440multirange[]) AS m;
SELECT s, pep440_to_vers(s::pep440multirange)
FROM unnest(ARRAY['>1.0', '>1.2.3,<2', '~=1.4', '!=1.5']::pep440_specifier[]) AS s;

-- As ranges of sort keys.  A row of NULLs asks for a check by hand.
SELECT * FROM pep440_osv_key_ranges(
	events('[{"introduced": "0"}, {"fixed": "1"}, {"introduced": "3"}]') ||
	'{"versions": ["2", "2.1+a", "x", "X"]}');
SELECT * FROM pep440_osv_key_ranges(
	events('[{"introduced": "0"}, {"last_affected": "2.0-NA"}]') || '{"versions": ["1"]}');
SELECT * FROM pep440_osv_key_ranges('{"ranges": [{"type": "GIT"}]}');
SELECT * FROM pep440_osv_key_ranges(
	'{"ranges": [{"type": "SEMVER", "events": [{"introduced": "1.0.0-0"}]}]}');
SELECT count(*) FROM pep440_osv_key_ranges(entry('introduced 2, fixed 2'));
SELECT * FROM pep440_osv_key_ranges(events('[{"fixed": "1"}]'));

DROP FUNCTION events, entry;
