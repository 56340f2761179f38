-- Sessions keep the expressions of an index or a partition key, with the functions
-- in "offered" inlined, until its catalog row changes.  Resetting an option that it
-- does not have rewrites that row alone.  A partitioned index has no options, so it
-- is renamed and named back.  Sets "unrefreshed" to those that the role may not alter.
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
