-- Complain if this is run in psql and not by ALTER EXTENSION.
\echo Use "ALTER EXTENSION pep440 UPDATE TO '1.1'" to load this file. \quit

-- Naming what may hold a result that 1.1 corrects.
--
-- This runs with a superuser's rights in a schema that others may write to, so
-- nothing is looked up there.

DO $block$
DECLARE
	path pg_catalog.text := pg_catalog.current_setting('search_path');
	holder record;
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

	-- A function whose body is a string records no dependencies, so it counts
	-- if it mentions a name.
	FOR holder IN
		WITH RECURSIVE members AS (
			SELECT classid, objid
			FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
			WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e'
			  AND extname = 'pep440'
		), users (classid, objid, objsubid, cause) AS (
			SELECT classid, objid, 0, proname
			FROM members JOIN pg_proc p ON p.oid = objid
			WHERE classid = 'pg_proc'::regclass
			  AND proname IN ('pep440_specifier_intersect', 'pep440_specifier_suggest',
							  'pep440_requirement', 'pep440_requirement_try')
			UNION
			SELECT further.*, u.cause
			FROM users u, LATERAL (
				SELECT classid, objid, objsubid FROM pg_depend
				WHERE (refclassid, refobjid) = (u.classid, u.objid)
				  AND u.classid <> 'pg_class'::regclass AND deptype <> 'i'
				UNION ALL
				SELECT 'pg_proc'::regclass, caller.oid, 0
				FROM pg_proc called, pg_proc caller, pg_language l
				WHERE u.classid = 'pg_proc'::regclass AND called.oid = u.objid
				  AND l.oid = caller.prolang AND lanname NOT IN ('c', 'internal')
				  AND caller.pronamespace <> 'information_schema'::regnamespace
				  AND (strpos(lower(caller.prosrc), lower(called.proname)) > 0
					   OR called.proname = 'pep440_specifier_intersect'
						  AND caller.prosrc ~ '[^&]&[^&]'
						  AND pg_get_functiondef(caller.oid) ~* 'pep440')
			) AS further
		), named AS (
			SELECT cause,
				   CASE WHEN attgenerated <> ''
						THEN format('generated column %I of %s', attname, attrelid::regclass)
						WHEN c.relkind IN ('i', 'I')
						THEN format('index %s', c.oid::regclass)
						WHEN c.relkind = 'p'
						THEN format('the partition key of %s', c.oid::regclass)
						WHEN c.relkind = 'm'
						THEN format('materialized view %s', c.oid::regclass)
						WHEN classid = 'pg_constraint'::regclass
						THEN pg_describe_object(classid, objid, 0)
				   END AS name
			FROM users
			LEFT JOIN pg_attrdef d ON classid = 'pg_attrdef'::regclass AND d.oid = objid
			LEFT JOIN pg_rewrite r ON classid = 'pg_rewrite'::regclass AND r.oid = objid
			LEFT JOIN pg_class c
				ON c.oid = CASE classid WHEN 'pg_class'::regclass THEN objid ELSE ev_class END
			LEFT JOIN pg_attribute
				ON (attrelid, attnum) = (coalesce(adrelid, c.oid), coalesce(adnum, objsubid))
		)
		SELECT name, string_agg(DISTINCT cause, ' and ') AS causes
		FROM named WHERE name IS NOT NULL GROUP BY name ORDER BY name
	LOOP
		RAISE WARNING USING
			MESSAGE = format('%s depends on %s, which pep440 1.1 corrects',
							 holder.name, holder.causes),
			HINT = 'Rebuild or recheck it, as "Updating from 1.0" in docs/formats.md describes.';
	END LOOP;

	PERFORM set_config('search_path', path, true);
END
$block$;

