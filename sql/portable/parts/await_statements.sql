-- A statement that has called a function as PL/pgSQL fails if its language
-- changes.  No lock prevents that, so let those that are running end first.  Of
-- another role's session, only the snapshot shows that it is running one.
DECLARE
	awaited text[];
	writers text;
	deadline timestamptz := clock_timestamp() + interval '30 seconds';
BEGIN
	WHILE had_plpgsql LOOP
		PERFORM pg_stat_clear_snapshot();
		SELECT array_agg(l.virtualxid),
			   string_agg(a.pid::text, ', ') FILTER (WHERE backend_xid IS NOT NULL)
		INTO awaited, writers
		FROM pg_stat_activity a JOIN pg_locks l ON l.pid = a.pid AND l.virtualxid = l.virtualtransaction
		WHERE datname = current_database() AND usesysid IS NOT NULL AND a.pid <> pg_backend_pid()
		  AND backend_xmin IS NOT NULL AND coalesce(state, 'active') = 'active'
		  AND pg_backend_pid() <> ALL (pg_blocking_pids(a.pid))
		  AND (awaited IS NULL OR l.virtualxid = ANY (awaited));
		EXIT WHEN awaited IS NULL;
		IF clock_timestamp() > deadline THEN
			EXIT WHEN writers IS NULL;
			RAISE object_in_use USING
				MESSAGE = 'a long statement is writing, and could fail if the functions of pep440 1.1 were replaced',
				DETAIL = 'It is in process ' || writers || '.',
				HINT = 'Nothing was changed. Run this again when it has ended.';
		END IF;
		PERFORM pg_sleep(0.02);
	END LOOP;
END;
