-- The bounds of an index scan raise no error, and hide none.
CREATE TABLE indexed AS
SELECT 'p' || n % 2 AS project, (n / 100 || '.' || n % 100)::pep440 AS v
FROM generate_series(0, 19999) AS n;
CREATE TABLE wanted (project text, w pep440, ok boolean);
INSERT INTO wanted VALUES ('p0', '1.98', true), ('p0', '2', false), ('p0', NULL, true);
CREATE FUNCTION two() RETURNS pep440 STABLE LANGUAGE plpgsql AS $$BEGIN RETURN '2'; END$$;
CREATE INDEX by_v ON indexed (v);
ANALYZE indexed, wanted;

CREATE FUNCTION pg_temp.try(query text, OUT indexed boolean, OUT answer text)
LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO answer;
	indexed := answer ~ '"Index Cond": "[^"]*v >=';
	EXECUTE query INTO answer;
EXCEPTION WHEN OTHERS THEN
	answer := SQLSTATE;
END $$;
\pset format unaligned

-- Guarded.  1.98 and 1.99 match.
SELECT t.* FROM unnest(ARRAY[
	'SELECT count(v) FROM wanted JOIN indexed ON ok AND v ~= w',
	'SELECT count(v) FROM wanted LEFT JOIN indexed ON ok AND v ~= w',
	$$SELECT count(v) FROM wanted LEFT JOIN indexed ON ok AND (v ~= w OR v = '1.99')$$,
	'SELECT count(*) FROM wanted WHERE NOT EXISTS (SELECT FROM indexed WHERE ok AND v ~= w)',
	'SELECT sum((SELECT count(*) FROM indexed WHERE ok AND v ~= w)) FROM wanted',
	'SELECT count(*) FROM indexed WHERE cardinality(pep440_release(two())) > 1 AND v ~= two()',
	$$SELECT count(*) FROM indexed WHERE project = 'none' AND v ~= two()$$,
	-- A guard that the scan cannot test.
	'SELECT count(v) FROM wanted LEFT JOIN indexed
	 ON CASE WHEN random() < 2 THEN ok END AND v ~= pep440_public(pep440_public(pep440_public(w)))'
]) AS query, pg_temp.try(query) AS t;

-- Not guarded.
SELECT t.* FROM unnest(ARRAY[
	$$SELECT count(*) FROM indexed WHERE v ~= '2'$$,
	'SELECT count(*) FROM indexed WHERE v ~= two()',
	'SELECT count(v) FROM wanted JOIN indexed ON v ~= w',
	'SELECT count(v) FROM wanted LEFT JOIN indexed ON NOT ok AND v ~= w'
]) AS query, pg_temp.try(query) AS t;

-- With a project, the match moves into the scan whatever its bounds are.
DROP INDEX by_v;
CREATE INDEX ON indexed (project, v);
SELECT * FROM pg_temp.try('SELECT count(v) FROM wanted w LEFT JOIN indexed i
						   ON i.project = w.project AND ok AND v ~= w');

-- An index on the project alone moves the match too, so only CASE is a guard.
DROP INDEX indexed_project_v_idx;
CREATE INDEX ON indexed (project);
SET enable_seqscan = off;
SELECT * FROM pg_temp.try('SELECT count(v) FROM wanted w LEFT JOIN indexed i
						   ON i.project = w.project AND CASE WHEN ok THEN v ~= w END');
RESET enable_seqscan;
DROP INDEX indexed_project_idx;
CREATE INDEX ON indexed (project, v);

-- A partition has its own copy of the match.  With OR, the NULL finds 1.99 too.
CREATE TABLE parted (v pep440) PARTITION BY HASH (v);
CREATE TABLE part0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE part1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO parted SELECT v FROM indexed;
CREATE INDEX ON parted (v);
ANALYZE parted;
SELECT t.* FROM unnest(ARRAY[
	'SELECT count(v) FROM wanted JOIN parted ON ok AND v ~= w',
	'SELECT count(v) FROM wanted LEFT JOIN parted ON ok AND v ~= w',
	$$SELECT count(v) FROM wanted LEFT JOIN parted ON ok AND (v ~= w OR v = '1.99')$$,
	$$SELECT count(v) FROM wanted LEFT JOIN (TABLE part0 UNION ALL TABLE part1) AS parts
	  ON ok AND (v ~= w OR v = '1.99')$$
]) AS query, pg_temp.try(query) AS t;
DROP TABLE parted;

-- The planner does without a helper that it cannot use.  50 versions match.
CREATE FUNCTION pg_temp.after(change text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	result text;
BEGIN
	EXECUTE change;
	SELECT string_agg(t::text, ' ') INTO result
	FROM unnest(ARRAY[$q$<@ (SELECT '==1.*'::pep440_specifier)$q$,
					  $q$~= (SELECT '1.0'::pep440)$q$, $q$~= '1.0'$q$]) AS match,
		 pg_temp.try($q$SELECT count(*) FROM indexed WHERE project = 'p0' AND v $q$ || match) AS t;
	RAISE EXCEPTION 'undo';
EXCEPTION WHEN raise_exception THEN
	RETURN result;
END $$;
SELECT pg_temp.after(change) FROM unnest(ARRAY[
	'SELECT',
	'ALTER FUNCTION pep440_lower_bound RENAME TO renamed',
	'CREATE SCHEMA s; ALTER FUNCTION pep440_upper_bound SET SCHEMA s',
	'ALTER FUNCTION pep440_compatible_specifier RENAME TO renamed',
	'ALTER FUNCTION pep440_compatible_specifier_try RENAME TO renamed',
	'ALTER FUNCTION pep440_matches RENAME TO renamed',
	'ALTER FUNCTION pep440_lower_bound RENAME TO renamed;
	 CREATE FUNCTION pep440_lower_bound(pep440_specifier) RETURNS pep440 RETURN NULL::pep440',
	'REVOKE ALL ON FUNCTION pep440_lower_bound FROM PUBLIC; SET LOCAL ROLE pg_read_all_data'
]) AS change;

BEGIN;
ALTER TYPE pep440_specifier RENAME TO renamed;
SELECT count(*) FROM indexed WHERE project = 'p0' AND v ~= (SELECT '1.0'::pep440);
ROLLBACK;

DROP TABLE indexed, wanted;
DROP FUNCTION two;
