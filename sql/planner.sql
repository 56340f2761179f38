CREATE TABLE releases AS
SELECT 'p' || n % 20 AS project,
	   format('%s.%s', n / 400, n / 20 % 20)::pep440 AS version
FROM generate_series(0, 19999) AS n;
CREATE INDEX by_version ON releases (version);
VACUUM ANALYZE releases;
SET enable_bitmapscan = off;
SET enable_seqscan = off;

-- Where the bounds are the whole truth, there is no filter.
EXPLAIN (COSTS OFF) SELECT * FROM releases WHERE version ~= '1.4';
EXPLAIN (COSTS OFF) SELECT * FROM releases WHERE version <@ '==1.4';
EXPLAIN (COSTS OFF) SELECT * FROM releases WHERE '>=49'::pep440_specifier @> version;
EXPLAIN (COSTS OFF) SELECT * FROM releases WHERE pep440_matches(version, '<1');
EXPLAIN (COSTS OFF) SELECT * FROM releases WHERE version <@ '>2,<1';

-- Where they are wider, there is.
EXPLAIN (COSTS OFF) SELECT * FROM releases WHERE version <@ '>1.4,<2';
EXPLAIN (COSTS OFF) SELECT * FROM releases WHERE version <@ '~=1.4,!=1.5';
EXPLAIN (COSTS OFF) SELECT * FROM releases WHERE version <@ '===1.4';

-- A bound that would be past the size limit widens.
SELECT count(*) FROM releases
WHERE version <@ ('>=49.19,<=' || repeat('9', 1024))::pep440_specifier;
-- What it lets in is filtered out again: only 50 matches.
CREATE TABLE epochs AS SELECT unnest('{50, 1!0}'::pep440[]) AS version;
CREATE INDEX ON epochs (version);
SELECT version FROM epochs WHERE version <@ ('<=' || repeat('9', 1024))::pep440_specifier;
SELECT length(pep440_upper_bound('>=1')::text), pep440_lower_bound('<1'),
	   pep440_lower_bound(('>' || repeat('9', 1022) || 'a9')::pep440_specifier),
	   pep440_lower_bound('===foo') IS NULL AS none;

-- Parameters in generic plans.
DROP INDEX by_version;
CREATE INDEX by_project ON releases (project, version);
SET plan_cache_mode = force_generic_plan;
PREPARE matching (text, pep440_specifier) AS
SELECT count(*) FROM releases WHERE project = $1 AND version <@ $2;
EXPLAIN (COSTS OFF) EXECUTE matching('p1', '>=1,<2');
EXECUTE matching('p1', '>=1,<2');
EXECUTE matching('p1', '>=49');
EXECUTE matching('p1', '>2,<1');
EXECUTE matching('p1', NULL);
PREPARE compatible (pep440) AS
SELECT count(*) FROM releases WHERE project = 'p1' AND version ~= $1;
EXPLAIN (COSTS OFF) EXECUTE compatible('1.4');
EXECUTE compatible('1.4');
EXECUTE compatible('1');

-- A specifier from another table, here of a domain.
CREATE DOMAIN wanted_specifier AS pep440_specifier;
CREATE TABLE wanted (project text, specifier wanted_specifier);
INSERT INTO wanted VALUES ('p1', '~=3.18'), ('p2', '==7.1'), ('p3', '<0');
ANALYZE wanted;
RESET enable_seqscan;
CREATE VIEW resolved AS
SELECT w.*, r.version FROM wanted w JOIN releases r
	ON r.project = w.project AND r.version <@ w.specifier;
EXPLAIN (COSTS OFF) TABLE resolved;
TABLE resolved;

-- A specifier from the same row cannot bound a scan.
SET enable_seqscan = off;
SELECT count(*) FROM releases
WHERE project = 'p1' AND pep440_matches(version, ('==' || version)::pep440_specifier);
RESET enable_seqscan;

-- Estimates see a series that lies within one bin of the histogram.
CREATE FUNCTION pg_temp.is_near(condition text) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
	plan json;
BEGIN
	EXECUTE 'EXPLAIN (ANALYZE, FORMAT JSON) SELECT FROM series WHERE ' || condition
	INTO plan;
	RETURN (plan #>> '{0,Plan,Plan Rows}')::float8 /
		   (plan #>> '{0,Plan,Actual Rows}')::float8 BETWEEN 0.5 AND 2;
END $$;
CREATE TABLE series AS
SELECT format('%s.%s', n / 100, n % 100)::pep440 AS version
FROM generate_series(0, 19999) AS n;
ANALYZE series;
SELECT condition, pg_temp.is_near(condition)
FROM unnest(ARRAY[$$version ~= '7.0'$$, $$version <@ '>=8.10,<8.90'$$,
				  $$version <@ '>20,!=21.*'$$]) AS condition;

-- With the column on the right of ~=, estimating does not trip over "1".
CREATE TABLE floors AS SELECT unnest('{1, 1, 1.4, 1.4}'::pep440[]) AS floor;
ANALYZE floors;
DELETE FROM floors WHERE floor = '1';
SELECT count(*) FROM floors WHERE '1.5' ~= floor;

-- min and max read one end of the index.
CREATE FUNCTION pg_temp.scans(query text) RETURNS SETOF text
LANGUAGE plpgsql AS $$
DECLARE
	line text;
BEGIN
	FOR line IN EXECUTE 'EXPLAIN (COSTS OFF) ' || query LOOP
		IF line ~ 'Limit|Scan' THEN
			RETURN NEXT ltrim(line, ' ->');
		END IF;
	END LOOP;
END $$;
SELECT pg_temp.scans($$SELECT max(version) FROM releases WHERE project = 'p1'$$);
SELECT pg_temp.scans($$SELECT min(version) FROM releases WHERE project = 'p1'$$);

-- None of it depends on search_path.
SET search_path = pg_catalog;
EXPLAIN (COSTS OFF) SELECT * FROM public.releases
WHERE project = 'p1' AND version OPERATOR(public.~=) '1.4';
EXPLAIN (COSTS OFF) TABLE public.resolved;
RESET search_path;

DROP VIEW resolved;
DROP TABLE releases, epochs, wanted, floors;
DROP DOMAIN wanted_specifier;
