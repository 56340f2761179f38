-- A session that keeps an old expression no longer finds it in a query.  That
-- costs it the index, and for ON CONFLICT it is an error.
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
