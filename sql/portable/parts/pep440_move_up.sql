/*
 * From the portable edition of pep440 to the extension, with no table or index
 * rewritten.  This file is one statement.
 *
 * Run it as the owner of the portable edition, with its schema first in
 * search_path, once the files of the extension are installed.  Later, run
 * pep440_clean_up.sql.
 */

-- Generated columns, indexes and views hold on to a function by its OID.  So
-- each function for users stays, as a call of the extension's.  The planner
-- inlines that call, and so matches old indexes to new queries.  The internal
-- functions stay for statements that are under way.
--
-- If the extension goes into the same schema, it takes the names, and the old
-- functions get others.  If it is already in another, they keep theirs, so that
-- no client needs that schema in its search_path, or any right to it.

DO $move_up$
DECLARE
	callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
	callers_schemas pg_catalog.name[] := pg_catalog.current_schemas(false);
	mark pg_catalog.oid;
	offered pg_catalog.oid[];
	had_plpgsql boolean;
	unrefreshed pg_catalog.regclass[];
	f record;
	is_new boolean;
	extension_home pg_catalog.regnamespace;
	extension_version pg_catalog.text;
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
	\ir take_turn.sql
	mark := to_regprocedure(home || '._pep440_edition()');
	IF mark IS NULL THEN
		RAISE undefined_function USING
			MESSAGE = 'the first schema of search_path does not have the portable edition of pep440',
			HINT = 'If it has been moved up, the next step is pep440_clean_up.sql.';
	END IF;

	\ir find_offered.sql

	-- Without this mark, another load will not replace the extension's functions.
	-- A snapshot that still has it, or lacks a function, is older than the last load.
	EXECUTE 'DROP FUNCTION ' || mark::regprocedure;
	IF EXISTS (SELECT FROM pg_proc WHERE oid = mark)
		OR cardinality(offered) > (SELECT count(*) FROM pg_proc WHERE oid = ANY (offered))
	THEN
		RAISE serialization_failure USING
			MESSAGE = 'the portable edition of pep440 was loaded after this transaction began',
			HINT = 'Nothing was changed. Run this again.';
	END IF;

	-- In 1.1 a function of this name is the user's own.
	IF had_plpgsql THEN
		offered := array_remove(offered, to_regprocedure(home || '.pep440_osv_key_ranges(jsonb)')::oid);
	END IF;

	is_new := NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'pep440');
	IF is_new THEN
		FOR f IN SELECT oid, proname FROM pg_proc WHERE oid = ANY (offered) LOOP
			EXECUTE 'ALTER FUNCTION ' || f.oid::regprocedure || ' RENAME TO portable_' || f.proname;
		END LOOP;
		BEGIN
			EXECUTE 'CREATE EXTENSION pep440 SCHEMA ' || home;
		EXCEPTION WHEN duplicate_object OR duplicate_function THEN
			RAISE USING ERRCODE = SQLSTATE, MESSAGE = 'the extension needs a name that is taken: ' || SQLERRM,
				HINT = 'Nothing was changed. Rename that object, or first create the extension in a schema of its own.';
		END;
	END IF;
	SELECT extnamespace, extversion INTO extension_home, extension_version FROM pg_extension WHERE extname = 'pep440';

	-- An earlier one does not match every old index to its queries.
	IF extension_version IN ('1.0', '1.1', '1.2') THEN
		RAISE object_not_in_prerequisite_state USING
			MESSAGE = 'the extension pep440 has version ' || extension_version || ', and the move needs 1.3 or later',
			HINT = 'Nothing was changed. Install later files, or run ALTER EXTENSION pep440 UPDATE.';
	END IF;

	-- The extension has more functions, and calls of the user's own could go to those.
	FOR f IN
		SELECT theirs.oid::regprocedure AS hidden
		FROM pg_proc ours JOIN pg_proc theirs USING (proname, proargtypes) JOIN pg_namespace n ON n.oid = theirs.pronamespace
		WHERE is_new AND ours.pronamespace = extension_home AND nspname = ANY (callers_schemas[2 :])
		  AND EXISTS (SELECT FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
					  WHERE (classid, objid, deptype, extname) = (ours.tableoid, ours.oid, 'e', 'pep440'))
		  AND 'portable_' || proname NOT IN (SELECT proname FROM pg_proc WHERE oid = ANY (offered))
	LOOP
		RAISE duplicate_function USING
			MESSAGE = 'a function of the extension would hide ' || f.hidden,
			HINT = 'Nothing was changed. Rename that function, or first create the extension in a schema of its own.';
	END LOOP;

	\ir carry_over.sql

	FOR f IN
		SELECT oid, proname, proretset, replace(proname, 'portable_', '') AS successor,
			   CASE pronargs WHEN 1 THEN '($1)' ELSE '($1, $2)' END AS arguments
		FROM pg_proc WHERE oid = ANY (offered)
	LOOP
		EXECUTE concat(
			'CREATE OR REPLACE FUNCTION ', home, '.', f.proname,
			'(', pg_get_function_arguments(f.oid), ') RETURNS ', pg_get_function_result(f.oid),
			' LANGUAGE sql IMMUTABLE PARALLEL SAFE ',
			CASE WHEN f.proretset THEN 'BEGIN ATOMIC SELECT * FROM ' ELSE 'STRICT RETURN ' END,
			extension_home, '.', f.successor, f.arguments, CASE WHEN f.proretset THEN '; END' END);
	END LOOP;

	\ir refresh_indexes.sql
	\ir report_unrefreshed.sql
	\ir await_statements.sql

	-- The server compares these by their text, in which the name has changed.
	FOR f IN
		SELECT DISTINCT c.oid::regclass AS parent
		FROM pg_depend
			LEFT JOIN pg_constraint k ON (k.tableoid, k.oid) = (classid, objid) AND NOT connoinherit
			LEFT JOIN pg_attrdef d ON (d.tableoid, d.oid) = (classid, objid)
			LEFT JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum) AND attgenerated <> ''
			JOIN pg_class c ON c.oid = coalesce(conrelid, attrelid)
		WHERE is_new AND refclassid = 'pg_proc'::regclass AND refobjid = ANY (offered)
		  AND (relkind = 'p' OR relhassubclass) AND NOT relispartition
		ORDER BY 1
	LOOP
		RAISE WARNING USING
			MESSAGE = 'a table made with the original text of its columns and constraints may not attach to ' || f.parent,
			HINT = 'Use PARTITION OF or LIKE ... INCLUDING ALL, until you have defined again what pep440_clean_up.sql names.';
	END LOOP;

	PERFORM set_config('search_path', callers_path, true);
END
$move_up$;
