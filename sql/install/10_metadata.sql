-- Requirement lines, project names, markers and file names.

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

CREATE FUNCTION pep440_requirement_suggest(text) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_requirement_suggest(text)
	IS 'a valid line, else the line with its specifier repaired, else NULL';

CREATE FUNCTION pep440_normalize_name(text) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_normalize_name(text)
	IS 'the PEP 503 form of a project name';

CREATE FUNCTION pep440_marker_matches(
	marker text,
	environment jsonb,
	extras text[] DEFAULT '{}') RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pep440_marker_matches(text, jsonb, text[])
	IS 'does the marker hold? NULL if the environment leaves that open';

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
