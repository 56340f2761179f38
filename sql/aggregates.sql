CREATE TABLE releases (project text, version pep440);
INSERT INTO releases
SELECT 'stable', unnest('{1.9, 1.10, 1.10.post1, 2.0rc1, 2.1.dev3}'::pep440[])
UNION ALL SELECT 'young', unnest('{0.1a1, 0.1b1, NULL}'::pep440[])
UNION ALL SELECT 'empty', NULL;

SELECT project, min(version), max(version), pep440_latest(version)
FROM releases GROUP BY project ORDER BY project;

-- A pre-release is picked if a clause names one, or if nothing else matches.
SELECT s, pep440_allows_prereleases(s) AS opts_in,
	   pep440_best(version, s) AS best,
	   pep440_best(version, s, NULL) AS by_default,
	   pep440_best(version, s, true) AS allowed,
	   pep440_best(version, s, false) AS refused
FROM releases, unnest(ARRAY['', '<=1.10', '>1.10', '>=1.9a1', '!=2.0rc1',
							'===2.0rc1', '>3', NULL]::pep440_specifier[])
	 WITH ORDINALITY AS t (s, n)
WHERE project = 'stable' GROUP BY n, s ORDER BY n;

SELECT version, pep440_best(version, '!=1.10') OVER (ORDER BY version) AS so_far
FROM releases WHERE project = 'stable';

SELECT pep440_intersection(s)
FROM unnest(ARRAY['>=1', NULL, '<3,>=1.0', '!=2']::pep440_specifier[]) AS s;

-- Partial results combine: the pre-releases are far from the final releases.
TRUNCATE releases;
INSERT INTO releases
SELECT 'p', (n || CASE WHEN n > 100 THEN 'rc1' ELSE '' END)::pep440
FROM generate_series(1, 50000) AS n;
ANALYZE releases;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET parallel_leader_participation = off;
CREATE VIEW summary AS
SELECT min(version), max(version), pep440_latest(version) AS latest,
	   pep440_best(version, '>50') AS best,
	   pep440_best(version, '>49998') AS fallback,
	   pep440_best(version, '>50', true) AS allowed,
	   pep440_best(version, '<0') AS nothing,
	   pep440_intersection(('!=' || pep440_major(version) % 2)::pep440_specifier)
		   = '!=0,!=1' AS intersection
FROM releases;
EXPLAIN (COSTS OFF) TABLE summary;
TABLE summary;

DROP VIEW summary;
DROP TABLE releases;
