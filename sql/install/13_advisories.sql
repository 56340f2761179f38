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
