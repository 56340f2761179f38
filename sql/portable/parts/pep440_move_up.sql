/*
 * From the portable edition of pep440 to the extension, with no table or index
 * rewritten.  This file is one statement.
 *
 * Run it as the owner of the portable edition, with its schema first in
 * search_path, once the files of the extension are installed.  Later, run
 * pep440_clean_up.sql.
 */

-- Generated columns, indexes and views hold on to a function by its OID.  So
-- each function for users stays, under another name, as a call of the
-- extension's.  The planner inlines that call, and so matches old indexes to
-- new queries.  The internal functions stay for statements that are under way.

DO $move_up$
DECLARE
	callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
	offered pg_catalog.oid[];
	had_plpgsql boolean;
	unrefreshed pg_catalog.regclass[];
	f record;
	extension_home pg_catalog.regnamespace;
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
	IF to_regprocedure(home || '._pep440_edition()') IS NULL THEN
		RAISE undefined_function USING
			MESSAGE = 'the first schema of search_path does not have the portable edition of pep440',
			HINT = 'If it has been moved up, the next step is pep440_clean_up.sql.';
	END IF;

	\ir find_offered.sql

	-- Without this mark, another load will not replace the extension's functions.
	EXECUTE 'DROP FUNCTION ' || home || '._pep440_edition()';

	-- In 1.1 a function of this name is the user's own.
	IF had_plpgsql THEN
		offered := array_remove(offered, to_regprocedure(home || '.pep440_osv_key_ranges(jsonb)')::oid);
	END IF;
	FOR f IN SELECT oid, proname FROM pg_proc WHERE oid = ANY (offered) LOOP
		EXECUTE 'ALTER FUNCTION ' || f.oid::regprocedure || ' RENAME TO portable_' || f.proname;
	END LOOP;

	IF NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'pep440') THEN
		EXECUTE 'CREATE EXTENSION pep440 SCHEMA ' || home;
	END IF;
	SELECT extnamespace INTO extension_home FROM pg_extension WHERE extname = 'pep440';
	IF extension_home <> home::regnamespace THEN
		RAISE WARNING USING
			MESSAGE = 'the functions of pep440 are now in schema ' || extension_home || ', and no longer in ' || home,
			HINT = 'Clients need that schema in their search_path, and USAGE on it.';
	END IF;

	FOR f IN
		SELECT oid, proname, proretset, replace(proname, 'portable_', '') AS successor,
			   oidvectortypes(proargtypes) AS types,
			   CASE pronargs WHEN 1 THEN '($1)' ELSE '($1, $2)' END AS arguments
		FROM pg_proc WHERE oid = ANY (offered)
	LOOP
		IF to_regprocedure(concat(extension_home, '.', f.successor, '(', f.types, ')')) IS NULL THEN
			RAISE object_not_in_prerequisite_state USING
				MESSAGE = 'the extension pep440 is older than the portable edition, and has no ' || f.successor,
				HINT = 'Nothing was changed. Install later files, or run ALTER EXTENSION pep440 UPDATE.';
		END IF;
		EXECUTE concat(
			'CREATE OR REPLACE FUNCTION ', home, '.', f.proname,
			'(', pg_get_function_arguments(f.oid), ') RETURNS ', pg_get_function_result(f.oid),
			' LANGUAGE sql IMMUTABLE PARALLEL SAFE ',
			CASE WHEN f.proretset THEN 'BEGIN ATOMIC SELECT * FROM ' ELSE 'STRICT RETURN ' END,
			extension_home, '.', f.successor, f.arguments, CASE WHEN f.proretset THEN '; END' END);
		EXECUTE 'COMMENT ON FUNCTION ' || f.oid::regprocedure
			|| ' IS ''calls the extension, for objects made with the portable edition''';
	END LOOP;

	\ir refresh_indexes.sql
	\ir report_unrefreshed.sql
	\ir await_statements.sql

	PERFORM set_config('search_path', callers_path, true);
END
$move_up$;
