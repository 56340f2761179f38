-- Reads lines from standard input into "releases", and the rest into "unread".

\if :portable
\ir ../../sql/portable/pep440_portable.sql
\else
CREATE EXTENSION pep440;
\endif

CREATE TEMP TABLE lines (line bigint GENERATED ALWAYS AS IDENTITY, content text);
\copy lines (content) FROM pstdin
DELETE FROM lines WHERE content ~ '^[\s,;"\u00A0]*$';

-- The output of pip freeze becomes two columns.  A line with no pin keeps one.
\set pin '^\\s*([^\\s,;=\\[]+)(?:\\[[^]]*\\])?\\s*===?\\s*([^\\s;#\\\\]*)(?:\\s*[;#\\\\].*|\\s+--.*|\\s*)$'
SELECT count(*) FILTER (WHERE content ~ :'pin' OR content ~ '^\s*(-e|[^\s,;]+ @) ') >
	   count(*) FILTER (WHERE content !~ :'pin' AND content ~ '^[^#@]*[\t,;]') AS is_freeze
FROM lines \gset

\if :is_freeze
DELETE FROM lines WHERE content ~ '^\s*(#|--hash)';
CREATE TEMP TABLE split AS
SELECT line, content, coalesce(regexp_match(content, :'pin'), ARRAY[content]) AS fields FROM lines;
\else

-- The separator is the one on the most lines.
SELECT separator
FROM unnest(ARRAY[E'\t', ',', ';']) WITH ORDINALITY AS s (separator, preference)
ORDER BY (SELECT count(*) FROM lines WHERE strpos(content, separator) > 0) DESC,
		 preference
LIMIT 1 \gset

CREATE FUNCTION pg_temp.unquote(field text) RETURNS text
RETURN btrim(CASE WHEN field ~ '^ *".*" *$'
				  THEN replace(substring(field, '"(.*)"'), '""', '"')
				  ELSE field END, E' \t\u00A0');

CREATE TEMP TABLE split AS
SELECT line, content,
	   ARRAY(SELECT pg_temp.unquote(m[1])
			 FROM regexp_matches(content || :'separator',
								 format('( *"(?:[^"]|"")*" *|[^%1$s]*)%1$s', :'separator'),
								 'g') AS m) AS fields
FROM lines;
\endif

-- A header may put the two columns anywhere.  Without one they come first.
SELECT coalesce(min(line), 0) AS header
FROM (SELECT * FROM split ORDER BY line LIMIT 10) AS top
WHERE cardinality(fields) > 1
  AND EXISTS (SELECT FROM unnest(fields) AS f WHERE lower(f) = 'version') \gset

WITH names AS (
	SELECT lower(name) AS name, n
	FROM split, unnest(fields) WITH ORDINALITY AS f (name, n)
	WHERE line = :header)
SELECT coalesce(min(n) FILTER (WHERE name = 'version'), 2) AS version_at,
	   coalesce(min(n) FILTER (WHERE name ~ '^(project|package)'),
				min(n) FILTER (WHERE name = 'name'),
				min(n) FILTER (WHERE name NOT IN ('version', '')), 1) AS project_at,
	   coalesce(max(n), (SELECT mode() WITHIN GROUP (ORDER BY cardinality(fields))
						 FROM split WHERE cardinality(fields) > 1), 2) AS width
FROM names \gset

CREATE TEMP VIEW judged AS
SELECT line, content, project, version,
	   CASE WHEN line < :header THEN 'before the header'
			WHEN coalesce(version, '') = '' THEN 'no version'
			WHEN coalesce(project, '') = '' THEN 'no project'
			WHEN '' <> ANY (fields[:width + 1:]) THEN 'too many columns'
			WHEN octet_length(project) > 1000 THEN 'project name too long'
			WHEN project !~ '^[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?$' THEN 'invalid name'
			WHEN NOT pep440_is_valid(version) THEN 'invalid version'
	   END AS problem
FROM split, LATERAL (VALUES (fields[:project_at], fields[:version_at])) AS f (project, version)
WHERE line <> :header;

CREATE TABLE releases AS
SELECT pep440_normalize_name(project) AS project, version FROM judged WHERE problem IS NULL;
\if :portable
ALTER TABLE releases ADD COLUMN key bytea GENERATED ALWAYS AS (pep440_sort_key(version)) STORED;
CREATE INDEX ON releases (project, key);
\set suggestion 'NULL::text'
\else
ALTER TABLE releases ALTER COLUMN version TYPE pep440;
CREATE INDEX ON releases (project, version);
\set suggestion 'pep440_suggest(version)'
\endif
VACUUM ANALYZE releases;

CREATE TABLE unread AS
SELECT line, content, problem, CASE problem WHEN 'invalid version' THEN :suggestion END AS suggestion
FROM judged WHERE problem IS NOT NULL;

SELECT count(*) AS releases, count(DISTINCT project) AS projects FROM releases \gset
SELECT count(*) AS unread, count(*) > 0 AS any_unread, count(*) > 100 AS many_unread
FROM unread \gset

\echo Releases read: :releases. Projects: :projects. Rows not read: :unread.
\if :any_unread
\echo
\pset footer off
SELECT line, left(translate(content, E'\t', ' '), 50) AS content, problem, suggestion
FROM unread ORDER BY line LIMIT 100;
\endif
\if :many_unread
\echo 'These are the first 100. With "make psql", the table "unread" has them all.'
\endif
