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

CREATE FUNCTION pep440_specifier_to_multirange(pep440_specifier)
	RETURNS pep440multirange
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_specifier_to_multirange(pep440_specifier)
	IS 'the versions that a specifier admits';

CREATE CAST (pep440_specifier AS pep440multirange)
	WITH FUNCTION pep440_specifier_to_multirange(pep440_specifier);
COMMENT ON CAST (pep440_specifier AS pep440multirange)
	IS 'the versions that a specifier admits';
