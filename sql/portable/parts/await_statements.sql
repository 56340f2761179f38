-- A statement or a cursor that has called a function as PL/pgSQL fails if its
-- language changes.  No lock prevents that, so let those that are open end
-- first.  Each holds a snapshot, which shows even in another role's session.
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
