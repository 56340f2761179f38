-- A join on a match is estimated from the statistics of both columns.
CREATE TABLE releases AS
SELECT text::pep440 AS version, pep440_sort_key(text) AS key
FROM generate_series(0, 999) AS n, format('%s.%s', n / 100, n % 100) AS text;
CREATE DOMAIN wanted_specifier AS pep440_specifier;
CREATE TABLE wanted AS
SELECT text::pep440_specifier AS specifier, text::wanted_specifier AS of_domain, text,
	   CASE WHEN n % 4 = 0 THEN text::pep440_specifier END AS sparse,
	   NULL::pep440_specifier AS none, ('==' || n % 10 || '.' || n / 10)::pep440_specifier AS pin,
	   (n % 10 || '.' || n / 10)::pep440 AS floor
FROM generate_series(0, 199) AS n, format('>=%s', n % 10) AS text;
ANALYZE releases, wanted;

CREATE FUNCTION pg_temp.estimate(query text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
	plan json;
BEGIN
	EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
	RETURN plan #>> '{0,Plan,Plan Rows}';
END $$;
CREATE FUNCTION pg_temp.share(condition text) RETURNS numeric RETURN round(
	pg_temp.estimate('SELECT FROM releases JOIN wanted ON ' || condition)::numeric / 200000, 3);

-- The true shares are 0.55 for the first four, then 0.15, 0.09 and 0.001.
-- The last is raised to a floor.
SELECT condition, pg_temp.share(condition) FROM unnest(ARRAY[
	'version <@ specifier', 'specifier @> version', 'version <@ of_domain',
	'pep440_key_matches(key, text)', 'version <@ sparse', 'version ~= floor', 'version <@ pin',
	-- These have no statistics to go by.
	'version <@ none', 'version <@ text::pep440_specifier', 'pep440_public(version) <@ specifier',
	'version <@ ANY (ARRAY[pep440_specifier_try(text)])'
]) AS condition;

-- Neither EXISTS nor NOT EXISTS is taken to leave almost nothing.
SELECT pg_temp.estimate('SELECT FROM wanted WHERE EXISTS (SELECT FROM releases WHERE version <@ pin)')
		   AS found,
	   pg_temp.estimate('SELECT FROM wanted WHERE NOT EXISTS (SELECT FROM releases WHERE version <@ pin)')
		   AS not_found;

-- What is not leakproof is not tried on the statistics of rows that a role may not see.
BEGIN;
ALTER TABLE wanted ENABLE ROW LEVEL SECURITY;
CREATE POLICY everything ON wanted USING (text IS NOT NULL);
SET LOCAL ROLE pg_read_all_data;
SELECT pg_temp.share('version <@ specifier') AS leakproof, pg_temp.share('version ~= floor') AS compatible,
	   pg_temp.share('pep440_key_matches(key, text)') AS on_keys;
RESET ROLE;
ALTER FUNCTION pep440_matches NOT LEAKPROOF;
SET LOCAL ROLE pg_read_all_data;
SELECT pg_temp.share('version <@ specifier') AS no_longer;
ROLLBACK;

-- A bad operand among the statistics raises no error, and matches nothing.
UPDATE wanted SET floor = '1', text = 'junk' WHERE text < '>=5';
ANALYZE wanted;
SELECT pg_temp.share('version ~= floor') AS compatible,
	   pg_temp.share('pep440_key_matches(key, text)') AS on_keys;

-- The estimator reads no statistics for an operator that is not a match.
CREATE OPERATOR ### (LEFTARG = text, RIGHTARG = text, FUNCTION = texteq, JOIN = pep440_match_joinsel);
SELECT pg_temp.estimate('SELECT FROM wanted a JOIN wanted b ON a.text ### b.text');

DROP OPERATOR ### (text, text);
DROP TABLE releases, wanted;
DROP DOMAIN wanted_specifier;
