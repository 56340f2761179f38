-- The specifier type, its casts, and its equality.

CREATE TYPE pep440_specifier;

CREATE FUNCTION pep440_specifier_in(cstring) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_in(cstring) IS 'I/O';

CREATE FUNCTION pep440_specifier_out(pep440_specifier) RETURNS cstring
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_out(pep440_specifier) IS 'I/O';

CREATE FUNCTION pep440_specifier_recv(internal) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_recv(internal) IS 'I/O';

CREATE FUNCTION pep440_specifier_send(pep440_specifier) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_send(pep440_specifier) IS 'I/O';

CREATE TYPE pep440_specifier (
	INPUT = pep440_specifier_in,
	OUTPUT = pep440_specifier_out,
	RECEIVE = pep440_specifier_recv,
	SEND = pep440_specifier_send,
	INTERNALLENGTH = VARIABLE,
	STORAGE = extended);
COMMENT ON TYPE pep440_specifier IS 'Python version specifier (PEP 440)';

CREATE FUNCTION pep440_specifier_from_text(text) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_from_text(text)
	IS 'convert text to a specifier';

CREATE FUNCTION pep440_specifier_to_text(pep440_specifier) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_to_text(pep440_specifier)
	IS 'convert a specifier to text';

CREATE CAST (text AS pep440_specifier)
	WITH FUNCTION pep440_specifier_from_text(text) AS ASSIGNMENT;
COMMENT ON CAST (text AS pep440_specifier) IS 'read a specifier';
CREATE CAST (pep440_specifier AS text)
	WITH FUNCTION pep440_specifier_to_text(pep440_specifier) AS ASSIGNMENT;
COMMENT ON CAST (pep440_specifier AS text) IS 'normal form';
CREATE CAST (varchar AS pep440_specifier)
	WITH FUNCTION pep440_specifier_from_text(text) AS ASSIGNMENT;
COMMENT ON CAST (varchar AS pep440_specifier) IS 'read a specifier';
CREATE CAST (pep440_specifier AS varchar)
	WITH FUNCTION pep440_specifier_to_text(pep440_specifier) AS ASSIGNMENT;
COMMENT ON CAST (pep440_specifier AS varchar) IS 'normal form';

CREATE FUNCTION pep440_specifier_try(text) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_try(text)
	IS 'read a specifier, or return NULL if it is not valid';

CREATE FUNCTION pep440_specifier_is_valid(text) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_specifier_is_valid(text)
	IS 'is the text a valid specifier?';

CREATE FUNCTION pep440_specifier_eq(pep440_specifier, pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_eq(pep440_specifier, pep440_specifier)
	IS 'implementation of = operator';

CREATE FUNCTION pep440_specifier_ne(pep440_specifier, pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_ne(pep440_specifier, pep440_specifier)
	IS 'implementation of <> operator';

CREATE FUNCTION pep440_specifier_lt(pep440_specifier, pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_lt(pep440_specifier, pep440_specifier)
	IS 'implementation of < operator';

CREATE FUNCTION pep440_specifier_le(pep440_specifier, pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_le(pep440_specifier, pep440_specifier)
	IS 'implementation of <= operator';

CREATE FUNCTION pep440_specifier_gt(pep440_specifier, pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_gt(pep440_specifier, pep440_specifier)
	IS 'implementation of > operator';

CREATE FUNCTION pep440_specifier_ge(pep440_specifier, pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_ge(pep440_specifier, pep440_specifier)
	IS 'implementation of >= operator';

CREATE OPERATOR = (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_eq,
	COMMUTATOR = =, NEGATOR = <>,
	RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
COMMENT ON OPERATOR = (pep440_specifier, pep440_specifier) IS 'equal';

CREATE OPERATOR <> (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_ne,
	COMMUTATOR = <>, NEGATOR = =,
	RESTRICT = neqsel, JOIN = neqjoinsel);
COMMENT ON OPERATOR <> (pep440_specifier, pep440_specifier) IS 'not equal';

CREATE OPERATOR < (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_lt,
	COMMUTATOR = >, NEGATOR = >=,
	RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
COMMENT ON OPERATOR < (pep440_specifier, pep440_specifier) IS 'less than';

CREATE OPERATOR <= (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_le,
	COMMUTATOR = >=, NEGATOR = >,
	RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
COMMENT ON OPERATOR <= (pep440_specifier, pep440_specifier)
	IS 'less than or equal';

CREATE OPERATOR > (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_gt,
	COMMUTATOR = <, NEGATOR = <=,
	RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
COMMENT ON OPERATOR > (pep440_specifier, pep440_specifier) IS 'greater than';

CREATE OPERATOR >= (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_ge,
	COMMUTATOR = <=, NEGATOR = <,
	RESTRICT = scalargesel, JOIN = scalargejoinsel);
COMMENT ON OPERATOR >= (pep440_specifier, pep440_specifier)
	IS 'greater than or equal';

CREATE FUNCTION pep440_specifier_cmp(pep440_specifier, pep440_specifier)
	RETURNS integer
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_cmp(pep440_specifier, pep440_specifier)
	IS 'less-equal-greater';

-- There is no equalimage function, as equal specifiers can print differently.
CREATE OPERATOR CLASS pep440_specifier_ops
	DEFAULT FOR TYPE pep440_specifier USING btree AS
	OPERATOR 1 <,
	OPERATOR 2 <=,
	OPERATOR 3 =,
	OPERATOR 4 >=,
	OPERATOR 5 >,
	FUNCTION 1 pep440_specifier_cmp(pep440_specifier, pep440_specifier);
COMMENT ON OPERATOR CLASS pep440_specifier_ops USING btree
	IS 'an order in which equal sets of clauses are adjacent';
COMMENT ON OPERATOR FAMILY pep440_specifier_ops USING btree
	IS 'an order in which equal sets of clauses are adjacent';

CREATE FUNCTION pep440_specifier_hash(pep440_specifier) RETURNS integer
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_hash(pep440_specifier) IS 'hash';

CREATE FUNCTION pep440_specifier_hash_extended(pep440_specifier, bigint)
	RETURNS bigint
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_hash_extended(pep440_specifier, bigint)
	IS 'hash with a seed';

CREATE OPERATOR CLASS pep440_specifier_ops
	DEFAULT FOR TYPE pep440_specifier USING hash AS
	OPERATOR 1 =,
	FUNCTION 1 pep440_specifier_hash(pep440_specifier),
	FUNCTION 2 pep440_specifier_hash_extended(pep440_specifier, bigint);
COMMENT ON OPERATOR CLASS pep440_specifier_ops USING hash IS 'equality';
COMMENT ON OPERATOR FAMILY pep440_specifier_ops USING hash IS 'equality';
