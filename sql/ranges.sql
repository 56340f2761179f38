-- A range is in the total order: unlike "<2", it holds the pre-releases of 2.
SELECT v, pep440range('1.0', '2.0') @> v AS in_range, v <@ '>=1.0,<2.0' AS matches
FROM unnest('{1.0rc1, 1.0.0, 2.0rc1, 2.0}'::pep440[]) AS v;

SELECT range_agg(affected), range_agg(affected) @> '4.2.1'::pep440 AS covered
FROM unnest(ARRAY['[4.0,4.1)', '[4.1.0,4.2.1)', '[5.0a1,)']::pep440range[]) AS affected;

SELECT pep440range('2', '1');

CREATE TEMP TABLE advisories AS
SELECT pep440range(('1.' || n)::pep440, ('1.' || n + 3)::pep440) AS affected
FROM generate_series(1, 2000) AS n;
CREATE INDEX ON advisories USING gist (affected);
SET enable_seqscan = off;
SELECT * FROM advisories WHERE affected @> '1.160'::pep440 ORDER BY 1;
