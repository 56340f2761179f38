/* Made by tools/join_portable.sh.  The source, with its comments, is sql/portable/parts. */
/*
 * From the portable edition of pep440 to the extension, with no table or index
 * rewritten.  This file is one statement.
 *
 * Run it as the owner of the portable edition, with its schema first in
 * search_path, once the files of the extension are installed.  Later, run
 * pep440_clean_up.sql.
 */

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

	SELECT coalesce(array_agg(p.oid), '{}'), bool_or(l.lanname = 'plpgsql') INTO offered, had_plpgsql
	FROM unnest(ARRAY[
		'pep440_sort_key(text)', 'pep440_is_valid(text)', 'pep440_normalize(text)',
		'pep440_normalize_name(text)', 'pep440_key_is_prerelease(bytea)',
		'pep440_key_matches(bytea, text)', 'pep440_specifier_is_valid(text)',
		'pep440_osv_key_ranges(jsonb)'
		]) AS signature
		JOIN pg_proc p ON p.oid = to_regprocedure(home || '.' || signature)::oid
		JOIN pg_language l ON l.oid = p.prolang;

	EXECUTE 'DROP FUNCTION ' || home || '._pep440_edition()';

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

	DECLARE
		stale record;
	BEGIN
		FOR stale IN
			SELECT DISTINCT c.oid::regclass AS id, relname, relkind,
				   pg_has_role(relowner, 'USAGE') AND has_schema_privilege(relnamespace, 'USAGE')
				   AND (relkind <> 'I' OR has_schema_privilege(relnamespace, 'CREATE')) AS is_ours
			FROM pg_depend,
				 LATERAL (WITH RECURSIVE tree (oid) AS (
							  SELECT objid UNION SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = oid)
						  TABLE tree) AS tree
				 JOIN pg_class c USING (oid)
			WHERE (classid, objsubid, refclassid) = (c.tableoid, 0, 'pg_proc'::regclass) AND refobjid = ANY (offered)
			  AND relkind IN ('i', 'I', 'p', 'r') AND relpersistence <> 't'
			ORDER BY 1
		LOOP
			IF NOT stale.is_ours THEN
				unrefreshed := unrefreshed || stale.id;
			ELSIF stale.relkind = 'I' THEN
				EXECUTE 'ALTER INDEX ' || stale.id || ' RENAME TO _pep440_refreshing';
				EXECUTE 'ALTER INDEX ' || stale.id || ' RENAME TO ' || quote_ident(stale.relname);
			ELSE
				EXECUTE 'ALTER TABLE ' || stale.id || ' RESET (pep440)';
			END IF;
		END LOOP;
	END;
	IF EXISTS (SELECT FROM pg_index WHERE indexrelid = ANY (unrefreshed) AND indisunique)
		AND EXISTS (SELECT FROM pg_stat_activity
					WHERE datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid())
	THEN
		RAISE object_in_use USING
			MESSAGE = 'ON CONFLICT would fail in open sessions, since this role cannot refresh a unique index',
			DETAIL = 'It cannot alter ' || array_to_string(unrefreshed, ', ') || '.',
			HINT = 'Nothing was changed. Run this as a member of their owners too, or while no other session is connected.';
	ELSIF unrefreshed IS NOT NULL THEN
		RAISE WARNING USING
			MESSAGE = 'until they reconnect, open sessions cannot match queries to ' || array_to_string(unrefreshed, ', '),
			DETAIL = 'This role cannot alter them.';
	END IF;
	DECLARE
		awaited text[];
		processes text;
		is_writing boolean;
		deadline timestamptz := clock_timestamp() + interval '10 seconds';
	BEGIN
		WHILE had_plpgsql LOOP
			PERFORM pg_stat_clear_snapshot();
			SELECT array_agg(l.virtualxid), string_agg(a.pid::text, ', '),
				   bool_or(backend_xid IS NOT NULL AND coalesce(state, 'active') = 'active')
			INTO awaited, processes, is_writing
			FROM pg_stat_activity a JOIN pg_locks l ON l.pid = a.pid AND l.virtualxid = l.virtualtransaction
			WHERE datname = current_database() AND usesysid IS NOT NULL AND a.pid <> pg_backend_pid()
			  AND backend_xmin IS NOT NULL AND pg_backend_pid() <> ALL (pg_blocking_pids(a.pid))
			  AND (awaited IS NULL OR l.virtualxid = ANY (awaited));
			EXIT WHEN awaited IS NULL;
			IF clock_timestamp() < deadline THEN
				PERFORM pg_sleep(0.02);
			ELSIF is_writing THEN
				RAISE object_in_use USING
					MESSAGE = 'a long statement is writing, and could fail if the functions of pep440 1.1 were replaced',
					DETAIL = 'Still at work: process ' || processes || '.',
					HINT = 'Nothing was changed. Run this again when it has ended.';
			ELSE
				RAISE WARNING USING
					MESSAGE = 'a query or a cursor that is still open will fail if it is calling the functions of pep440 1.1',
					DETAIL = 'Still at work: process ' || processes || '.';
				EXIT;
			END IF;
		END LOOP;
	END;

	PERFORM set_config('search_path', callers_path, true);
END
$move_up$;
