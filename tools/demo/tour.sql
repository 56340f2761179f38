-- The demo's queries, on the table that load.sql made.

\pset footer off
CREATE TABLE requirements (name text, specifier pep440_specifier);

\if :is_sample
\set project django
\set base 1.4
\set advisory '<= 1.4'
INSERT INTO requirements
SELECT pep440_normalize_name(name), specifier
FROM unnest(ARRAY['Django>=3.2,<5', 'numpy (>=1.19)', 'pip>24.0', 'requests[socks]~=2.28',
				  'torch==2.1.0', 'urllib3>=3']) AS line,
	 pep440_requirement(line);
\else
-- A project that text order gets wrong, and a series from the middle of its life.
SELECT project,
	   pep440_series(percentile_disc(0.5) WITHIN GROUP (ORDER BY version), 2) AS base,
	   '<= ' || percentile_disc(0.5) WITHIN GROUP (ORDER BY version) AS advisory
FROM releases GROUP BY project
ORDER BY max(version)::text <> max(version::text) DESC, count(*) DESC, project
LIMIT 1 \gset
INSERT INTO requirements
SELECT :'project', format(form, :'base')::pep440_specifier
FROM unnest(ARRAY['>=%s', '~=%s', '==%s.*', '<%s']) AS form;
\endif

-- A short history has nothing between that series and its end.
SELECT CASE WHEN bool_or(version <@ between_them::pep440_specifier) THEN between_them
			ELSE format('>=%s,<=%s', min(version), max(version)) END AS specifier
FROM (SELECT version, format('>=%s,!=%s.*,<%s', :'base', :'base', max(version) OVER ())
	  FROM (SELECT pep440_public(version) FROM releases WHERE project = :'project') AS r (version))
	AS r (version, between_them)
GROUP BY between_them
\gset

\echo '== Text order beside PEP 440 order, from the top, for' :project
\echo
SELECT as_text, as_pep440
FROM (SELECT array_agg(version ORDER BY version::text DESC) AS texts,
			 array_agg(version ORDER BY version DESC) AS versions
	  FROM releases WHERE project = :'project') AS r,
	 unnest(texts, versions) AS side_by_side (as_text, as_pep440)
LIMIT 17;

\set ECHO queries
\echo '== The latest release of each project, stable if there is one'
\echo
SELECT project, pep440_latest(version), max(version), max(version::text) AS text_max
FROM releases GROUP BY project ORDER BY project LIMIT 10;

\echo '== Compatible releases'
\echo
SELECT version FROM releases
WHERE project = :'project' AND version ~= :'base' ORDER BY version DESC LIMIT 10;

\echo '== A full specifier'
\echo
SELECT version FROM releases
WHERE project = :'project' AND version <@ :'specifier' ORDER BY version DESC LIMIT 10;

\echo '== The best release for each requirement, by version and specifier'
\echo
SELECT q.*, (SELECT pep440_best(r.version, q.specifier) FROM releases r
             WHERE r.project = q.name AND r.version <@ q.specifier)
FROM requirements q;

\echo '== The releases that an advisory covers'
\echo
SELECT count(*), min(version), max(version) FROM releases
WHERE project = :'project' AND pep440_affected(:'advisory') @> version;
SELECT pep440_to_vers(pep440_osv_affected('{"ranges": [{"type": "ECOSYSTEM",
    "events": [{"introduced": "4.2.10"}, {"last_affected": "4.2.11"}]}]}'));

\echo '== What applies on Python 3.12, from lines as published; unknown depends on the platform'
\echo
SELECT r.name, r.specifier,
       coalesce(pep440_marker_matches(r.marker, '{"python_version": "3.12"}')::text, 'unknown')
           AS applies
FROM unnest(ARRAY['pyarrow>=4.0.*', 'tomli; python_version < "3.11"',
                  'colorama; os_name == "nt"']) AS line,
     pep440_requirement(pep440_requirement_suggest(line)) AS r;

\echo '== A file name'
\echo
SELECT * FROM pep440_filename('Six-1.16.0-py2.py3-none-any.whl');

\echo '== A text column, in order and matched through its sort key'
\echo
SELECT spelling FROM unnest(ARRAY['v1.10', '1.9', 'trunk', '1.10-RC1', '2.0']) AS spelling
WHERE pep440_key_matches(pep440_sort_key(spelling), '~=1.4') ORDER BY pep440_sort_key(spelling);

\set ECHO none
\echo '== The match becomes a range in an ordinary btree index'
\echo
SELECT count(*) < 10000 AS is_small FROM releases \gset
\if :is_small
\echo 'A table this small is quicker to read whole, so enable_seqscan is turned off.'
SET enable_seqscan = off;
\endif
\set ECHO queries
EXPLAIN (COSTS OFF)
SELECT version FROM releases WHERE project = :'project' AND version ~= :'base';
