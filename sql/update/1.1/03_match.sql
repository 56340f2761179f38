-- Index bounds for ~= that raise no error.  The planner finds this by name.

CREATE FUNCTION pep440_compatible_specifier_try(pep440) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_compatible_specifier_try(pep440)
	IS 'the specifier ~=version, or NULL if there is none';

