\pset null '(null)'
SELECT text, pep440_normalize(text), pep440_key_is_prerelease(pep440_sort_key(text))
FROM unnest(ARRAY['V1.0-RC1', '1.0.0', '1.post1.dev2', '1+a', 'trunk']) AS text;

SELECT s, pep440_specifier_is_valid(s) AS valid,
	   (SELECT string_agg(v, ' ') FROM unnest('{trunk, 1.0rc1, 1.0.0, 1.0+a, 1.1}'::text[]) AS v
		WHERE pep440_key_matches(pep440_sort_key(v),
								 CASE WHEN pep440_specifier_is_valid(s) THEN s END)) AS admits
FROM unnest(ARRAY['', '<1.1', '==1', '>1', '!=1.0.*', '===1.0', '===trunk', '=1']) AS s;

SELECT pep440_key_matches(pep440_sort_key('1'), '=1');

-- A constant becomes exact bounds, even where no version is one.
CREATE TABLE spelled AS SELECT n / 100 || '.' || n % 100 AS version FROM generate_series(0, 9999) AS n;
CREATE INDEX ON spelled (pep440_sort_key(version));
ANALYZE spelled;
SET enable_bitmapscan = off;
EXPLAIN (COSTS OFF)
SELECT * FROM spelled WHERE pep440_key_matches(pep440_sort_key(version), '>1.97,<2');
SELECT * FROM spelled WHERE pep440_key_matches(pep440_sort_key(version), '>1.97,<2');
DROP TABLE spelled;
