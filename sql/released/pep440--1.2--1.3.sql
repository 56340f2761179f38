-- Complain if this is run in psql and not by ALTER EXTENSION.
\echo Use "ALTER EXTENSION pep440 UPDATE TO '1.3'" to load this file. \quit

-- The order in which the latest release is the greatest: pre-releases first.

CREATE FUNCTION pep440_latest_lt(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_lt(pep440, pep440)
	IS 'implementation of ~<~ operator';

CREATE FUNCTION pep440_latest_le(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_le(pep440, pep440)
	IS 'implementation of ~<=~ operator';

CREATE FUNCTION pep440_latest_gt(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_gt(pep440, pep440)
	IS 'implementation of ~>~ operator';

CREATE FUNCTION pep440_latest_ge(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_ge(pep440, pep440)
	IS 'implementation of ~>=~ operator';

CREATE OPERATOR ~<~ (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_latest_lt,
	COMMUTATOR = ~>~, NEGATOR = ~>=~,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR ~<~ (pep440, pep440)
	IS 'less than, with pre-releases first';

CREATE OPERATOR ~<=~ (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_latest_le,
	COMMUTATOR = ~>=~, NEGATOR = ~>~,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR ~<=~ (pep440, pep440)
	IS 'less than or equal, with pre-releases first';

CREATE OPERATOR ~>~ (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_latest_gt,
	COMMUTATOR = ~<~, NEGATOR = ~<=~,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR ~>~ (pep440, pep440)
	IS 'greater than, with pre-releases first';

CREATE OPERATOR ~>=~ (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_latest_ge,
	COMMUTATOR = ~<=~, NEGATOR = ~<~,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR ~>=~ (pep440, pep440)
	IS 'greater than or equal, with pre-releases first';

CREATE FUNCTION pep440_latest_cmp(pep440, pep440) RETURNS integer
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_cmp(pep440, pep440)
	IS 'less-equal-greater, with pre-releases first';

CREATE FUNCTION pep440_latest_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_latest_sortsupport(internal) IS 'sort support';

CREATE OPERATOR CLASS pep440_latest_ops
	FOR TYPE pep440 USING btree AS
	OPERATOR 1 ~<~,
	OPERATOR 2 ~<=~,
	OPERATOR 3 =,
	OPERATOR 4 ~>=~,
	OPERATOR 5 ~>~,
	FUNCTION 1 pep440_latest_cmp(pep440, pep440),
	FUNCTION 2 pep440_latest_sortsupport(internal);
COMMENT ON OPERATOR CLASS pep440_latest_ops USING btree
	IS 'pre-releases, then other versions, each in PEP 440 order';
COMMENT ON OPERATOR FAMILY pep440_latest_ops USING btree
	IS 'pre-releases, then other versions, each in PEP 440 order';

CREATE FUNCTION pep440_latest_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_latest_support(internal)
	IS 'planner support for pep440_latest_step';

ALTER FUNCTION pep440_latest_step(pep440, pep440) SUPPORT pep440_latest_support;

CREATE OR REPLACE AGGREGATE pep440_latest(pep440) (
	SFUNC = pep440_latest_step, STYPE = pep440,
	COMBINEFUNC = pep440_latest_step,
	SORTOP = ~>~,
	PARALLEL = SAFE);

-- Estimates for joins.

CREATE FUNCTION pep440_match_joinsel(internal, oid, internal, smallint, internal)
	RETURNS float8
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_match_joinsel(internal, oid, internal, smallint, internal)
	IS 'join selectivity of <@, @> and ~=';

ALTER OPERATOR <@ (pep440, pep440_specifier) SET (JOIN = pep440_match_joinsel);
ALTER OPERATOR @> (pep440_specifier, pep440) SET (JOIN = pep440_match_joinsel);
ALTER OPERATOR ~= (pep440, pep440) SET (JOIN = pep440_match_joinsel);

-- Planner support that matches the indexes of the portable edition to queries.

ALTER FUNCTION pep440_sort_key(text) SUPPORT pep440_key_support;
ALTER FUNCTION pep440_is_valid(text) SUPPORT pep440_key_support;
ALTER FUNCTION pep440_normalize(text) SUPPORT pep440_key_support;
ALTER FUNCTION pep440_normalize_name(text) SUPPORT pep440_key_support;
ALTER FUNCTION pep440_specifier_is_valid(text) SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_key_support(internal)
	IS 'planner support for the functions on text columns';

-- Machines, and reasoning about markers.

CREATE FUNCTION pep440_tags(
	python pep440,
	platform text,
	abi text DEFAULT NULL) RETURNS text[]
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION pep440_tags(pep440, text, text)
	IS 'the tags of the wheels that a machine can install, the best first';

CREATE FUNCTION pep440_tag_rank(tags text[], supported text[]) RETURNS integer
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pep440_tag_rank(text[], text[])
	IS 'the first place in the supported tags that one of the tags has, or NULL';

CREATE FUNCTION pep440_environment(
	python pep440,
	platform text,
	abi text DEFAULT NULL) RETURNS jsonb
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION pep440_environment(pep440, text, text)
	IS 'the variables of markers that a machine decides';

CREATE FUNCTION pep440_marker_possible(
	marker text,
	environment jsonb DEFAULT '{}',
	extras text[] DEFAULT '{}') RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION pep440_marker_possible(text, jsonb, text[])
	IS 'can the marker hold for some values of the missing variables?';

CREATE FUNCTION pep440_markers_overlap(
	a text,
	b text,
	environment jsonb DEFAULT '{}',
	extras text[] DEFAULT '{}') RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 40;
COMMENT ON FUNCTION pep440_markers_overlap(text, text, jsonb, text[])
	IS 'can both markers hold in one environment?';

CREATE FUNCTION pep440_marker_extras(marker text) RETURNS text[]
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pep440_marker_extras(text)
	IS 'the normalized names that a marker compares with extra';

-- Naming what the updates to 1.1 and 1.2 passed over.
--
-- They followed only recorded dependencies, which a function whose body is a
-- string does not have.  Nothing tells whether a database went through them, so
-- this warns in any.  It leaves out what they named.
--
-- This runs with a superuser's rights in a schema that others may write to, so
-- nothing is looked up there.

DO $block$
DECLARE
	path pg_catalog.text := pg_catalog.current_setting('search_path');
	message pg_catalog.text;
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

	FOR message IN
		WITH RECURSIVE ours AS (
			SELECT p.tableoid, p.oid, proname
			FROM pg_depend
			JOIN pg_extension e ON (e.tableoid, e.oid) = (refclassid, refobjid)
			JOIN pg_proc p ON (p.tableoid, p.oid) = (classid, objid)
			WHERE deptype = 'e' AND extname = 'pep440'
		), mentions AS MATERIALIZED (
			-- The names in each body that is a string, and whether a parenthesis follows.
			SELECT p.oid AS caller, word, bool_or(token[3] IS NOT NULL) AS is_call
			FROM pg_proc p, regexp_matches(prosrc, '(?:"([^"()]+)"|([\w$]+))(\s*\()?', 'g') AS token,
				 lower(coalesce(token[1], token[2]) COLLATE "C") AS word
			WHERE p.oid >= 16384 AND p.oid NOT IN (SELECT oid FROM ours)
			  AND word IN (SELECT lower(proname::text) FROM pg_proc WHERE oid >= 16384
						   UNION ALL
						   SELECT lower(relname::text) FROM pg_class WHERE oid >= 16384)
			GROUP BY 1, 2
		), users (classid, objid, objsubid, cause, is_new) AS (
			SELECT tableoid, oid, 0, proname, false FROM ours
			WHERE proname IN ('pep440_osv_affected', 'pep440_osv_affected_try',
							  'pep440_affected', 'pep440_affected_try',
							  'pep440_marker_matches',
							  'pep440_requirement', 'pep440_requirement_try',
							  'pep440_requirement_suggest',
							  'pep440_suggest', 'pep440_specifier_suggest',
							  'pep440_filename_try',
							  'pep440_specifier_intersect', 'pep440_intersection')
			UNION
			SELECT further.classid, further.objid, further.objsubid, cause, is_new OR is_by_name
			FROM users u, LATERAL (
				-- Only a query takes a result from a relation.
				SELECT classid, objid, objsubid, false AS is_by_name FROM pg_depend
				WHERE (refclassid, refobjid) = (u.classid, u.objid) AND deptype <> 'i'
				  AND (u.objsubid = 0 OR refobjsubid IN (0, u.objsubid))
				  AND (u.classid <> 'pg_class'::regclass
					   OR classid IN ('pg_rewrite'::regclass, 'pg_proc'::regclass))
				  AND NOT EXISTS (SELECT FROM pg_partitioned_table
								  WHERE (u.classid, u.objid, u.objsubid)
										= ('pg_class'::regclass, partrelid, 0))
				UNION ALL
				SELECT 'pg_class'::regclass, ev_class, 0, false FROM pg_rewrite
				WHERE (tableoid, oid) = (u.classid, u.objid) AND ev_type = '1'
				UNION ALL
				SELECT 'pg_class'::regclass, adrelid, adnum, false
				FROM pg_attrdef d JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum)
				WHERE (d.tableoid, d.oid) = (u.classid, u.objid) AND attgenerated <> ''
				UNION ALL
				SELECT u.classid, caller, 0, true
				FROM pg_proc p JOIN mentions ON word = lower(proname::text)
				WHERE (p.tableoid, p.oid) = (u.classid, u.objid) AND (is_call OR word ~ '^pep440_')
				UNION ALL
				-- A body that names a view, or a table and its column or a star.
				SELECT p.tableoid, caller, 0, true
				FROM pg_class c
				JOIN mentions ON word = lower(relname::text)
				JOIN pg_proc p ON p.oid = caller
				LEFT JOIN pg_attribute ON (attrelid, attnum) = (c.oid, u.objsubid)
				WHERE (c.tableoid, c.oid) = (u.classid, u.objid)
				  AND (relkind IN ('v', 'm') OR attgenerated <> '' AND (
					  strpos(prosrc, '*') > 0 OR strpos(lower(prosrc COLLATE "C"), lower(attname::text)) > 0))
			) AS further
		), holding (atttypid) AS (
			-- The multirange depends on the range, as arrays, domains and rows do on their parts.
			SELECT oid FROM pg_type WHERE typname = 'pep440range'
			UNION
			SELECT coalesce(reltype, objid)
			FROM holding
			JOIN pg_depend ON (refclassid, refobjid) = ('pg_type'::regclass, atttypid)
			LEFT JOIN pg_class c ON (c.tableoid, c.oid) = (classid, objid)
			WHERE classid = 'pg_type'::regclass OR objsubid > 0
		), suspects AS (
			TABLE users
			UNION ALL
			-- Ranges may have come by a way that no name shows.  A generated column
			-- can have such a way only through a user's function or operator.
			SELECT c.tableoid, attrelid, CASE relkind WHEN 'm' THEN 0 ELSE attnum END, NULL, true
			FROM holding
			JOIN pg_attribute USING (atttypid)
			JOIN pg_class c ON c.oid = attrelid
			WHERE relkind = 'm' OR attgenerated <> '' AND NOT relispartition AND EXISTS (
				SELECT FROM pg_attrdef d
				JOIN pg_depend ON (classid, objid) = (d.tableoid, d.oid)
				LEFT JOIN pg_operator o ON (o.tableoid, o.oid) = (refclassid, refobjid)
				WHERE (adrelid, adnum) = (attrelid, attnum)
				  AND refclassid IN ('pg_proc'::regclass, 'pg_operator'::regclass)
				  AND coalesce(oprcode::oid, refobjid) NOT IN (SELECT oid FROM ours))
		), named AS (
			SELECT cause, is_new,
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
			FROM suspects
			LEFT JOIN pg_class c ON (c.tableoid, c.oid) = (classid, objid)
			LEFT JOIN pg_attribute ON (attrelid, attnum) = (c.oid, objsubid)
		)
		SELECT name || coalesce(
			' depends on ' || string_agg(DISTINCT cause, ' and ') || ', which pep440 '
				|| CASE WHEN every(cause ~ 'intersect') THEN '1.1' ELSE '1.2' END || ' corrects',
			' may hold advisories, whose ranges pep440 1.2 corrects')
		FROM named WHERE name IS NOT NULL GROUP BY name
		-- The update to 1.2 named all that it reached, but did not start from an intersection.
		HAVING bool_or(is_new) AND every(is_new OR cause ~ 'intersect')
		ORDER BY name
	LOOP
		RAISE WARNING USING
			MESSAGE = message,
			HINT = 'If it is older than that version, rebuild or recheck it, as "Updating" in docs/formats.md describes.';
	END LOOP;

	PERFORM set_config('search_path', path, true);
END
$block$;
