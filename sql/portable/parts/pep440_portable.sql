/*
 * pep440, the portable edition: PEP 440 order, matching and advisories for text
 * columns, in SQL and PL/pgSQL alone.  Its results are those of the extension,
 * byte for byte.
 *
 * This file is one statement, so any client can run it, and it loads whole or
 * not at all.  It creates its functions in the first schema of search_path.
 * Run it again to update them, or after renaming that schema: indexes and
 * generated columns stay.
 */

-- Functions whose names start with "_" are not for users.  Most expect the
-- search_path and the "C" collation that their callers set up.  None catches an
-- exception, which a parallel query would not allow.  A later edition keeps
-- their signatures and languages, for the statements that run during its load.
--
-- Clients rewrite what they send.  So the text has no percent sign, no colon
-- before a word, even in a pattern, and no literal that goes on over a line.

DO $portable$
DECLARE
	callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
	edition CONSTANT integer[] := ARRAY[1, 3];
	earlier integer[];
	offered pg_catalog.oid[];
	had_plpgsql boolean;
	unrefreshed pg_catalog.regclass[];
	internal pg_catalog.regprocedure[];
	f pg_catalog.regprocedure;
	taken pg_catalog.text;
BEGIN

IF home IS NULL THEN
	RAISE invalid_schema_name USING MESSAGE = 'no schema has been selected to create in';
END IF;
PERFORM pg_catalog.set_config('search_path', pg_catalog.textcat(home, ', pg_temp'), true);

\ir take_turn.sql

\ir find_offered.sql

-- Replace nothing but an earlier load.
IF to_regprocedure('_pep440_edition()') IS NOT NULL THEN
	earlier := _pep440_edition();
END IF;
IF earlier > edition THEN
	RAISE object_not_in_prerequisite_state USING
		MESSAGE = 'schema ' || home || ' has a later edition of pep440';
END IF;
SELECT string_agg(id::regprocedure::text, ', ') INTO taken FROM unnest(offered) AS id
WHERE earlier IS NULL OR earlier < ARRAY[1, 2] AND id = to_regprocedure('pep440_osv_key_ranges(jsonb)')::oid;
IF taken IS NOT NULL THEN
	RAISE duplicate_function USING
		MESSAGE = 'schema ' || home || ' already has ' || taken,
		HINT = 'With the extension, this edition is not needed. Otherwise rename those, or use another schema.';
END IF;

EXECUTE 'CREATE OR REPLACE FUNCTION _pep440_edition() RETURNS integer[]'
	|| ' LANGUAGE sql STABLE PARALLEL SAFE RETURN ' || quote_literal(edition) || '::integer[]';

\ir versions.sql

\ir keys.sql

\ir specifiers.sql

\ir osv_entry.sql

\ir osv_ranges.sql

-- The internal functions are those that this statement has written so far.
-- Under REPEATABLE READ, the rows from before another load may be seen beside them.
internal := ARRAY(
	SELECT oid FROM pg_proc
	WHERE starts_with(proname::text, '_pep440_') AND proname NOT IN ('_pep440_edition', '_pep440_needs')
	  AND xmin = (SELECT xmin FROM pg_proc WHERE oid = '_pep440_edition()'::regprocedure::oid AND xmax = '0'::xid)
	  AND pronamespace = home::regnamespace::oid
	ORDER BY proname);

-- A constant of this type is recorded as a dependency.
EXECUTE (
	SELECT 'CREATE OR REPLACE FUNCTION _pep440_needs() RETURNS boolean'
		|| ' LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN ARRAY['
		|| string_agg(quote_literal(needed) || '::regprocedure', ', ') || '] IS NOT NULL'
	FROM unnest(internal) AS needed);

-- They only compute, so the right to call one for users is all that a role needs.
FOREACH f IN ARRAY internal || '{_pep440_edition(), _pep440_needs()}' LOOP
	-- A copy of this file with CRLF line ends stores the same bodies.
	IF strpos(pg_get_functiondef(f), chr(13) || chr(10)) > 0 THEN
		EXECUTE replace(pg_get_functiondef(f), chr(13) || chr(10), chr(10));
	END IF;
	EXECUTE 'GRANT EXECUTE ON FUNCTION ' || f || ' TO PUBLIC';
	EXECUTE 'COMMENT ON FUNCTION ' || f || ' IS ''internal to the portable edition of pep440''';
END LOOP;

\ir offered.sql

\ir known_answers.sql

-- What the planner inlines has not changed since 1.2.
IF earlier < ARRAY[1, 2] THEN
	\ir refresh_indexes.sql
	\ir report_unrefreshed.sql
	\ir await_statements.sql
END IF;

PERFORM set_config('search_path', callers_path, true);

END
$portable$;
