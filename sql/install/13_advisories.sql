-- Advisories as published.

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

CREATE FUNCTION pep440_to_vers(pep440multirange) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_to_vers(pep440multirange)
	IS 'a vers URI for these versions, or for a few more';

-- Most entries are one range.  With a larger estimate, a join reads all of a
-- project's rows first, and calls this for each.
CREATE FUNCTION pep440_osv_key_ranges(entry jsonb)
	RETURNS TABLE (low bytea, high bytea)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100 ROWS 1;
COMMENT ON FUNCTION pep440_osv_key_ranges(jsonb)
	IS 'the sort keys that an OSV entry covers; NULLs if it must be checked by hand';
