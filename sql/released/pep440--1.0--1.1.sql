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

	-- A function whose body is a string records no dependencies, and is missed.
	FOR holder IN
		WITH RECURSIVE users (classid, objid, objsubid, cause) AS (
			SELECT classid, objid, 0, proname
			FROM pg_depend
			JOIN pg_extension e ON e.oid = refobjid
			JOIN pg_proc p ON p.oid = objid
			WHERE classid = 'pg_proc'::regclass AND refclassid = 'pg_extension'::regclass
			  AND deptype = 'e' AND extname = 'pep440'
			  AND proname IN ('pep440_specifier_intersect', 'pep440_specifier_suggest',
							  'pep440_requirement', 'pep440_requirement_try')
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
			MESSAGE = format('%s depends on %s, which pep440 1.1 corrects',
							 holder.name, holder.causes),
			HINT = 'Rebuild or recheck it, as "Updating" in docs/formats.md describes.';
	END LOOP;

	PERFORM set_config('search_path', path, true);
END
$block$;

-- BRIN support functions that also serve a domain over pep440.

CREATE FUNCTION pep440_brin_add_value(internal, internal, internal, internal)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_brin_add_value(internal, internal, internal, internal)
	IS 'BRIN support';

CREATE FUNCTION pep440_brin_consistent(internal, internal, internal)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_brin_consistent(internal, internal, internal)
	IS 'BRIN support';

CREATE FUNCTION pep440_brin_union(internal, internal, internal) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_brin_union(internal, internal, internal)
	IS 'BRIN support';

-- No command replaces a function of an operator class, and dropping the class
-- would drop users' indexes.  This leaves the catalog as CREATE OPERATOR CLASS
-- would have, so pg_upgrade carries it over.
DO $block$
DECLARE
	path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.current_schema();
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

	WITH replaced AS (
		UPDATE pg_amproc a SET amproc = format('%I.%s', home, signature)::regprocedure
		FROM pg_opclass c,
			 (VALUES (2, 'pep440_brin_add_value(internal, internal, internal, internal)'),
					 (3, 'pep440_brin_consistent(internal, internal, internal)'),
					 (4, 'pep440_brin_union(internal, internal, internal)'))
				 AS ours (number, signature)
		WHERE opcname = 'pep440_minmax_ops'
		  AND opcnamespace = quote_ident(home)::regnamespace
		  AND opcmethod = (SELECT oid FROM pg_am WHERE amname = 'brin')
		  AND (amprocfamily, amproclefttype, amprocnum) = (opcfamily, opcintype, number)
		RETURNING a.oid, a.amproc)
	INSERT INTO pg_depend (classid, objid, objsubid, refclassid, refobjid, refobjsubid, deptype)
	SELECT 'pg_amproc'::regclass, oid, 0, 'pg_proc'::regclass, amproc, 0, 'n' FROM replaced;

	PERFORM set_config('search_path', path, true);
END
$block$;

-- Index bounds for ~= that raise no error.  The planner finds this by name.

CREATE FUNCTION pep440_compatible_specifier_try(pep440) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_compatible_specifier_try(pep440)
	IS 'the specifier ~=version, or NULL if there is none';

-- pep440_intersection collects distinct clauses, and builds the specifier once.

CREATE FUNCTION pep440_intersection_step(internal, pep440_specifier)
	RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pep440_intersection_step(internal, pep440_specifier)
	IS 'aggregate transition function';

CREATE FUNCTION pep440_intersection_combine(internal, internal)
	RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pep440_intersection_combine(internal, internal)
	IS 'aggregate combine function';

CREATE FUNCTION pep440_intersection_serialize(internal) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_intersection_serialize(internal)
	IS 'aggregate serial function';

CREATE FUNCTION pep440_intersection_deserialize(bytea, internal)
	RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_intersection_deserialize(bytea, internal)
	IS 'aggregate deserial function';

CREATE FUNCTION pep440_intersection_final(internal) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_intersection_final(internal)
	IS 'aggregate final function';

CREATE OR REPLACE AGGREGATE pep440_intersection(pep440_specifier) (
	SFUNC = pep440_intersection_step, STYPE = internal, SSPACE = 256,
	FINALFUNC = pep440_intersection_final,
	COMBINEFUNC = pep440_intersection_combine,
	SERIALFUNC = pep440_intersection_serialize,
	DESERIALFUNC = pep440_intersection_deserialize,
	PARALLEL = SAFE);

-- Text columns, through their sort keys.

CREATE FUNCTION pep440_normalize(text) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_normalize(text)
	IS 'the normal form of a version, or NULL if it is not valid';

CREATE FUNCTION pep440_specifier_is_valid(text) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_is_valid(text)
	IS 'is the text a valid specifier?';

CREATE FUNCTION pep440_key_is_prerelease(key bytea) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_key_is_prerelease(bytea)
	IS 'is it the sort key of a pre-release? NULL for an invalid version';

CREATE FUNCTION pep440_key_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_key_support(internal)
	IS 'planner support for pep440_key_matches';

CREATE FUNCTION pep440_key_matches(key bytea, specifier text) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_key_matches(bytea, text)
	IS 'does the specifier admit the version of this sort key?';

-- The planner builds a match from these three, and finds them by name.

CREATE FUNCTION pep440_key_within(bytea, pep440_specifier) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_key_within(bytea, pep440_specifier)
	IS 'pep440_key_matches for a specifier that is already parsed';

CREATE FUNCTION pep440_key_lower_bound(pep440_specifier) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_key_lower_bound(pep440_specifier)
	IS 'a sort key at or below every match';

CREATE FUNCTION pep440_key_upper_bound(pep440_specifier) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_key_upper_bound(pep440_specifier)
	IS 'a sort key above every match';

-- Advisories as published, and specifiers as ranges.

CREATE FUNCTION pep440_osv_affected(jsonb) RETURNS pep440multirange
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_osv_affected(jsonb)
	IS 'the versions that one entry of an OSV record covers';

CREATE FUNCTION pep440_osv_affected_try(jsonb) RETURNS pep440multirange
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_osv_affected_try(jsonb)
	IS 'the versions that an OSV entry covers, or NULL if it is not valid';

CREATE FUNCTION pep440_affected(text) RETURNS pep440multirange
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_affected(text)
	IS 'the versions in a vers URI, or in a range of GitHub or GitLab';

CREATE FUNCTION pep440_affected_try(text) RETURNS pep440multirange
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_affected_try(text)
	IS 'the versions in a range, or NULL if it is not valid';

CREATE FUNCTION pep440_specifier_to_multirange(pep440_specifier)
	RETURNS pep440multirange
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_to_multirange(pep440_specifier)
	IS 'the versions that a specifier admits';

CREATE CAST (pep440_specifier AS pep440multirange)
	WITH FUNCTION pep440_specifier_to_multirange(pep440_specifier);
COMMENT ON CAST (pep440_specifier AS pep440multirange)
	IS 'the versions that a specifier admits';

-- Markers, file names and repairs of requirement lines.

CREATE FUNCTION pep440_marker_matches(
	marker text,
	environment jsonb,
	extras text[] DEFAULT '{}') RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pep440_marker_matches(text, jsonb, text[])
	IS 'does the marker hold? NULL if the environment leaves that open';

CREATE FUNCTION pep440_requirement_suggest(text) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_requirement_suggest(text)
	IS 'a valid line, else the line with its specifier repaired, else NULL';

CREATE FUNCTION pep440_filename(
	filename text,
	project text DEFAULT NULL,
	OUT name text,
	OUT version pep440,
	OUT kind text,
	OUT build text,
	OUT tags text[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pep440_filename(text, text)
	IS 'split the name of a wheel, source archive or egg into its parts';

CREATE FUNCTION pep440_filename_try(
	filename text,
	project text DEFAULT NULL,
	OUT name text,
	OUT version pep440,
	OUT kind text,
	OUT build text,
	OUT tags text[])
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pep440_filename_try(text, text)
	IS 'split a file name, or return NULL if it is not valid';

-- GiST indexes on specifiers are built by sorting.

CREATE FUNCTION pep440_gist_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_sortsupport(internal) IS 'GiST support';

ALTER OPERATOR FAMILY pep440_specifier_ops USING gist
	ADD FUNCTION 11 (pep440_specifier, pep440_specifier) pep440_gist_sortsupport(internal);
