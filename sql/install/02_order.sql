-- The orders of versions, and the index classes that follow them.

CREATE FUNCTION pep440_eq(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_eq(pep440, pep440)
	IS 'implementation of = operator';

CREATE FUNCTION pep440_ne(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_ne(pep440, pep440)
	IS 'implementation of <> operator';

CREATE FUNCTION pep440_lt(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_lt(pep440, pep440)
	IS 'implementation of < operator';

CREATE FUNCTION pep440_le(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_le(pep440, pep440)
	IS 'implementation of <= operator';

CREATE FUNCTION pep440_gt(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_gt(pep440, pep440)
	IS 'implementation of > operator';

CREATE FUNCTION pep440_ge(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_ge(pep440, pep440)
	IS 'implementation of >= operator';

CREATE OPERATOR = (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_eq,
	COMMUTATOR = =, NEGATOR = <>,
	RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
COMMENT ON OPERATOR = (pep440, pep440) IS 'equal';

CREATE OPERATOR <> (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (pep440, pep440) IS 'not equal';

CREATE OPERATOR < (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (pep440, pep440) IS 'less than';

CREATE OPERATOR <= (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (pep440, pep440) IS 'less than or equal';

CREATE OPERATOR > (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (pep440, pep440) IS 'greater than';

CREATE OPERATOR >= (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (pep440, pep440) IS 'greater than or equal';

CREATE FUNCTION pep440_cmp(pep440, pep440) RETURNS integer
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_cmp(pep440, pep440) IS 'less-equal-greater';

CREATE FUNCTION pep440_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_sortsupport(internal) IS 'sort support';

-- There is no equalimage function: deduplication would turn 1.0.0 into 1.0.
CREATE OPERATOR CLASS pep440_ops
	DEFAULT FOR TYPE pep440 USING btree AS
	OPERATOR 1 <,
	OPERATOR 2 <=,
	OPERATOR 3 =,
	OPERATOR 4 >=,
	OPERATOR 5 >,
	FUNCTION 1 pep440_cmp(pep440, pep440),
	FUNCTION 2 pep440_sortsupport(internal);
COMMENT ON OPERATOR CLASS pep440_ops USING btree IS 'PEP 440 order';
COMMENT ON OPERATOR FAMILY pep440_ops USING btree IS 'PEP 440 order';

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

-- Hashing.

CREATE FUNCTION pep440_hash(pep440) RETURNS integer
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_hash(pep440) IS 'hash';

CREATE FUNCTION pep440_hash_extended(pep440, bigint) RETURNS bigint
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_hash_extended(pep440, bigint) IS 'hash with a seed';

CREATE OPERATOR CLASS pep440_ops
	DEFAULT FOR TYPE pep440 USING hash AS
	OPERATOR 1 =,
	FUNCTION 1 pep440_hash(pep440),
	FUNCTION 2 pep440_hash_extended(pep440, bigint);
COMMENT ON OPERATOR CLASS pep440_ops USING hash IS 'equality';
COMMENT ON OPERATOR FAMILY pep440_ops USING hash IS 'equality';

-- The stock functions do not serve a domain over pep440.

CREATE FUNCTION pep440_brin_add_value(internal, internal, internal, internal)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_brin_add_value(internal, internal, internal, internal)
	IS 'BRIN support';

CREATE FUNCTION pep440_brin_consistent(internal, internal, internal)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_brin_consistent(internal, internal, internal)
	IS 'BRIN support';

CREATE FUNCTION pep440_brin_union(internal, internal, internal) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_brin_union(internal, internal, internal)
	IS 'BRIN support';

CREATE OPERATOR CLASS pep440_minmax_ops
	DEFAULT FOR TYPE pep440 USING brin AS
	OPERATOR 1 <,
	OPERATOR 2 <=,
	OPERATOR 3 =,
	OPERATOR 4 >=,
	OPERATOR 5 >,
	FUNCTION 1 brin_minmax_opcinfo(internal),
	FUNCTION 2 pep440_brin_add_value(internal, internal, internal, internal),
	FUNCTION 3 pep440_brin_consistent(internal, internal, internal),
	FUNCTION 4 pep440_brin_union(internal, internal, internal);
COMMENT ON OPERATOR CLASS pep440_minmax_ops USING brin
	IS 'least and greatest version of each block range';
COMMENT ON OPERATOR FAMILY pep440_minmax_ops USING brin
	IS 'least and greatest version of each block range';
