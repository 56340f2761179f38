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
	PERFORM pg_catalog.pg_advisory_xact_lock(440, -1);
	mark := to_regprocedure(home || '._pep440_edition()');
	IF mark IS NULL THEN
		RAISE undefined_function USING
			MESSAGE = 'the first schema of search_path does not have the portable edition of pep440',
			HINT = 'If it has been moved up, the next step is pep440_clean_up.sql.';
	END IF;

	SELECT coalesce(array_agg(id::oid), '{}'), bool_or(l.lanname = 'plpgsql') INTO offered, had_plpgsql
	FROM unnest(ARRAY[
		'pep440_sort_key(text)', 'pep440_is_valid(text)', 'pep440_normalize(text)',
		'pep440_normalize_name(text)', 'pep440_key_is_prerelease(bytea)',
		'pep440_key_matches(bytea, text)', 'pep440_specifier_is_valid(text)',
		'pep440_osv_key_ranges(jsonb)'
		]) AS signature
		CROSS JOIN to_regprocedure(home || '.' || signature) AS id
		LEFT JOIN pg_proc p ON p.oid = id::oid
		LEFT JOIN pg_language l ON l.oid = p.prolang
	WHERE id IS NOT NULL;

	EXECUTE 'DROP FUNCTION ' || mark::regprocedure;
	IF EXISTS (SELECT FROM pg_proc WHERE oid = mark)
		OR cardinality(offered) > (SELECT count(*) FROM pg_proc WHERE oid = ANY (offered))
	THEN
		RAISE serialization_failure USING
			MESSAGE = 'the portable edition of pep440 was loaded after this transaction began',
			HINT = 'Nothing was changed. Run this again.';
	END IF;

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

	IF extension_version IN ('1.0', '1.1', '1.2') THEN
		RAISE object_not_in_prerequisite_state USING
			MESSAGE = 'the extension pep440 has version ' || extension_version || ', and the move needs 1.3 or later',
			HINT = 'Nothing was changed. Install later files, or run ALTER EXTENSION pep440 UPDATE.';
	END IF;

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

	DECLARE
		pair record;
		holder record;
		is_copied boolean;
		faults text[];
		callers_role text := current_setting('role');
		may_set_role boolean := current_user = coalesce(nullif(callers_role, 'none'), session_user::text)
			AND (SELECT rolsuper FROM pg_roles WHERE rolname = session_user);
	BEGIN
		FOR pair IN
			SELECT was.oid::regprocedure AS was, heir.oid::regprocedure AS heir, heir.proname <> name AS is_helper,
				   concat(home, '.', name, '(', oidvectortypes(was.proargtypes), ')') AS known_as,
				   was.proacl IS NULL AS has_no_grants, coalesce(was.proacl, acldefault('f', was.proowner)) AS was_rights,
				   coalesce(heir.proacl, acldefault('f', heir.proowner)) AS heir_rights,
				   was.proowner AS was_owner, heir.proowner AS heir_owner, pg_has_role(heir.proowner, 'USAGE') AS is_ours,
				   has_function_privilege(heir.oid, 'EXECUTE WITH GRANT OPTION') AS may_grant,
				   NOT heir.proleakproof AND EXISTS (
					   SELECT FROM pg_proc WHERE proleakproof AND pronamespace = was.pronamespace
					   AND proargtypes = was.proargtypes AND proname IN (was.proname, '_' || name)) AS leaks_more,
				   nullif(obj_description(was.oid, 'pg_proc'), obj_description(heir.oid, 'pg_proc')) AS remark
			FROM pg_proc was, replace(was.proname, 'portable_', '') AS name, pg_proc heir
			WHERE was.oid = ANY (offered) AND heir.pronamespace = extension_home
			  AND (heir.proname = name AND heir.proargtypes = was.proargtypes
				   OR name = 'pep440_key_matches' AND heir.proname IN (
					   'pep440_key_within', 'pep440_key_lower_bound', 'pep440_key_upper_bound', 'pep440_specifier_try'))
			  AND EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (heir.tableoid, heir.oid, 'e'))
			ORDER BY heir.proname
		LOOP
			IF pair.is_helper AND is_new AND pair.may_grant AND NOT has_function_privilege('public', pair.heir, 'EXECUTE') THEN
				EXECUTE 'GRANT EXECUTE ON FUNCTION ' || pair.heir || ' TO PUBLIC';
			END IF;

			is_copied := is_new AND pair.is_ours AND NOT pair.is_helper AND NOT pair.has_no_grants;
			FOR holder IN
				SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS name
				FROM aclexplode(pair.heir_rights)
				WHERE is_new AND NOT pair.is_helper AND grantee <> pair.heir_owner
				  AND (is_copied OR NOT has_function_privilege(grantee, pair.was, 'EXECUTE'))
			LOOP
				IF pair.is_ours THEN
					EXECUTE 'REVOKE EXECUTE ON FUNCTION ' || pair.heir || ' FROM ' || holder.name;
				ELSE
					faults := faults || (holder.name || ' would gain EXECUTE on ' || pair.known_as || '.');
				END IF;
			END LOOP;

			FOR holder IN
				SELECT grantor, grantee, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS name,
					   is_copied AND (is_grantable OR grantee = pair.was_owner) AS may_pass_on
				FROM aclexplode(pair.was_rights) WITH ORDINALITY
				WHERE grantee <> pair.heir_owner ORDER BY grantee <> pair.was_owner, ordinality
			LOOP
				CONTINUE WHEN NOT is_copied AND has_function_privilege(holder.grantee, pair.heir, 'EXECUTE');
				IF NOT pair.may_grant THEN
					faults := faults || (holder.name || ' would lack EXECUTE on ' || pair.heir || '.');
					CONTINUE;
				END IF;
				IF is_copied AND may_set_role AND has_schema_privilege(holder.grantor, extension_home, 'USAGE')
					AND has_function_privilege(holder.grantor, pair.heir, 'EXECUTE WITH GRANT OPTION')
				THEN
					PERFORM set_config('role', pg_get_userbyid(holder.grantor), true);
				END IF;
				EXECUTE 'GRANT EXECUTE ON FUNCTION ' || pair.heir || ' TO ' || holder.name
					|| CASE WHEN holder.may_pass_on THEN ' WITH GRANT OPTION' ELSE '' END;
				IF may_set_role THEN
					PERFORM set_config('role', callers_role, true);
				END IF;
			END LOOP;
			CONTINUE WHEN pair.is_helper;

			IF pair.leaks_more AND (SELECT rolsuper FROM pg_roles WHERE rolname = current_user) THEN
				EXECUTE 'ALTER FUNCTION ' || pair.heir || ' LEAKPROOF';
			ELSIF pair.leaks_more THEN
				faults := faults || (pair.known_as || ' would no longer be LEAKPROOF.');
			END IF;

			IF is_new AND EXISTS (SELECT FROM pg_seclabel WHERE classoid = 'pg_proc'::regclass AND objoid = pair.was) THEN
				RAISE feature_not_supported USING
					MESSAGE = 'function ' || pair.known_as || ' has a security label, which the move would lose',
					HINT = 'Nothing was changed. In one transaction, remove the label, run this, and set the label again.';
			END IF;

			IF pair.remark IS NULL THEN
				EXECUTE 'COMMENT ON FUNCTION ' || pair.was
					|| ' IS ''calls the extension, for objects made with the portable edition''';
			ELSIF is_new AND pair.is_ours THEN
				EXECUTE 'COMMENT ON FUNCTION ' || pair.heir || ' IS ' || quote_literal(pair.remark);
			ELSIF is_new THEN
				RAISE WARNING USING
					MESSAGE = 'your comment on ' || pair.known_as || ' stays on ' || pair.was,
					DETAIL = 'This role cannot alter the functions of the extension.';
			END IF;
		END LOOP;

		IF faults IS NOT NULL THEN
			RAISE insufficient_privilege USING
				MESSAGE = 'this role cannot give the functions of the extension the rights that the portable edition has',
				DETAIL = array_to_string(faults, chr(10)),
				HINT = 'Nothing was changed. Run this as a superuser. Or first create the extension in a schema of its own,'
					|| ' where no role gains a function, and have a superuser grant or alter what is lacking.';
		END IF;

		IF is_new THEN
			EXECUTE 'GRANT EXECUTE ON FUNCTION ' || array_to_string(offered::regprocedure[], ', ') || ' TO PUBLIC';
		END IF;
	END;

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
	IF EXISTS (SELECT FROM pg_index WHERE indexrelid = ANY (unrefreshed) AND indisunique)
		AND EXISTS (SELECT FROM pg_stat_activity
					WHERE datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid())
	THEN
		RAISE object_in_use USING
			MESSAGE = 'ON CONFLICT would fail in open sessions, since this role cannot refresh a unique index',
			DETAIL = 'It cannot alter ' || array_to_string(unrefreshed, ', ') || '.',
			HINT = 'Nothing was changed. Run this as a member of their owners too, or while no other session is connected.'
				|| ' A temporary one must be dropped, or its session ended.';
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
