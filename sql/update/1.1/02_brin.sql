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

