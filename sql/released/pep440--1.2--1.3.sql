-- Complain if this is run in psql and not by ALTER EXTENSION.
\echo Use "ALTER EXTENSION pep440 UPDATE TO '1.3'" to load this file. \quit

-- The order in which the latest release is the greatest: pre-releases first.

CREATE FUNCTION pep440_latest_lt(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_lt(pep440, pep440)
	IS 'implementation of ~<~ operator';

CREATE FUNCTION pep440_latest_le(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_le(pep440, pep440)
	IS 'implementation of ~<=~ operator';

CREATE FUNCTION pep440_latest_gt(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_gt(pep440, pep440)
	IS 'implementation of ~>~ operator';

CREATE FUNCTION pep440_latest_ge(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_ge(pep440, pep440)
	IS 'implementation of ~>=~ operator';

CREATE OPERATOR ~<~ (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_latest_lt,
	COMMUTATOR = ~>~, NEGATOR = ~>=~,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR ~<~ (pep440, pep440)
	IS 'less than, with pre-releases first';

CREATE OPERATOR ~<=~ (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_latest_le,
	COMMUTATOR = ~>=~, NEGATOR = ~>~,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR ~<=~ (pep440, pep440)
	IS 'less than or equal, with pre-releases first';

CREATE OPERATOR ~>~ (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_latest_gt,
	COMMUTATOR = ~<~, NEGATOR = ~<=~,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR ~>~ (pep440, pep440)
	IS 'greater than, with pre-releases first';

CREATE OPERATOR ~>=~ (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_latest_ge,
	COMMUTATOR = ~<=~, NEGATOR = ~<~,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR ~>=~ (pep440, pep440)
	IS 'greater than or equal, with pre-releases first';

CREATE FUNCTION pep440_latest_cmp(pep440, pep440) RETURNS integer
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_latest_cmp(pep440, pep440)
	IS 'less-equal-greater, with pre-releases first';

CREATE FUNCTION pep440_latest_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_latest_sortsupport(internal) IS 'sort support';

CREATE OPERATOR CLASS pep440_latest_ops
	FOR TYPE pep440 USING btree AS
	OPERATOR 1 ~<~,
	OPERATOR 2 ~<=~,
	OPERATOR 3 =,
	OPERATOR 4 ~>=~,
	OPERATOR 5 ~>~,
	FUNCTION 1 pep440_latest_cmp(pep440, pep440),
	FUNCTION 2 pep440_latest_sortsupport(internal);
COMMENT ON OPERATOR CLASS pep440_latest_ops USING btree
	IS 'pre-releases, then other versions, each in PEP 440 order';
COMMENT ON OPERATOR FAMILY pep440_latest_ops USING btree
	IS 'pre-releases, then other versions, each in PEP 440 order';

CREATE FUNCTION pep440_latest_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_latest_support(internal)
	IS 'planner support for pep440_latest_step';

ALTER FUNCTION pep440_latest_step(pep440, pep440) SUPPORT pep440_latest_support;

CREATE OR REPLACE AGGREGATE pep440_latest(pep440) (
	SFUNC = pep440_latest_step, STYPE = pep440,
	COMBINEFUNC = pep440_latest_step,
	SORTOP = ~>~,
	PARALLEL = SAFE);

-- Estimates for joins.

CREATE FUNCTION pep440_match_joinsel(internal, oid, internal, smallint, internal)
	RETURNS float8
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_match_joinsel(internal, oid, internal, smallint, internal)
	IS 'join selectivity of <@, @> and ~=';

ALTER OPERATOR <@ (pep440, pep440_specifier) SET (JOIN = pep440_match_joinsel);
ALTER OPERATOR @> (pep440_specifier, pep440) SET (JOIN = pep440_match_joinsel);
ALTER OPERATOR ~= (pep440, pep440) SET (JOIN = pep440_match_joinsel);
