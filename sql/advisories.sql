-- Ranges as GitHub, GitLab and vers write them.
SELECT r, pep440_affected(r)
FROM unnest(ARRAY[
	'>= 1.0, < 1.2', '= 1.0', '1.0', '<= 6.4.0', '> 1.0', '<2.1.4||>=2.2.0 <2.2.3',
	'>=1, !=1.5, <2', '<=1.0 || = 1.0+vendor.1', '<0.8.3ubuntu7.5', '>=0',
	'vers:pypi/*', 'vers:pypi/<2.0|>=1.0|3.0', 'vers:pypi/!=2|!=1', 'vers:pypi/1.0%2Bcpu',
	'vers:pypi/>=3|<=1', '<=1.0+cu124', '<=1.0 || >=1.0+b, <1.0+fix', '>=1.0-NA, <=*',
	'>2, <1 || 3 ||', 'vers:all/*', 'vers:none/*']) AS r;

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

SELECT pep440_osv_affected(events(e)), e
FROM unnest(ARRAY[
	'[{"introduced": "0"}, {"fixed": "1.62"}]',
	'[{"fixed": "4.3"}, {"introduced": "5.0"}, {"introduced": "4.0"}]',
	'[{"introduced": "1.0"}, {"last_affected": "1.11.0"}]',
	'[{"introduced": "1"}, {"fixed": "2"}, {"introduced": "2"}, {"limit": "3"}]',
	'[{"introduced": "1"}, {"limit": "2"}, {"limit": "*"}]',
	'[{"introduced": "0"}, {"fixed": "2019-09-12"}]']::jsonb[]) AS e;

SELECT pep440_osv_affected('{"versions": ["1.0", "trunk", "2.0-final"], "note": 1}') AS listed,
	   pep440_osv_affected('{"ranges": [{"type": "GIT", "events": []}]}') IS NULL AS only_git,
	   pep440_osv_affected('{"versions": ["trunk"]}') IS NULL AS unread;

SELECT pep440_osv_affected(events('[{"introduced": "0"}, {"fixed": "trunk"}]'));
SELECT pep440_osv_affected(events('[{"introduced": "0"}, {"patched": "1"}]'));
SELECT pep440_osv_affected(events('[{"introduced": 1.10}]'));
SELECT pep440_osv_affected(events('[{"fixed": "1"}]'));
SELECT pep440_osv_affected('{"ranges": [{"type": "DATE"}]}');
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
SELECT * FROM pep440_osv_key_ranges(events('[{"fixed": "1"}]'));

DROP FUNCTION events;
