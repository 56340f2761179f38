-- Requirement lines and project names.

CREATE FUNCTION pep440_requirement(
	line text,
	OUT name text,
	OUT extras text[],
	OUT specifier pep440_specifier,
	OUT url text,
	OUT marker text)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_requirement(text)
	IS 'split a Requires-Dist line into its parts';

CREATE FUNCTION pep440_requirement_try(
	line text,
	OUT name text,
	OUT extras text[],
	OUT specifier pep440_specifier,
	OUT url text,
	OUT marker text)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_requirement_try(text)
	IS 'split a Requires-Dist line, or return NULL if it is not valid';

CREATE FUNCTION pep440_normalize_name(text) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_normalize_name(text)
	IS 'the PEP 503 form of a project name';
