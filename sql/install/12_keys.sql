-- Text columns, through their sort keys.

CREATE FUNCTION pep440_sort_key(text) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_sort_key(text)
	IS 'sort key for any text: invalid versions first, then valid ones';

CREATE FUNCTION pep440_key_is_prerelease(key bytea) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_key_is_prerelease(bytea)
	IS 'is it the sort key of a pre-release? NULL for an invalid version';

CREATE FUNCTION pep440_key_matches(key bytea, specifier text) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_key_matches(bytea, text)
	IS 'does the specifier admit the version of this sort key?';

-- The planner builds a match from these three, and finds them by name.

CREATE FUNCTION pep440_key_within(bytea, pep440_specifier) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF
	SUPPORT pep440_key_support;
COMMENT ON FUNCTION pep440_key_within(bytea, pep440_specifier)
	IS 'pep440_key_matches for a specifier that is already parsed';

CREATE FUNCTION pep440_key_lower_bound(pep440_specifier) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_key_lower_bound(pep440_specifier)
	IS 'a sort key at or below every match';

CREATE FUNCTION pep440_key_upper_bound(pep440_specifier) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_key_upper_bound(pep440_specifier)
	IS 'a sort key above every match';
