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

-- On a plain table a constant stays one call.
CREATE TABLE keyed (key bytea);
CREATE INDEX by_key ON keyed (key);
SET enable_indexscan = off;
EXPLAIN (COSTS OFF) SELECT * FROM keyed WHERE pep440_key_matches(key, '>=3,!=4');
RESET enable_indexscan;

-- It becomes comparisons where the planner can do more with those: under NOT,
SET enable_seqscan = off;
RESET enable_bitmapscan;
EXPLAIN (COSTS OFF) SELECT * FROM keyed WHERE NOT pep440_key_matches(key, '>=3');
SET enable_bitmapscan = off;
DROP INDEX by_key;

-- to prove that a partial index applies,
CREATE UNIQUE INDEX modern ON keyed (key) WHERE pep440_key_matches(key, '>=2');
EXPLAIN (COSTS OFF) SELECT * FROM keyed WHERE pep440_key_matches(key, '>=3,!=4');
INSERT INTO keyed VALUES (pep440_sort_key('3.1')), (pep440_sort_key('3.1.0'))
	ON CONFLICT (key) WHERE pep440_key_matches(key, '>=3') DO NOTHING RETURNING key;
INSERT INTO keyed VALUES (pep440_sort_key('1.1'))
	ON CONFLICT (key) WHERE pep440_key_matches(key, '>=1') DO NOTHING;
RESET enable_seqscan;

-- (but not if that would make two keys of one)
CREATE SEQUENCE numbers;
SELECT pep440_key_matches(key || pep440_sort_key(nextval('numbers')::text), '>=3,!=4'), currval('numbers')
FROM keyed;
DROP TABLE keyed;
DROP SEQUENCE numbers;

-- and to leave out partitions.
CREATE TABLE parted (key bytea) PARTITION BY RANGE (key);
CREATE TABLE older PARTITION OF parted FOR VALUES FROM (MINVALUE) TO (pep440_sort_key('2.dev0'));
CREATE TABLE newer PARTITION OF parted DEFAULT;
EXPLAIN (COSTS OFF) SELECT * FROM parted WHERE pep440_key_matches(key, '==1.*');
DROP TABLE parted;

-- An index or a partition key on the match itself serves it too.
CREATE TABLE flagged (n int, key bytea) PARTITION BY LIST (pep440_key_matches(key, '>=3'));
CREATE TABLE flagged_yes PARTITION OF flagged FOR VALUES IN (true);
CREATE TABLE flagged_no PARTITION OF flagged FOR VALUES IN (false);
CREATE INDEX ON flagged (pep440_key_matches(key, '<4'));
SET enable_seqscan = off;
EXPLAIN (COSTS OFF) SELECT n FROM flagged WHERE pep440_key_matches(key, '>=3') AND pep440_key_matches(key, '<4');
EXPLAIN (COSTS OFF) SELECT n FROM flagged_no WHERE NOT pep440_key_matches(key, '<4');
EXPLAIN (COSTS OFF) SELECT n FROM flagged_no ORDER BY pep440_key_matches(key, '<4');
DROP TABLE flagged;
