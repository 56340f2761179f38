-- Every spelling that PEP 440 allows, and its normal form.
SELECT spelling, spelling::pep440 AS normal, pep440_is_canonical(spelling)
FROM unnest(ARRAY[
	'1.0', '1.0.0', '0', 'v1.4', ' 2.0 ', '01.002', '0!1', '2!1.0',
	'1.1RC1', '1.1.alpha-1', '1.1c3', '1.1preview', '1.2_beta.',
	'1.0-1', '1.0-r4', '1.0rev', '1.2.DEV', '1a-1', '1ardev',
	'1.0+Ubuntu-01_x', '1.0.0.0.0.0.0.0.0.0.0', '20210609131134657401'
]) AS spelling;

-- The six whitespace characters are ignored, and no others.
SELECT pep440_try(E' \t\n\r\f\x0B1.0 \t\n\r\f\x0B') AS six,
	   pep440_try(E'\x1C1.0') AS control,
	   pep440_try(E'1.0\u00A0') AS no_break;

SELECT spelling, pep440_is_valid(spelling), pep440_try(spelling)
FROM unnest(ARRAY['', '1.', '.1', '1..2', '1.0+', '1.0+a..b', '1!', '1.0a1b1',
				  '1.0.dev1.post1', '1.*', 'vv1', '1 .0']) AS spelling;

-- Text and varchar convert on assignment, in both directions.
CREATE TEMP TABLE assigned (version pep440, as_text text, as_varchar varchar);
INSERT INTO assigned VALUES
	('v1'::text, 'v1'::pep440, 'v1'::pep440), ('v2'::varchar, NULL, NULL);
TABLE assigned;

-- No cast is implicit, and none is from a number: 1.10 would become 1.1.
\set VERBOSITY sqlstate
SELECT '1.0'::pep440 = '1.0'::text;
SELECT 1.10::pep440;
SELECT 1::pep440;
\set VERBOSITY default

-- Values at the limit survive compression.
CREATE TEMP TABLE long (spelling text, version pep440);
ALTER TABLE long SET (toast_tuple_target = 128);
INSERT INTO long SELECT s, s FROM unnest(ARRAY[
	repeat('9', 1024), '1' || repeat('.0', 511), '1+1' || repeat('.1', 510)]) AS s;
CREATE INDEX ON long (version);
SELECT length(spelling), version::text = spelling AS same,
	   version = spelling::pep440 AS equal,
	   pep440_hash(version) = pep440_hash(spelling::pep440) AS same_hash
FROM long ORDER BY version;
