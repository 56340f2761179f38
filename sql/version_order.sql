-- The ordering example of PEP 440, shuffled and sorted again.
CREATE TEMP TABLE chain AS
SELECT version, place
FROM unnest('{1.dev0, 1.0.dev456, 1.0a1, 1.0a2.dev456, 1.0a12.dev456, 1.0a12,
	1.0b1.dev456, 1.0b2, 1.0b2.post345.dev456, 1.0b2.post345, 1.0rc1.dev456,
	1.0rc1, 1.0, 1.0+abc.5, 1.0+abc.7, 1.0+5, 1.0.post456.dev34, 1.0.post456,
	1.0.15, 1.1.dev1, 1.10, 2024.1, 1!0.1}'::pep440[])
	WITH ORDINALITY AS t (version, place)
ORDER BY md5(version::text);
SELECT version, place FROM chain ORDER BY version;

SELECT count(*) AS pairs,
	   bool_and(ROW(a.version < b.version, a.version <= b.version,
					a.version = b.version, a.version <> b.version,
					a.version >= b.version, a.version > b.version) =
				ROW(a.place < b.place, a.place <= b.place, a.place = b.place,
					a.place <> b.place, a.place >= b.place, a.place > b.place))
		   AS operators_agree
FROM chain a, chain b;

-- Trailing zeros do not count, so these collide.
CREATE TEMP TABLE keyed (version pep440 PRIMARY KEY);
INSERT INTO keyed VALUES ('1.0');
INSERT INTO keyed VALUES ('1.0.0');

-- Joins can hash and merge, and equal values meet in both.
SET enable_nestloop = off;
SET enable_mergejoin = off;
ANALYZE keyed, chain;
CREATE TEMP VIEW joined AS
SELECT chain.version, other
FROM chain JOIN unnest('{1.0.0.0.0.0.0.0.0.0,1a1}'::pep440[]) AS other
	ON other = chain.version;
EXPLAIN (COSTS OFF) TABLE joined;
TABLE joined ORDER BY 1;
SET enable_hashjoin = off;
RESET enable_mergejoin;
EXPLAIN (COSTS OFF) TABLE joined;
TABLE joined;
RESET ALL;

-- An index keeps each spelling, however often a value repeats.
CREATE TEMP TABLE repeated AS
SELECT ('1' || repeat('.0', n % 3))::pep440 AS version
FROM generate_series(1, 3000) AS n;
CREATE INDEX ON repeated (version);
VACUUM ANALYZE repeated;
SET enable_seqscan = off;
SET enable_bitmapscan = off;
EXPLAIN (COSTS OFF) SELECT version FROM repeated WHERE version = '1';
SELECT version::text, count(*) FROM repeated WHERE version = '1'
GROUP BY 1 ORDER BY 1;
RESET ALL;

-- A sort is right whether or not it keeps its abbreviated keys.
SELECT bool_and(n = place) AS sorted
FROM unnest(ARRAY['1.', '1.2.3.4.5.6.7.8.dev', repeat('1.', 200)]) AS prefix,
	 LATERAL (SELECT n, row_number() OVER (ORDER BY (prefix || n)::pep440) AS place
			  FROM (SELECT i * 7919 % 30000 + 1 AS n
					FROM generate_series(1, 30000) AS i) AS shuffled) AS s;

-- Hash and BRIN indexes.
CREATE TEMP TABLE nightly AS
SELECT format('%s.%s', n / 100, n % 100)::pep440 AS version
FROM generate_series(0, 9999) AS n;
CREATE INDEX by_hash ON nightly USING hash (version);
CREATE INDEX by_range ON nightly USING brin (version) WITH (pages_per_range = 1);
ANALYZE nightly;
SET enable_seqscan = off;
EXPLAIN (COSTS OFF) SELECT * FROM nightly WHERE version = '7.0.0';
SELECT * FROM nightly WHERE version = '7.0.0';
EXPLAIN (COSTS OFF) SELECT count(*) FROM nightly WHERE version ~= '7.90';
SELECT count(*) FROM nightly WHERE version ~= '7.90';
