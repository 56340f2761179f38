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

