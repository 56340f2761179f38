/* Made by tools/join_portable.sh.  The source, with its comments, is sql/portable/parts. */
/*
 * The last step of moving up from the portable edition of pep440.  It drops what
 * nothing uses any more, and names the objects that keep the rest.  This file
 * is one statement, and can be run any number of times.
 *
 * Run it as pep440_move_up.sql was run, once the sessions that were open then
 * have closed.
 */

DO $clean_up$
DECLARE
	callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
	offered pg_catalog.oid[];
	renamed pg_catalog.oid[];
	unused pg_catalog.regprocedure[];
	unrefreshed pg_catalog.regclass[];
	listed pg_catalog.text;
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
	PERFORM pg_catalog.pg_advisory_xact_lock(440, -1);
	IF home IS NULL THEN
		RAISE invalid_schema_name USING MESSAGE = 'search_path has no schema to clean up';
	ELSIF to_regprocedure(home || '._pep440_edition()') IS NOT NULL THEN
		RAISE object_not_in_prerequisite_state USING
			MESSAGE = 'schema ' || home || ' still uses the portable edition of pep440',
			HINT = 'Run pep440_move_up.sql first.';
	END IF;

	offered := ARRAY(
		SELECT p.oid FROM unnest(ARRAY[
			'pep440_sort_key(text)', 'pep440_is_valid(text)', 'pep440_normalize(text)',
			'pep440_normalize_name(text)', 'pep440_key_is_prerelease(bytea)',
			'pep440_key_matches(bytea, text)', 'pep440_specifier_is_valid(text)',
			'pep440_osv_key_ranges(jsonb)'
			]) AS signature
		JOIN pg_proc p ON p.oid IN (to_regprocedure(home || '.portable_' || signature), to_regprocedure(home || '.' || signature))
		JOIN pg_language l ON l.oid = prolang AND lanname = 'sql');
	renamed := ARRAY(SELECT oid FROM pg_proc WHERE oid = ANY (offered) AND starts_with(proname::text, 'portable_'));

	unused := ARRAY(
		SELECT p.oid FROM pg_proc p
		WHERE pronamespace = home::regnamespace
		  AND (obj_description(p.oid, 'pg_proc') = 'internal to the portable edition of pep440'
			   OR p.oid = ANY (renamed) AND NOT EXISTS (
				   SELECT FROM pg_depend WHERE (refclassid, refobjid) = (p.tableoid, p.oid))));

	IF cardinality(offered) + cardinality(unused) = 0 THEN
		FOR listed IN
			SELECT pronamespace::regnamespace::text FROM pg_proc GROUP BY pronamespace
			HAVING bool_or(starts_with(proname::text, 'portable_pep440_') OR proname = '_pep440_needs')
			   AND every(proname <> '_pep440_edition')
		LOOP
			RAISE WARNING USING
				MESSAGE = 'schema ' || home || ' has nothing to clean up, but ' || listed || ' has',
				HINT = 'Put that schema first in search_path.';
		END LOOP;
	END IF;

	SELECT string_agg(DISTINCT pid::text, ', ') INTO listed
	FROM pg_stat_activity, pg_proc p
	WHERE p.oid = ANY (offered) AND cardinality(unused) > 0
	  AND datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid()
	  AND age(p.xmin) BETWEEN 0 AND greatest(age(backend_xid), age(backend_xmin));
	IF listed IS NOT NULL THEN
		RAISE object_in_use USING
			MESSAGE = 'a transaction from before the move up is still open',
			DETAIL = 'It is in process ' || listed || '.',
			HINT = 'Nothing was changed. Run this again when it has ended.';
	END IF;

	IF cardinality(unused) > 0 THEN
		DECLARE
			callers_timeout text := current_setting('lock_timeout');
			vacuum_timeout text := (SELECT setting::bigint + 1000 FROM pg_settings WHERE name = 'deadlock_timeout');
			stale record;
			busy text := 'an index';
		BEGIN
			FOR stale IN
				WITH RECURSIVE inlined (kind, id) AS (
					SELECT tableoid, oid FROM pg_proc WHERE oid = ANY (offered)
					UNION
					SELECT further.* FROM inlined, LATERAL (
						SELECT classid, objid FROM pg_depend
						WHERE (refclassid, refobjid) = (kind, id)
						  AND classid IN ('pg_proc'::regclass, 'pg_operator'::regclass)
						UNION ALL
						SELECT caller.tableoid, caller.oid
						FROM pg_proc callee, regexp_replace(callee.proname, '^portable_(?=pep440_)', '') AS word,
							 pg_proc caller JOIN pg_language l ON l.oid = caller.prolang
						WHERE (callee.tableoid, callee.oid) = (kind, id) AND lanname = 'sql' AND caller.oid >= 16384
						  AND CASE WHEN word ~ '[^a-z0-9_]' THEN strpos(caller.prosrc, word) > 0
								   ELSE word = ANY (regexp_split_to_array(lower(caller.prosrc COLLATE "C"), '[^a-z0-9_]+')) END
						  AND NOT EXISTS (SELECT FROM pg_proc WHERE proname = '_pep440_edition'
										  AND pronamespace = caller.pronamespace AND pronamespace <> home::regnamespace)
					) AS further
				), tree (oid) AS (
					SELECT objid FROM inlined JOIN pg_depend ON (refclassid, refobjid) = (kind, id)
					WHERE classid = 'pg_class'::regclass AND objsubid = 0
					UNION
					SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = oid
				), held AS MATERIALIZED (
					SELECT relation AS oid, string_agg(DISTINCT pid::text, ', ') FILTER (WHERE usesysid IS NOT NULL) AS sessions
					FROM pg_locks JOIN pg_stat_activity USING (pid)
					WHERE datname = current_database() AND pid <> pg_backend_pid()
					  AND mode NOT IN ('AccessShareLock', 'RowShareLock', 'RowExclusiveLock', 'SIReadLock')
					GROUP BY relation
				)
				SELECT c.oid::regclass AS id, relname, relkind, sessions, held.oid IS NOT NULL AS is_held,
					   pg_has_role(relowner, 'USAGE') AND has_schema_privilege(relnamespace, 'USAGE')
					   AND (relkind <> 'I' OR has_schema_privilege(relnamespace, 'CREATE'))
					   AND NOT pg_is_other_temp_schema(relnamespace) AS is_ours
				FROM tree JOIN pg_class c USING (oid) LEFT JOIN held USING (oid)
				WHERE relkind IN ('i', 'I', 'p', 'r')
				ORDER BY sessions, is_held DESC, 1
			LOOP
				busy := stale.id || coalesce(', in process ' || stale.sessions, '');
				PERFORM set_config('lock_timeout', CASE WHEN stale.is_held THEN vacuum_timeout ELSE '50' END, true);
				IF NOT stale.is_ours THEN
					unrefreshed := unrefreshed || stale.id;
				ELSIF stale.sessions IS NOT NULL THEN
					RAISE lock_not_available;
				ELSIF stale.relkind = 'I' THEN
					EXECUTE 'ALTER INDEX ' || stale.id || ' RENAME TO _pep440_refreshing';
					EXECUTE 'ALTER INDEX ' || stale.id || ' RENAME TO ' || quote_ident(stale.relname);
				ELSE
					EXECUTE 'ALTER TABLE ' || stale.id || ' RESET (pep440)';
				END IF;
			END LOOP;
			PERFORM set_config('lock_timeout', callers_timeout, true);
		EXCEPTION WHEN lock_not_available THEN
			RAISE lock_not_available USING
				MESSAGE = 'another command is at work on ' || busy,
				DETAIL = 'It may be REINDEX, VACUUM or ALTER, and waiting for it could end in a deadlock.',
				HINT = 'Nothing was changed. Run this again when it has ended.';
		END;
	END IF;
	IF unrefreshed IS NOT NULL AND EXISTS (
		SELECT FROM pg_stat_activity WHERE datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid())
	THEN
		RAISE WARNING USING
			MESSAGE = 'nothing is dropped yet, since old sessions may call the internal functions for '
				|| array_to_string(unrefreshed, ', '),
			HINT = 'Define those again, or run this as a member of their owners too, or while no other session is connected.';
	ELSIF cardinality(unused) > 0 THEN
		EXECUTE 'DROP FUNCTION ' || array_to_string(unused, ', ');
	END IF;

	FOR listed IN
		SELECT DISTINCT
			CASE WHEN attgenerated <> '' THEN 'generated column ' || adrelid::regclass || '.' || quote_ident(attname)
				 WHEN type = 'table' THEN 'the partition key of ' || identity
				 WHEN rulename = '_RETURN' THEN pg_describe_object('pg_class'::regclass, ev_class, 0)
				 ELSE type || ' ' || identity END || ' uses ' || refobjid::regproc
		FROM pg_depend
			CROSS JOIN pg_identify_object(classid, objid, objsubid)
			LEFT JOIN pg_rewrite r ON (r.tableoid, r.oid) = (classid, objid)
			LEFT JOIN pg_attrdef d ON (d.tableoid, d.oid) = (classid, objid)
			LEFT JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum)
		WHERE refclassid = 'pg_proc'::regclass AND refobjid = ANY (renamed) ORDER BY 1
	LOOP
		RAISE NOTICE USING MESSAGE = listed;
	END LOOP;

	PERFORM set_config('search_path', callers_path, true);
END
$clean_up$;
