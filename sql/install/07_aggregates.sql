-- Aggregates.  All of them combine partial results, so they run in parallel.

CREATE FUNCTION pep440_smaller(pep440, pep440) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_smaller(pep440, pep440) IS 'smaller of two';

CREATE FUNCTION pep440_larger(pep440, pep440) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_larger(pep440, pep440) IS 'larger of two';

CREATE AGGREGATE min(pep440) (
	SFUNC = pep440_smaller, STYPE = pep440,
	COMBINEFUNC = pep440_smaller,
	SORTOP = <,
	PARALLEL = SAFE);
COMMENT ON AGGREGATE min(pep440) IS 'least version';

CREATE AGGREGATE max(pep440) (
	SFUNC = pep440_larger, STYPE = pep440,
	COMBINEFUNC = pep440_larger,
	SORTOP = >,
	PARALLEL = SAFE);
COMMENT ON AGGREGATE max(pep440) IS 'greatest version';

CREATE FUNCTION pep440_latest_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_latest_support(internal)
	IS 'planner support for pep440_latest_step';

CREATE FUNCTION pep440_latest_step(pep440, pep440) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_latest_support;
COMMENT ON FUNCTION pep440_latest_step(pep440, pep440)
	IS 'aggregate transition function';

CREATE AGGREGATE pep440_latest(pep440) (
	SFUNC = pep440_latest_step, STYPE = pep440,
	COMBINEFUNC = pep440_latest_step,
	SORTOP = ~>~,
	PARALLEL = SAFE);
COMMENT ON AGGREGATE pep440_latest(pep440)
	IS 'greatest version that is not a pre-release, else the greatest';

CREATE FUNCTION pep440_best_step(internal, pep440, pep440_specifier)
	RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pep440_best_step(internal, pep440, pep440_specifier)
	IS 'aggregate transition function';

CREATE FUNCTION pep440_best_step(internal, pep440, pep440_specifier, boolean)
	RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pep440_best_step(internal, pep440, pep440_specifier, boolean)
	IS 'aggregate transition function';

CREATE FUNCTION pep440_best_combine(internal, internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pep440_best_combine(internal, internal)
	IS 'aggregate combine function';

CREATE FUNCTION pep440_best_serialize(internal) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_best_serialize(internal)
	IS 'aggregate serial function';

CREATE FUNCTION pep440_best_deserialize(bytea, internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_best_deserialize(bytea, internal)
	IS 'aggregate deserial function';

CREATE FUNCTION pep440_best_final(internal) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_best_final(internal) IS 'aggregate final function';

CREATE AGGREGATE pep440_best(pep440, pep440_specifier) (
	SFUNC = pep440_best_step, STYPE = internal, SSPACE = 64,
	FINALFUNC = pep440_best_final,
	COMBINEFUNC = pep440_best_combine,
	SERIALFUNC = pep440_best_serialize,
	DESERIALFUNC = pep440_best_deserialize,
	PARALLEL = SAFE);
COMMENT ON AGGREGATE pep440_best(pep440, pep440_specifier)
	IS 'the version that an installer would pick';

CREATE AGGREGATE pep440_best(pep440, pep440_specifier, prereleases boolean) (
	SFUNC = pep440_best_step, STYPE = internal, SSPACE = 64,
	FINALFUNC = pep440_best_final,
	COMBINEFUNC = pep440_best_combine,
	SERIALFUNC = pep440_best_serialize,
	DESERIALFUNC = pep440_best_deserialize,
	PARALLEL = SAFE);
COMMENT ON AGGREGATE pep440_best(pep440, pep440_specifier, boolean)
	IS 'the same, allowing or refusing pre-releases; NULL is the default';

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

CREATE AGGREGATE pep440_intersection(pep440_specifier) (
	SFUNC = pep440_intersection_step, STYPE = internal, SSPACE = 256,
	FINALFUNC = pep440_intersection_final,
	COMBINEFUNC = pep440_intersection_combine,
	SERIALFUNC = pep440_intersection_serialize,
	DESERIALFUNC = pep440_intersection_deserialize,
	PARALLEL = SAFE);
COMMENT ON AGGREGATE pep440_intersection(pep440_specifier)
	IS 'the specifier that admits what all of them admit';
