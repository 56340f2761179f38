-- Matching versions against specifiers.

-- The planner builds index conditions from these four, and finds them by name.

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

CREATE FUNCTION pep440_compatible_specifier_try(pep440) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_compatible_specifier_try(pep440)
	IS 'the specifier ~=version, or NULL if there is none';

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

CREATE FUNCTION pep440_match_joinsel(internal, oid, internal, smallint, internal)
	RETURNS float8
	AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_match_joinsel(internal, oid, internal, smallint, internal)
	IS 'join selectivity of <@, @> and ~=';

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
	RESTRICT = pep440_match_sel, JOIN = pep440_match_joinsel);
COMMENT ON OPERATOR <@ (pep440, pep440_specifier) IS 'is admitted by';

CREATE OPERATOR @> (
	LEFTARG = pep440_specifier, RIGHTARG = pep440,
	FUNCTION = pep440_specifier_contains,
	COMMUTATOR = <@,
	RESTRICT = pep440_match_sel, JOIN = pep440_match_joinsel);
COMMENT ON OPERATOR @> (pep440_specifier, pep440) IS 'admits';

CREATE OPERATOR ~= (
	LEFTARG = pep440, RIGHTARG = pep440,
	FUNCTION = pep440_is_compatible,
	RESTRICT = pep440_match_sel, JOIN = pep440_match_joinsel);
COMMENT ON OPERATOR ~= (pep440, pep440) IS 'is a compatible release of';

CREATE FUNCTION pep440_text_matches(version text, specifier pep440_specifier)
	RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_text_matches(text, pep440_specifier)
	IS 'does the specifier admit the text, which need not be a version?';
