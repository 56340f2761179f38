-- With an index on each column, bounds that admit much leave the version's alone.
-- There are 200 projects, each with the same 100 versions.
CREATE TABLE releases AS
SELECT n AS id, 'p' || n % 200 AS project, text::pep440 AS version, pep440_sort_key(text) AS key
FROM generate_series(0, 19999) AS n, format('%s.%s', n / 10000, n / 200) AS text;
CREATE INDEX by_project ON releases (project);
CREATE INDEX by_version ON releases (version);
CREATE INDEX by_key ON releases (key);
CREATE TABLE wanted AS
SELECT n, 'p' || n AS requires, ('0.' || n)::pep440 AS floor,
	   '>=0.' || n AS wide_text, ('>=0.' || n)::pep440_specifier AS wide,
	   ('==0.' || n % 10 || '.' || n / 10)::pep440_specifier AS pin
FROM generate_series(1, 40) AS n;
VACUUM ANALYZE releases, wanted;

CREATE FUNCTION pg_temp.indexes(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	plan jsonb;
BEGIN
	EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
	RETURN (SELECT string_agg(DISTINCT name #>> '{}', ' ')
			FROM jsonb_path_query(plan, '$.**."Index Name"') AS name);
END $$;
CREATE FUNCTION pg_temp.for_each(condition text) RETURNS text RETURN pg_temp.indexes(
	format('SELECT (SELECT count(id) FROM releases WHERE %s) FROM wanted', condition));

SELECT condition, pg_temp.for_each(condition) FROM unnest(ARRAY[
	'project = requires AND version <@ wide',
	'requires = project AND wide @> version',
	'project = requires AND version ~= floor',
	'project = requires AND pep440_key_matches(key, wide_text)',
	'project = requires AND version <@ wide_text::pep440_specifier',
	$$project IN ('p1', 'p2') AND version <@ wide$$,
	-- A pin keeps its index, and so does a match with no rival.
	'project = requires AND version <@ pin',
	'version <@ pin',
	'version <@ wide',
	'id = n AND version <@ wide',
	$$project COLLATE "POSIX" = requires AND version <@ wide$$,
	'project <> requires AND version <@ wide',
	-- The planner can judge a known value for itself.
	$$project = requires AND version <@ '==0.7.1'$$,
	$$project = requires AND version <@ concat('==0.7.', 1)::pep440_specifier$$
]) AS condition;

-- What is not leakproof learns nothing from rows that a role may not see.
BEGIN;
ALTER TABLE wanted ADD pin_text text, ENABLE ROW LEVEL SECURITY;
UPDATE wanted SET pin_text = pin;
ANALYZE wanted;
CREATE POLICY everything ON wanted USING (n > 0);
SELECT pg_temp.for_each('project = requires AND pep440_key_matches(key, pin_text)') AS owner;
SET LOCAL ROLE pg_read_all_data;
SELECT pg_temp.for_each('project = requires AND pep440_key_matches(key, pin_text)') AS other,
	   pg_temp.for_each('project = requires AND version <@ pin') AS leakproof;
ROLLBACK;

-- In a join, a rival counts once for each row of a further table that it needs.
CREATE TABLE projects AS SELECT DISTINCT project AS name FROM releases;
ANALYZE projects;
SELECT pg_temp.indexes($$SELECT id FROM wanted JOIN releases
						 ON project = requires AND version <@ wide WHERE n = 1$$) AS inner_join,
	   pg_temp.indexes($$SELECT id FROM wanted LEFT JOIN releases
						 ON project = requires AND version <@ wide WHERE n = 1$$) AS left_join,
	   pg_temp.for_each($$project IN (SELECT name FROM projects WHERE name = requires)
						  AND version <@ wide$$) AS one_project,
	   pg_temp.for_each($$project IN (TABLE projects) AND version <@ wide$$) AS all_projects;

-- A parameter may be anything.
SET plan_cache_mode = force_generic_plan;
PREPARE of_project (text, pep440_specifier) AS
SELECT count(id) FROM releases WHERE project = $1 AND version <@ $2;
PREPARE of_any (pep440_specifier) AS SELECT count(id) FROM releases WHERE version <@ $1;
SELECT pg_temp.indexes($$EXECUTE of_project('p1', '>=1')$$) AS of_project,
	   pg_temp.indexes($$EXECUTE of_any('==0.7')$$) AS of_any;
EXECUTE of_project('p1', '>=1');
RESET plan_cache_mode;

-- A scan in order soon meets the rows of a large project, so it keeps its bounds.
UPDATE releases SET project = 'p' || id % 10;
VACUUM FULL ANALYZE releases;
EXPLAIN (COSTS OFF) SELECT newest.* FROM wanted, LATERAL (
	SELECT id FROM releases WHERE project = requires AND version <@ wide
	ORDER BY version DESC LIMIT 1) AS newest WHERE n = 1;
SELECT pg_temp.for_each('project = requires AND version <@ wide');

-- Even a pin loses the index if its version has many times a project's rows.
UPDATE releases SET project = 'p' || id % 2000, version = (id / 160 || '.0')::pep440;
UPDATE wanted SET pin = ('==' || n || '.0')::pep440_specifier;
VACUUM FULL ANALYZE releases, wanted;
SELECT pg_temp.for_each('project = requires AND version <@ pin');

-- A partial index is a rival only for a query that may use it.
DROP INDEX by_project;
CREATE INDEX of_first ON releases (id) WHERE id % 200 = 0;
ANALYZE releases;
SELECT pg_temp.for_each('id % 200 = 0 AND version <@ wide') AS usable,
	   pg_temp.for_each('id % 200 = 1 AND version <@ wide') AS unusable;

DEALLOCATE ALL;
DROP TABLE releases, wanted, projects;
