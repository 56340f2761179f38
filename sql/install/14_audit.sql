-- What moving a text column onto the type would change.

CREATE FUNCTION pep440_audit(
	relation regclass,
	project_column name,
	version_column name,
	OUT versions bigint,
	OUT valid bigint,
	OUT repairable bigint,
	OUT collisions bigint,
	OUT projects bigint,
	OUT none_valid bigint,
	OUT order_differs bigint,
	OUT valid_order_differs bigint,
	OUT latest_differs bigint)
	LANGUAGE plpgsql STABLE STRICT
AS $function$
-- All names are qualified.  Setting search_path would set it for the functions
-- of the caller's views and policies too.
DECLARE
	-- The extension can be moved, so its schema is looked up at each call.
	home pg_catalog.regnamespace :=
		(SELECT extnamespace FROM pg_catalog.pg_extension
		 WHERE extname OPERATOR(pg_catalog.=) 'pep440');
	wanted pg_catalog.name;
BEGIN
	-- Without this, t.x would call a function x(t) if there is no such column.
	FOREACH wanted IN ARRAY ARRAY[project_column, version_column] LOOP
		IF NOT EXISTS (SELECT FROM pg_catalog.pg_attribute
					   WHERE attrelid OPERATOR(pg_catalog.=) relation
						 AND attname OPERATOR(pg_catalog.=) wanted
						 AND NOT attisdropped) THEN
			RAISE undefined_column USING MESSAGE = pg_catalog.format(
				'column "%s" of relation %s does not exist', wanted, relation);
		END IF;
	END LOOP;

	-- Rows are put in the new order, with ties in the old.  The two orders
	-- differ if the old key then ever falls from one row to the next.
	EXECUTE pg_catalog.format($query$
		WITH parsed AS (
			SELECT t.%3$I AS project,
				   t.%4$I::pg_catalog.text AS spelling,
				   %1$s.pep440_try(t.%4$I::pg_catalog.text) AS version,
				   coalesce(%1$s.pep440_legacy_key(t.%4$I::pg_catalog.text, 'setuptools'),
							'') AS old_key
			FROM %2$s AS t
			WHERE t.%4$I IS NOT NULL
		), ordered AS (
			SELECT *,
				   old_key OPERATOR(pg_catalog.<) pg_catalog.lag(old_key) OVER w AS falls,
				   pg_catalog.lag(version) OVER w IS NOT NULL AS follows_valid,
				   pg_catalog.lead(old_key) OVER w IS NULL AS is_latest
			FROM parsed
			WINDOW w AS (PARTITION BY project
						 ORDER BY version NULLS FIRST, old_key)
		), judged AS (
			SELECT *,
				   is_latest AND pg_catalog.rank()
					   OVER (PARTITION BY project ORDER BY old_key DESC)
					   OPERATOR(pg_catalog.>) 1 AS is_new_latest
			FROM ordered
		), per_project AS (
			SELECT pg_catalog.count(*) AS versions,
				   pg_catalog.count(version) AS valid,
				   pg_catalog.count(%1$s.pep440_suggest(spelling))
					   FILTER (WHERE version IS NULL) AS repairable,
				   pg_catalog.count(version)
					   OPERATOR(pg_catalog.-) pg_catalog.count(DISTINCT version) AS collisions,
				   pg_catalog.bool_or(falls) AS order_differs,
				   pg_catalog.bool_or(falls AND follows_valid) AS valid_order_differs,
				   pg_catalog.bool_or(is_new_latest) AS latest_differs
			FROM judged
			GROUP BY project
		)
		SELECT coalesce(pg_catalog.sum(versions), 0),
			   coalesce(pg_catalog.sum(valid), 0),
			   coalesce(pg_catalog.sum(repairable), 0),
			   coalesce(pg_catalog.sum(collisions), 0),
			   pg_catalog.count(*),
			   pg_catalog.count(*) FILTER (WHERE valid OPERATOR(pg_catalog.=) 0),
			   pg_catalog.count(*) FILTER (WHERE order_differs),
			   pg_catalog.count(*) FILTER (WHERE valid_order_differs),
			   pg_catalog.count(*) FILTER (WHERE latest_differs)
		FROM per_project
		$query$, home, relation, project_column, version_column)
	INTO versions, valid, repairable, collisions, projects, none_valid,
		 order_differs, valid_order_differs, latest_differs;
END
$function$;
COMMENT ON FUNCTION pep440_audit(regclass, name, name)
	IS 'count what moving a text column onto pep440 would change';
