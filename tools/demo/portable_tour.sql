-- The demo's queries for the portable edition, on the table that load.sql made.

\pset footer off
SELECT count(*) AS extensions FROM pg_available_extensions WHERE name = 'pep440' \gset
\echo '== Copies of the extension that this server has:' :extensions
\echo

-- A project that text order gets wrong, and a series from the middle of its life.
SELECT project,
	   '~=' || substring(pep440_normalize((array_agg(version ORDER BY key))[count(*) / 4 + 1]) || '.0',
						 '^(?:[0-9]+!)?[0-9]+(?:\.[0-9]+)?') AS specifier
FROM releases GROUP BY project
ORDER BY (array_agg(version ORDER BY key DESC))[1] <> max(version) DESC, count(*) DESC, project
LIMIT 1 \gset
SELECT :'specifier' || CASE WHEN pep440_specifier_is_valid(:'specifier') THEN '' ELSE '.0' END
	AS specifier \gset
\if :is_sample
\set project django
\set specifier '~=1.4'
\endif

\set ECHO queries
\echo '== The latest release of each project, stable if there is one'
\echo
SELECT DISTINCT ON (project) project, version, max(version) OVER (PARTITION BY project) AS text_max
FROM releases ORDER BY project, pep440_key_is_prerelease(key), key DESC LIMIT 10;

\echo '== Compatible releases, as they were spelled'
\echo
SELECT version, key FROM releases
WHERE project = :'project' AND pep440_key_matches(key, :'specifier') ORDER BY key DESC LIMIT 10;

\echo '== The match becomes a range in an ordinary btree index'
\echo
SET enable_seqscan = off;
EXPLAIN (COSTS OFF)
SELECT version FROM releases WHERE project = :'project' AND pep440_key_matches(key, :'specifier');
RESET enable_seqscan;

\set ECHO none
-- An invented advisory, for the older half of the project's releases.
SELECT format('{"ranges": [{"type": "ECOSYSTEM", "events": [{"introduced": "0"}, {"last_affected": "%s"}]}]}',
			  pep440_normalize((array_agg(version ORDER BY key))[count(*) / 2 + 1])) AS entry
FROM releases WHERE project = :'project' \gset

\set ECHO queries
\echo '== An invented OSV advisory becomes ranges of keys, which the same index serves'
\echo
SELECT version AS affected, low, high
FROM pep440_osv_key_ranges(:'entry')
JOIN releases ON key >= low AND key < high
WHERE project = :'project' ORDER BY key DESC LIMIT 10;
