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

CREATE FUNCTION pep440_is_valid(text) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_is_valid(text) IS 'is the text a valid version?';

CREATE FUNCTION pep440_is_canonical(text) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_is_canonical(text)
	IS 'is the text a version in normal form?';
-- The total order of versions, and the index classes that follow it.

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

CREATE OPERATOR CLASS pep440_minmax_ops
	DEFAULT FOR TYPE pep440 USING brin AS
	OPERATOR 1 <,
	OPERATOR 2 <=,
	OPERATOR 3 =,
	OPERATOR 4 >=,
	OPERATOR 5 >,
	FUNCTION 1 brin_minmax_opcinfo(internal),
	FUNCTION 2 brin_minmax_add_value(internal, internal, internal, internal),
	FUNCTION 3 brin_minmax_consistent(internal, internal, internal),
	FUNCTION 4 brin_minmax_union(internal, internal, internal);
COMMENT ON OPERATOR CLASS pep440_minmax_ops USING brin
	IS 'least and greatest version of each block range';
COMMENT ON OPERATOR FAMILY pep440_minmax_ops USING brin
	IS 'least and greatest version of each block range';
-- The parts of a version.

CREATE FUNCTION pep440_epoch(pep440) RETURNS numeric
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_epoch(pep440) IS 'epoch, or 0';

CREATE FUNCTION pep440_major(pep440) RETURNS numeric
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_major(pep440) IS 'first release number';

CREATE FUNCTION pep440_minor(pep440) RETURNS numeric
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_minor(pep440) IS 'second release number, or 0';

CREATE FUNCTION pep440_micro(pep440) RETURNS numeric
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_micro(pep440) IS 'third release number, or 0';

CREATE FUNCTION pep440_release(pep440) RETURNS numeric[]
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_release(pep440) IS 'release numbers';

CREATE FUNCTION pep440_pre_phase(pep440) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_pre_phase(pep440)
	IS 'pre-release phase (a, b or rc), or NULL';

CREATE FUNCTION pep440_pre(pep440) RETURNS numeric
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_pre(pep440) IS 'pre-release number, or NULL';

CREATE FUNCTION pep440_post(pep440) RETURNS numeric
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_post(pep440) IS 'post-release number, or NULL';

CREATE FUNCTION pep440_dev(pep440) RETURNS numeric
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_dev(pep440)
	IS 'development release number, or NULL';

CREATE FUNCTION pep440_local(pep440) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_local(pep440) IS 'local label, or NULL';

CREATE FUNCTION pep440_is_prerelease(pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_is_prerelease(pep440)
	IS 'is it a pre-release or a development release?';

CREATE FUNCTION pep440_is_postrelease(pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_is_postrelease(pep440) IS 'is it a post-release?';

CREATE FUNCTION pep440_is_devrelease(pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_is_devrelease(pep440)
	IS 'is it a development release?';

CREATE FUNCTION pep440_public(pep440) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_public(pep440)
	IS 'the version without its local label';

CREATE FUNCTION pep440_base(pep440) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_base(pep440) IS 'the epoch and release alone';

CREATE FUNCTION pep440_trim(pep440) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_trim(pep440)
	IS 'the version without the release''s trailing zeros';

CREATE FUNCTION pep440_series(version pep440, n integer) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_series(pep440, integer)
	IS 'the epoch and first n release numbers, padded with zeros';

CREATE FUNCTION pep440_from_parts(
	release numeric[],
	epoch numeric DEFAULT 0,
	pre_phase text DEFAULT NULL,
	pre numeric DEFAULT NULL,
	post numeric DEFAULT NULL,
	dev numeric DEFAULT NULL,
	local text DEFAULT NULL) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pep440_from_parts(numeric[], numeric, text, numeric, numeric, numeric, text)
	IS 'make a version from its parts; a NULL part is absent';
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
-- Matching versions against specifiers.

-- The planner builds index conditions from these three, and finds them by name.

CREATE FUNCTION pep440_lower_bound(pep440_specifier) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_lower_bound(pep440_specifier)
	IS 'a version at or below every match; NULL if there is none';

CREATE FUNCTION pep440_upper_bound(pep440_specifier) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_upper_bound(pep440_specifier)
	IS 'a version at or above every match; NULL if there is none';

CREATE FUNCTION pep440_compatible_specifier(pep440) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_compatible_specifier(pep440)
	IS 'the specifier ~=version';

CREATE FUNCTION pep440_matches_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_matches_support(internal)
	IS 'planner support for pep440_matches';

CREATE FUNCTION pep440_contains_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_contains_support(internal)
	IS 'planner support for pep440_specifier_contains';

CREATE FUNCTION pep440_compatible_support(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_compatible_support(internal)
	IS 'planner support for pep440_is_compatible';

CREATE FUNCTION pep440_match_sel(internal, oid, internal, integer)
	RETURNS float8
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_match_sel(internal, oid, internal, integer)
	IS 'restriction selectivity of <@, @> and ~=';

CREATE FUNCTION pep440_matches(version pep440, specifier pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF
	SUPPORT pep440_matches_support;
COMMENT ON FUNCTION pep440_matches(pep440, pep440_specifier)
	IS 'does the specifier admit the version? Pre-releases are included';

CREATE FUNCTION pep440_specifier_contains(pep440_specifier, pep440)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF
	SUPPORT pep440_contains_support;
COMMENT ON FUNCTION pep440_specifier_contains(pep440_specifier, pep440)
	IS 'implementation of @> operator';

-- Not leakproof, since the error for a bad right operand shows it.
CREATE FUNCTION pep440_is_compatible(pep440, pep440) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_compatible_support;
COMMENT ON FUNCTION pep440_is_compatible(pep440, pep440)
	IS 'implementation of ~= operator';

CREATE OPERATOR <@ (
	LEFTARG = pep440, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_matches,
	COMMUTATOR = @>,
	RESTRICT = pep440_match_sel, JOIN = matchingjoinsel);
COMMENT ON OPERATOR <@ (pep440, pep440_specifier) IS 'is admitted by';

CREATE OPERATOR @> (
	LEFTARG = pep440_specifier, RIGHTARG = pep440,
	FUNCTION = pep440_specifier_contains,
	COMMUTATOR = <@,
	RESTRICT = pep440_match_sel, JOIN = matchingjoinsel);
COMMENT ON OPERATOR @> (pep440_specifier, pep440) IS 'admits';

CREATE OPERATOR ~= (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_is_compatible,
	RESTRICT = pep440_match_sel, JOIN = matchingjoinsel);
COMMENT ON OPERATOR ~= (pep440, pep440) IS 'is a compatible release of';

CREATE FUNCTION pep440_text_matches(version text, specifier pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_text_matches(text, pep440_specifier)
	IS 'does the specifier admit the text, which need not be a version?';
-- Specifiers as sets of versions.

CREATE FUNCTION pep440_allows_prereleases(pep440_specifier) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_allows_prereleases(pep440_specifier)
	IS 'does a clause opt in to pre-releases by naming one?';

CREATE FUNCTION pep440_is_satisfiable(pep440_specifier) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_is_satisfiable(pep440_specifier)
	IS 'does any version match?';

CREATE FUNCTION pep440_clauses(specifier pep440_specifier)
	RETURNS TABLE (operator text, version text)
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE ROWS 2;
COMMENT ON FUNCTION pep440_clauses(pep440_specifier)
	IS 'the clauses, in the order written';

CREATE FUNCTION pep440_specifier_intersect(pep440_specifier, pep440_specifier)
	RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_intersect(pep440_specifier, pep440_specifier)
	IS 'implementation of & operator';

CREATE FUNCTION pep440_specifier_overlaps(pep440_specifier, pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_overlaps(pep440_specifier, pep440_specifier)
	IS 'implementation of && operator';

CREATE FUNCTION pep440_specifier_is_subset(pep440_specifier, pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_is_subset(pep440_specifier, pep440_specifier)
	IS 'implementation of <<= operator';

CREATE FUNCTION pep440_specifier_is_superset(
	pep440_specifier,
	pep440_specifier) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
COMMENT ON FUNCTION pep440_specifier_is_superset(pep440_specifier, pep440_specifier)
	IS 'implementation of >>= operator';

CREATE OPERATOR & (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_intersect);
COMMENT ON OPERATOR & (pep440_specifier, pep440_specifier)
	IS 'admits what both admit';

CREATE OPERATOR && (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_overlaps,
	COMMUTATOR = &&,
	RESTRICT = matchingsel, JOIN = matchingjoinsel);
COMMENT ON OPERATOR && (pep440_specifier, pep440_specifier)
	IS 'some version matches both';

CREATE OPERATOR <<= (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_is_subset,
	COMMUTATOR = >>=,
	RESTRICT = matchingsel, JOIN = matchingjoinsel);
COMMENT ON OPERATOR <<= (pep440_specifier, pep440_specifier)
	IS 'is a subset of';

CREATE OPERATOR >>= (
	LEFTARG = pep440_specifier, RIGHTARG = pep440_specifier,
	FUNCTION = pep440_specifier_is_superset,
	COMMUTATOR = <<=,
	RESTRICT = matchingsel, JOIN = matchingjoinsel);
COMMENT ON OPERATOR >>= (pep440_specifier, pep440_specifier)
	IS 'is a superset of';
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

CREATE FUNCTION pep440_latest_step(pep440, pep440) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_latest_step(pep440, pep440)
	IS 'aggregate transition function';

CREATE AGGREGATE pep440_latest(pep440) (
	SFUNC = pep440_latest_step, STYPE = pep440,
	COMBINEFUNC = pep440_latest_step,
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

CREATE AGGREGATE pep440_intersection(pep440_specifier) (
	SFUNC = pep440_specifier_intersect, STYPE = pep440_specifier,
	COMBINEFUNC = pep440_specifier_intersect,
	PARALLEL = SAFE);
COMMENT ON AGGREGATE pep440_intersection(pep440_specifier)
	IS 'the specifier that admits what all of them admit';
-- Finding the specifiers that admit a version or overlap a specifier.

CREATE FUNCTION pep440_gist_consistent(
	internal,
	pep440_specifier,
	smallint,
	oid,
	internal) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_consistent(internal, pep440_specifier, smallint, oid, internal)
	IS 'GiST support';

CREATE FUNCTION pep440_gist_union(internal, internal) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_union(internal, internal) IS 'GiST support';

CREATE FUNCTION pep440_gist_compress(internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_compress(internal) IS 'GiST support';

CREATE FUNCTION pep440_gist_penalty(internal, internal, internal)
	RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_penalty(internal, internal, internal)
	IS 'GiST support';

CREATE FUNCTION pep440_gist_picksplit(internal, internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_picksplit(internal, internal)
	IS 'GiST support';

CREATE FUNCTION pep440_gist_same(bytea, bytea, internal) RETURNS internal
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_same(bytea, bytea, internal) IS 'GiST support';

CREATE OPERATOR CLASS pep440_specifier_ops
	DEFAULT FOR TYPE pep440_specifier USING gist AS
	OPERATOR 3 &&,
	OPERATOR 16 @> (pep440_specifier, pep440),
	FUNCTION 1 pep440_gist_consistent(internal, pep440_specifier, smallint, oid, internal),
	FUNCTION 2 pep440_gist_union(internal, internal),
	FUNCTION 3 pep440_gist_compress(internal),
	FUNCTION 5 pep440_gist_penalty(internal, internal, internal),
	FUNCTION 6 pep440_gist_picksplit(internal, internal),
	FUNCTION 7 pep440_gist_same(bytea, bytea, internal),
	STORAGE bytea;
COMMENT ON OPERATOR CLASS pep440_specifier_ops USING gist
	IS 'an interval around what each specifier admits';
COMMENT ON OPERATOR FAMILY pep440_specifier_ops USING gist
	IS 'an interval around what each specifier admits';
-- Ranges in the total order, as security advisories state them.

CREATE FUNCTION pep440_range_diff(pep440, pep440) RETURNS float8
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_range_diff(pep440, pep440)
	IS 'rough distance, for laying out GiST indexes on pep440range';

CREATE TYPE pep440range AS RANGE (
	SUBTYPE = pep440,
	SUBTYPE_DIFF = pep440_range_diff,
	MULTIRANGE_TYPE_NAME = pep440multirange);
COMMENT ON TYPE pep440range IS 'range of versions';
COMMENT ON TYPE pep440multirange IS 'multirange of versions';
COMMENT ON FUNCTION pep440range(pep440, pep440) IS 'range constructor';
COMMENT ON FUNCTION pep440range(pep440, pep440, text) IS 'range constructor';
COMMENT ON FUNCTION pep440multirange() IS 'multirange constructor';
COMMENT ON FUNCTION pep440multirange(pep440range) IS 'multirange constructor';
COMMENT ON FUNCTION pep440multirange(pep440range[])
	IS 'multirange constructor';
COMMENT ON CAST (pep440range AS pep440multirange) IS 'multirange of one range';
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
-- Text that is not, or may not be, PEP 440.

CREATE FUNCTION pep440_suggest(text) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_suggest(text)
	IS 'the version itself, else the closest valid one, else NULL';

CREATE FUNCTION pep440_specifier_suggest(text) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_suggest(text)
	IS 'the specifier itself, else what it clearly means, else NULL';

CREATE FUNCTION pep440_translate(version text, scheme text) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_translate(text, text)
	IS 'translate from semver, olson or git; NULL if not in that scheme';

CREATE FUNCTION pep440_to_debian(pep440) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_to_debian(pep440)
	IS 'a Debian version that dpkg orders the same way';

CREATE FUNCTION pep440_legacy_key(version text, scheme text) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_legacy_key(text, text)
	IS 'sort key for strict, loose, setuptools or pep386; NULL if refused';

CREATE FUNCTION pep440_sort_key(text) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_sort_key(text)
	IS 'sort key for any text: invalid versions first, then valid ones';
-- What moving a text column onto the type would change.

CREATE FUNCTION pep440_audit(
	relation regclass,
	project_column name,
	version_column name,
	OUT versions bigint,
	OUT valid bigint,
	OUT repairable bigint,
	OUT collisions bigint,
	OUT projects bigint,
	OUT none_valid bigint,
	OUT order_differs bigint,
	OUT valid_order_differs bigint,
	OUT latest_differs bigint)
	LANGUAGE plpgsql STABLE STRICT
	SET search_path = pg_catalog, pg_temp
AS $function$
DECLARE
	-- The extension can be moved, so its schema is looked up at each call.
	home regnamespace :=
		(SELECT extnamespace FROM pg_extension WHERE extname = 'pep440');
	wanted name;
BEGIN
	-- Without this, t.x would call a function x(t) if there is no such column.
	FOREACH wanted IN ARRAY ARRAY[project_column, version_column] LOOP
		IF NOT EXISTS (SELECT FROM pg_attribute
					   WHERE attrelid = relation AND attname = wanted
						 AND NOT attisdropped) THEN
			RAISE undefined_column USING MESSAGE = format(
				'column "%s" of relation %s does not exist', wanted, relation);
		END IF;
	END LOOP;

	-- Rows are put in the new order, with ties in the old.  The two orders
	-- differ if the old key then ever falls from one row to the next.
	EXECUTE format($query$
		WITH parsed AS (
			SELECT t.%3$I AS project,
				   t.%4$I::text AS spelling,
				   %1$s.pep440_try(t.%4$I::text) AS version,
				   coalesce(%1$s.pep440_legacy_key(t.%4$I::text, 'setuptools'),
							'') AS old_key
			FROM %2$s AS t
			WHERE t.%4$I IS NOT NULL
		), ordered AS (
			SELECT *,
				   old_key < lag(old_key) OVER w AS falls,
				   lag(version) OVER w IS NOT NULL AS follows_valid,
				   lead(old_key) OVER w IS NULL AS is_latest
			FROM parsed
			WINDOW w AS (PARTITION BY project
						 ORDER BY version NULLS FIRST, old_key)
		), judged AS (
			SELECT *,
				   is_latest AND rank() OVER (PARTITION BY project
											  ORDER BY old_key DESC) > 1
					   AS is_new_latest
			FROM ordered
		), per_project AS (
			SELECT count(*) AS versions,
				   count(version) AS valid,
				   count(%1$s.pep440_suggest(spelling))
					   FILTER (WHERE version IS NULL) AS repairable,
				   count(version) - count(DISTINCT version) AS collisions,
				   bool_or(falls) AS order_differs,
				   bool_or(falls AND follows_valid) AS valid_order_differs,
				   bool_or(is_new_latest) AS latest_differs
			FROM judged
			GROUP BY project
		)
		SELECT coalesce(sum(versions), 0),
			   coalesce(sum(valid), 0),
			   coalesce(sum(repairable), 0),
			   coalesce(sum(collisions), 0),
			   count(*),
			   count(*) FILTER (WHERE valid = 0),
			   count(*) FILTER (WHERE order_differs),
			   count(*) FILTER (WHERE valid_order_differs),
			   count(*) FILTER (WHERE latest_differs)
		FROM per_project
		$query$, home, relation, project_column, version_column)
	INTO versions, valid, repairable, collisions, projects, none_valid,
		 order_differs, valid_order_differs, latest_differs;
END
$function$;
COMMENT ON FUNCTION pep440_audit(regclass, name, name)
	IS 'count what moving a text column onto pep440 would change';
-- ALTER EXTENSION SET SCHEMA, for an owner who is not a superuser.

CREATE FUNCTION pep440_set_schema(schema name) RETURNS void
	AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE STRICT;
COMMENT ON FUNCTION pep440_set_schema(name)
	IS 'move the extension; for its owner';
