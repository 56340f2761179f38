-- Sessions keep an index's expression, with the functions in "offered" inlined,
-- until its catalog row changes.  Resetting an option that it does not have
-- rewrites that row alone.
DECLARE
	stale regclass;
BEGIN
	FOR stale IN
		SELECT DISTINCT c.oid FROM pg_depend JOIN pg_class c ON (c.tableoid, c.oid) = (classid, objid)
		WHERE refclassid = 'pg_proc'::regclass AND refobjid = ANY (offered)
		  AND relkind = 'i' AND relpersistence <> 't' AND pg_has_role(relowner, 'USAGE')
		  AND has_schema_privilege(relnamespace, 'USAGE')
	LOOP
		EXECUTE 'ALTER INDEX ' || stale || ' RESET (pep440)';
	END LOOP;
END;
