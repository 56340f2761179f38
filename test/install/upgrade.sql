-- Stores data with the last release's package, installs the new one, and reads the data back.
\set ON_ERROR_STOP on

CREATE EXTENSION pep440;
CREATE EXTENSION amcheck;
CREATE TABLE releases (n int, version pep440 PRIMARY KEY, requires pep440_specifier);
INSERT INTO releases
SELECT n, format('%s.%s%s', n / 100, n % 100, (ARRAY['', 'rc1', '.post2', '.0+local'])[n % 4 + 1])::pep440,
       format('>=3.%s,<4', n % 13)::pep440_specifier
FROM generate_series(0, 9999) AS n;
CREATE INDEX ON releases USING gist (requires);
CREATE VIEW printed AS
SELECT string_agg(concat_ws(' ', n, version, requires), E'\n' ORDER BY version) FROM releases;
CREATE TABLE before AS SELECT extversion, string_agg FROM pg_extension, printed WHERE extname = 'pep440';

\! apt-get install ./new.deb
\connect
ALTER EXTENSION pep440 UPDATE;
\connect

SET enable_seqscan = off;
SELECT bt_index_check('releases_pkey', heapallindexed => true);
DO $$
BEGIN
    ASSERT (SELECT installed_version = default_version AND installed_version <> (SELECT extversion FROM before)
            FROM pg_available_extensions WHERE name = 'pep440');
    ASSERT (SELECT string_agg FROM before) = (TABLE printed);
    ASSERT (SELECT count(*) FROM releases WHERE version ~= '7.50') = 50;
    ASSERT (SELECT count(*) FROM releases WHERE requires @> '3.0'::pep440) = 770;
END
$$;
