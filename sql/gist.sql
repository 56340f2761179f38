CREATE TEMP TABLE wanted (n integer, specifier pep440_specifier);
CREATE INDEX by_specifier ON wanted USING gist (specifier);
INSERT INTO wanted
SELECT n, format((ARRAY['==%s.%s', '~=%s.%s', '>=%s.%s', '<%s.%s,!=3.*', '===%s.%s',
						'>%s.%s,<0', '==1+' || repeat('x', 40) || '.%s.%s'])[n % 7 + 1],
				 n % 50, n / 50)::pep440_specifier
FROM generate_series(1, 7000) AS n;
DELETE FROM wanted WHERE n % 5 = 0;
VACUUM ANALYZE wanted;
INSERT INTO wanted VALUES (0, NULL), (0, '');
INSERT INTO wanted
SELECT 0, string_agg('!=' || n, ',') || '0' FROM generate_series(10001, 12048) AS n;

SET enable_seqscan = off;
SET enable_bitmapscan = off;
EXPLAIN (COSTS OFF) SELECT n FROM wanted WHERE specifier @> '3.12';
EXPLAIN (COSTS OFF) SELECT n FROM wanted WHERE pep440_matches('3.12', specifier);
EXPLAIN (COSTS OFF) SELECT n FROM wanted WHERE specifier && '~=3.12';

-- IS TRUE keeps the index out of the second count.
SELECT left(v::text, 10) AS v,
	   (SELECT count(*) FROM wanted WHERE specifier @> v) AS by_index,
	   (SELECT count(*) FROM wanted WHERE (specifier @> v) IS TRUE) AS by_scan
FROM unnest(ARRAY['0.dev0', '3.12', '7.0', '7.0.0', '11000', '1!0',
				  '1+' || repeat('x', 40) || '.6.0']::pep440[]) AS v;
SELECT s,
	   (SELECT count(*) FROM wanted WHERE specifier && s) AS by_index,
	   (SELECT count(*) FROM wanted WHERE (specifier && s) IS TRUE) AS by_scan
FROM unnest(ARRAY['', '<0', '~=3.12', '===4.0', '==1', '>10,!=11.*,<13']
			::pep440_specifier[]) AS s;
