-- Complain if this is run in psql and not by ALTER EXTENSION.
\echo Use "ALTER EXTENSION pep440 UPDATE TO '1.2'" to load this file. \quit

-- Specifiers and other schemes.

CREATE FUNCTION pep440_pin(pep440_specifier) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_pin(pep440_specifier)
	IS 'the admitted version that an exact clause names, or NULL';

CREATE FUNCTION pep440_simplify(pep440_specifier) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_simplify(pep440_specifier)
	IS 'the specifier without the clauses that the others imply';

CREATE FUNCTION pep440_specifier_translate(specifier text, scheme text)
	RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_translate(text, text)
	IS 'translate a constraint from poetry; NULL if it makes no specifier';

CREATE FUNCTION pep440_to_rpm(pep440) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_to_rpm(pep440)
	IS 'an RPM version that rpm orders the same way';

COMMENT ON FUNCTION pep440_legacy_key(text, text)
	IS 'sort key in a scheme from before PEP 440; NULL if refused';

-- Naming what may hold a result that 1.2 corrects.
--
-- This runs with a superuser's rights in a schema that others may write to, so
-- nothing is looked up there.

DO $block$
DECLARE
	path pg_catalog.text := pg_catalog.current_setting('search_path');
	holder record;
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

	-- A function whose body is a string records no dependencies, and is missed.
	FOR holder IN
		WITH RECURSIVE users (classid, objid, objsubid, cause) AS (
			SELECT classid, objid, 0, proname
			FROM pg_depend
			JOIN pg_extension e ON e.oid = refobjid
			JOIN pg_proc p ON p.oid = objid
			WHERE classid = 'pg_proc'::regclass AND refclassid = 'pg_extension'::regclass
			  AND deptype = 'e' AND extname = 'pep440'
			  AND proname IN ('pep440_osv_affected', 'pep440_osv_affected_try',
							  'pep440_affected', 'pep440_affected_try',
							  'pep440_marker_matches',
							  'pep440_requirement', 'pep440_requirement_try',
							  'pep440_requirement_suggest',
							  'pep440_suggest', 'pep440_specifier_suggest',
							  'pep440_filename_try')
			UNION
			SELECT further.*, u.cause
			FROM users u, LATERAL (
				-- Only a query takes a result from a relation.
				SELECT classid, objid, objsubid FROM pg_depend
				WHERE (refclassid, refobjid) = (u.classid, u.objid) AND deptype <> 'i'
				  AND (u.objsubid = 0 OR refobjsubid IN (0, u.objsubid))
				  AND (u.classid <> 'pg_class'::regclass
					   OR classid IN ('pg_rewrite'::regclass, 'pg_proc'::regclass))
				  AND NOT EXISTS (SELECT FROM pg_partitioned_table
								  WHERE (u.classid, u.objid, u.objsubid)
										= ('pg_class'::regclass, partrelid, 0))
				UNION ALL
				SELECT 'pg_class'::regclass, ev_class, 0 FROM pg_rewrite
				WHERE (tableoid, oid) = (u.classid, u.objid) AND ev_type = '1'
				UNION ALL
				SELECT 'pg_class'::regclass, adrelid, adnum
				FROM pg_attrdef d JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum)
				WHERE (d.tableoid, d.oid) = (u.classid, u.objid) AND attgenerated <> ''
			) AS further
		), named AS (
			SELECT cause,
				   CASE WHEN attgenerated <> ''
						THEN format('generated column %I of %s', attname, attrelid::regclass)
						WHEN relkind IN ('i', 'I')
						THEN format('index %s', objid::regclass)
						WHEN relkind = 'p' AND objsubid = 0
						THEN format('the partition key of %s', objid::regclass)
						WHEN relkind = 'm'
						THEN format('materialized view %s', objid::regclass)
						WHEN classid = 'pg_constraint'::regclass
						THEN pg_describe_object(classid, objid, 0) ||
							 coalesce((SELECT ' on domain ' || contypid::regtype::text
									   FROM pg_constraint k
									   WHERE k.oid = objid AND contypid <> 0), '')
				   END AS name
			FROM users
			LEFT JOIN pg_class c ON (c.tableoid, c.oid) = (classid, objid)
			LEFT JOIN pg_attribute ON (attrelid, attnum) = (c.oid, objsubid)
		)
		SELECT name, string_agg(DISTINCT cause, ' and ') AS causes
		FROM named WHERE name IS NOT NULL GROUP BY name ORDER BY name
	LOOP
		RAISE WARNING USING
			MESSAGE = format('%s depends on %s, which pep440 1.2 corrects',
							 holder.name, holder.causes),
			HINT = 'Rebuild or recheck it, as "Updating" in docs/formats.md describes.';
	END LOOP;

	-- Advisories are mostly stored by a query, which leaves no dependency.
	FOR holder IN
		-- The multirange depends on the range, as arrays, domains and rows do on their parts.
		WITH RECURSIVE holding (atttypid) AS (
			SELECT oid FROM pg_type WHERE typname = 'pep440range'
			UNION
			SELECT coalesce(reltype, objid)
			FROM holding
			JOIN pg_depend ON (refclassid, refobjid) = ('pg_type'::regclass, atttypid)
			LEFT JOIN pg_class c ON (c.tableoid, c.oid) = (classid, objid)
			WHERE classid = 'pg_type'::regclass OR objsubid > 0
		)
		SELECT format('column %I of %s', attname, attrelid::regclass) AS name
		FROM holding
		JOIN pg_attribute USING (atttypid)
		JOIN pg_class c ON c.oid = attrelid
		WHERE attgenerated = '' AND NOT attisdropped
		  AND relkind IN ('r', 'p') AND NOT relispartition
		ORDER BY 1
	LOOP
		RAISE WARNING USING
			MESSAGE = format('%s may hold advisories, whose ranges pep440 1.2 corrects',
							 holder.name),
			HINT = 'If it does, read them again: they may miss affected versions.';
	END LOOP;

	PERFORM set_config('search_path', path, true);
END
$block$;

-- Advisories.

CREATE FUNCTION pep440_to_vers(pep440multirange) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_to_vers(pep440multirange)
	IS 'a vers URI for these versions, or for a few more';

CREATE FUNCTION pep440_osv_key_ranges(entry jsonb)
	RETURNS TABLE (low bytea, high bytea)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 1;
COMMENT ON FUNCTION pep440_osv_key_ranges(jsonb)
	IS 'the sort keys that an OSV entry covers; NULLs if it must be checked by hand';

-- The audit leaves the caller's search_path alone.

CREATE OR REPLACE FUNCTION pep440_audit(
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
