-- Sessions keep the expressions of an index or a partition key, with the functions
-- in "offered" inlined, until its catalog row changes.  Resetting an option that it
-- does not have rewrites that row alone.  A partitioned index has no options, so it
-- is renamed and named back.  Sets "unrefreshed" to those that the role may not alter.
--
-- REINDEX CONCURRENTLY holds the lock that this needs while it waits for our
-- transaction, and of two that wait for each other the server may abort either.
-- So this waits for no session that it sees there, and for any other only briefly.
-- Autovacuum waits for nobody, and gives way once deadlock_timeout has passed.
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
			-- The user's own operators and SQL functions are inlined with them.
			SELECT further.* FROM inlined, LATERAL (
				SELECT classid, objid FROM pg_depend
				WHERE (refclassid, refobjid) = (kind, id)
				  AND classid IN ('pg_proc'::regclass, 'pg_operator'::regclass)
				UNION ALL
				-- A body that is a string has only names.  Beside another load, they are that load's.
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
