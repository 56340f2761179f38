-- Complain if this is run in psql and not by CREATE EXTENSION.
\echo Use "CREATE EXTENSION pep440" to load this file. \quit

-- The version type, its casts, and checks on text.

CREATE TYPE pep440;

CREATE FUNCTION pep440_in(cstring) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_in(cstring) IS 'I/O';

CREATE FUNCTION pep440_out(pep440) RETURNS cstring
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_out(pep440) IS 'I/O';

CREATE FUNCTION pep440_recv(internal) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_recv(internal) IS 'I/O';

CREATE FUNCTION pep440_send(pep440) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_send(pep440) IS 'I/O';

-- Any storage but plain lets a short value have a one-byte header.
CREATE TYPE pep440 (
	INPUT = pep440_in,
	OUTPUT = pep440_out,
	RECEIVE = pep440_recv,
	SEND = pep440_send,
	INTERNALLENGTH = VARIABLE,
	STORAGE = main);
COMMENT ON TYPE pep440 IS 'Python package version (PEP 440)';

CREATE FUNCTION pep440_from_text(text) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_from_text(text) IS 'convert text to a version';

CREATE FUNCTION pep440_to_text(pep440) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_to_text(pep440) IS 'convert a version to text';

CREATE CAST (text AS pep440)
	WITH FUNCTION pep440_from_text(text) AS ASSIGNMENT;
COMMENT ON CAST (text AS pep440) IS 'read a version';
CREATE CAST (pep440 AS text)
	WITH FUNCTION pep440_to_text(pep440) AS ASSIGNMENT;
COMMENT ON CAST (pep440 AS text) IS 'normal form';
CREATE CAST (varchar AS pep440)
	WITH FUNCTION pep440_from_text(text) AS ASSIGNMENT;
COMMENT ON CAST (varchar AS pep440) IS 'read a version';
CREATE CAST (pep440 AS varchar)
	WITH FUNCTION pep440_to_text(pep440) AS ASSIGNMENT;
COMMENT ON CAST (pep440 AS varchar) IS 'normal form';

CREATE FUNCTION pep440_try(text) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_try(text)
	IS 'read a version, or return NULL if it is not valid';

CREATE FUNCTION pep440_key_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_key_support(internal)
	IS 'planner support for the functions on text columns';

CREATE FUNCTION pep440_is_valid(text) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_is_valid(text) IS 'is the text a valid version?';

CREATE FUNCTION pep440_is_canonical(text) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_is_canonical(text)
	IS 'is the text a version in normal form?';

CREATE FUNCTION pep440_normalize(text) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_normalize(text)
	IS 'the normal form of a version, or NULL if it is not valid';
