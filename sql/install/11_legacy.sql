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

CREATE FUNCTION pep440_specifier_translate(specifier text, scheme text)
	RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_translate(text, text)
	IS 'translate a constraint from poetry; NULL if it makes no specifier';

CREATE FUNCTION pep440_to_rpm(pep440) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_to_rpm(pep440)
	IS 'an RPM version that rpm orders the same way';

CREATE FUNCTION pep440_to_debian(pep440) RETURNS text
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_to_debian(pep440)
	IS 'a Debian version that dpkg orders the same way';

CREATE FUNCTION pep440_legacy_key(version text, scheme text) RETURNS bytea
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_legacy_key(text, text)
	IS 'sort key in a scheme from before PEP 440; NULL if refused';
