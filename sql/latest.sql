-- Pre-releases come first, and equality is that of the usual order.
SELECT a, b, a ~<~ b AS lt, a ~<=~ b AS le, a = b AS eq, a ~>=~ b AS ge, a ~>~ b AS gt,
	   pep440_latest_cmp(a, b) AS cmp
FROM (VALUES ('3.0rc1'::pep440, '2.9'::pep440), ('3.0rc1', '3.0b1'), ('1.9', '1.10'),
			 ('1.0', '1.0.0'), ('1.0rc1', '1rc1'), ('1.0.post1.dev1', '1.0'),
			 ('1.0+dev', '1.0'), ('1.0', NULL)) AS pairs (a, b);

-- Literals of no type, and text, still mean the operators of text.
SELECT '10' ~<~ '9' AS untyped, '10'::varchar ~<~ '9' AS varchar, 'b' ~>~ 'a'::name AS name,
	   '10'::pep440 ~<~ '9' AS version;

CREATE TABLE releases (project text, version pep440, yanked boolean DEFAULT false,
					   PRIMARY KEY (project, version));
INSERT INTO releases
SELECT 'web', ('5.0.dev' || n)::pep440 FROM generate_series(1, 5000) AS n
UNION ALL SELECT 'young', ('0.1a' || n)::pep440 FROM generate_series(1, 500) AS n
UNION ALL SELECT 'p' || n, '1.0' FROM generate_series(1, 15000) AS n;
INSERT INTO releases VALUES ('web', '4.1', false), ('web', '4.2', true);
CREATE INDEX latest ON releases (project, version pep440_latest_ops DESC);
VACUUM ANALYZE releases;

CREATE FUNCTION pg_temp.try(query text, OUT answer text, OUT index text, OUT probes boolean)
LANGUAGE plpgsql AS $$
DECLARE
	plan jsonb;
BEGIN
	EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
	index := jsonb_path_query_first(plan, '$.**."Index Name"') #>> '{}';
	probes := plan @? '$.** ? (@."Node Type" == "Limit")';
	EXECUTE query INTO answer;
END $$;

-- The aggregate becomes a probe, also where the planner expects just one row.
SELECT t.* FROM unnest(ARRAY[
	$$SELECT pep440_latest(version) FROM releases WHERE project = 'web'$$,
	$$SELECT pep440_latest(version) FROM releases WHERE project = 'web' AND NOT yanked$$,
	$$SELECT pep440_latest(version) FROM releases WHERE project = 'young'$$,
	$$SELECT pep440_latest(version) FROM releases WHERE project = 'none'$$,
	$$SELECT (SELECT pep440_latest(version) FROM releases WHERE project = name)
	  FROM unnest('{web}'::text[]) AS name$$,
	$$SELECT pep440_latest(version) FROM releases WHERE project = 'web' AND version <@ '>4.2'$$,
	-- This is never a probe.
	$$SELECT pep440_best(version, '') FROM releases WHERE project = 'web' AND version <@ '<4.2'$$
]) AS query, pg_temp.try(query) AS t;

-- Whole rows need no sort.
SET enable_seqscan = off;
EXPLAIN (COSTS OFF)
SELECT DISTINCT ON (project) * FROM releases ORDER BY project, version USING ~>~;
RESET enable_seqscan;
SELECT DISTINCT ON (project) * FROM releases WHERE project > 'q' ORDER BY project, version USING ~>~;

-- The usual order takes nothing from this index, but for equality.
ALTER TABLE releases DROP CONSTRAINT releases_pkey;
SET enable_seqscan = off;
SELECT t.answer, t.probes FROM unnest(ARRAY[
	$$SELECT max(version) FROM releases WHERE project = 'web'$$,
	$$SELECT count(*) FROM releases WHERE project = 'web' AND version <@ '>=4.2'$$,
	$$SELECT count(*) FROM releases WHERE project = 'web' AND version ~= (SELECT '4.0'::pep440)$$,
	$$SELECT count(*) FROM releases WHERE project = 'web' AND version ~>~ '5.0.dev4999'$$,
	$$SELECT count(*) FROM releases WHERE project = 'web' AND version IN ('4.2.0', '5.dev7')$$
]) AS query, pg_temp.try(query) AS t;
RESET enable_seqscan;

DROP INDEX latest;
CREATE INDEX not_yanked ON releases (project, version pep440_latest_ops) WHERE NOT yanked;
SELECT * FROM pg_temp.try(
	$$SELECT pep440_latest(version) FROM releases WHERE project = 'web' AND NOT yanked$$);
SELECT * FROM pg_temp.try($$SELECT pep440_latest(version) FROM releases WHERE project = 'web'$$);

DROP TABLE releases;
