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

