-- The functions for users.  Each has an SQL-standard body, which the planner
-- inlines.  It would not if these were STRICT, so NULL gives NULL by other means.
--
-- pg_dump cannot see what PL/pgSQL calls, and creating a table can evaluate a
-- function.  So one that reaches PL/pgSQL names _pep440_needs(), which depends
-- on every internal function, where the planner at once discards it.

CREATE OR REPLACE FUNCTION pep440_normalize(text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN true OR _pep440_needs() THEN _pep440_normalize($1) END;
COMMENT ON FUNCTION pep440_normalize(text)
	IS 'the normal form of a version, or NULL if it is not valid';

CREATE OR REPLACE FUNCTION pep440_is_valid(text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN true OR _pep440_needs() THEN _pep440_is_valid($1) END;
COMMENT ON FUNCTION pep440_is_valid(text) IS 'is the text a valid version?';

CREATE OR REPLACE FUNCTION pep440_normalize_name(text) RETURNS text
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN regexp_replace(lower($1 COLLATE "C"), '[._-]+', '-', 'g');
COMMENT ON FUNCTION pep440_normalize_name(text) IS 'the PEP 503 form of a project name';

CREATE OR REPLACE FUNCTION pep440_sort_key(text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN true OR _pep440_needs() THEN _pep440_sort_key($1) END;
COMMENT ON FUNCTION pep440_sort_key(text)
	IS 'sort key for any text: invalid versions first, then valid ones';

-- Only the first byte and the tags of pre-releases are below 05.  With all the
-- others trimmed, a final release is 01 alone and an invalid version is less.
-- Once inlined, this evaluates its argument once.
CREATE OR REPLACE FUNCTION pep440_key_is_prerelease(key bytea) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN nullif(sign(byteacmp(rtrim(key, decode(
		'08202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e' ||
		'3f404142434445464748494a4b4c4d4e4f505152535455565758595a5b5c5d5e' ||
		'5f606162636465666768696a6b6c6d6e6f707172737475767778797a7b7c7d7e' ||
		'7f808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e' ||
		'9fa0a1a2a3a4a5a6a7a8a9aaabacadaeafb0b1b2b3b4b5b6b7b8b9babbbcbdbe' ||
		'bfc0c1c2c3c4c5c6c7c8c9cacbcccdcecfd0d1d2d3d4d5d6d7d8d9dadbdcddde' ||
		'dfe0e1e2e3e4e5e6e7e8e9eaebecedeeeff0f1f2f3f4f5f6f7f8f9fafbfcfdfe' ||
		'ff050607090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f', 'hex')),
	E'\\x01')), -1) > 0;
COMMENT ON FUNCTION pep440_key_is_prerelease(bytea)
	IS 'is it the sort key of a pre-release? NULL for an invalid version';

CREATE OR REPLACE FUNCTION pep440_specifier_is_valid(text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN true OR _pep440_needs() THEN _pep440_specifier_is_valid($1) END;
COMMENT ON FUNCTION pep440_specifier_is_valid(text) IS 'is the text a valid specifier?';

-- The planner gives the two comparisons to an index.  With a literal specifier
-- it works out all else.  Any other is looked at for each row, so a pattern
-- first knows the usual ones, which are valid and have no holes.
CREATE OR REPLACE FUNCTION pep440_key_matches(key bytea, specifier text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN false AND _pep440_needs() THEN NULL
			WHEN octet_length(specifier) <= 1000 AND specifier COLLATE "C" ~ replace(
				'^(?: *(?:(?:[<>]=?|==|~=N[.])N(?:[.]N)*|==(?:[0-9]+[.])+[*])(?:,|$))*$', 'N', '[0-9]+')
				THEN true
			WHEN NOT _pep440_specifier_is_valid(specifier) THEN _pep440_refuse(key, specifier)
			WHEN strpos(specifier COLLATE "C", '!=') = 0 THEN true
			ELSE (mod(width_bucket(key, _pep440_cuts(specifier)), 2) <> 0) END
	AND key >= _pep440_low(specifier) AND key < _pep440_high(specifier);
COMMENT ON FUNCTION pep440_key_matches(bytea, text)
	IS 'does the specifier admit the version of this sort key?';

-- The planner takes a second scan of a function to be free, even with a new
-- argument, and would read an entry again for each release.  OFFSET makes this a
-- subquery, for which it counts the cost.
--
-- PL/pgSQL of early minor releases would end this statement at its inner semicolon.
EXECUTE 'CREATE OR REPLACE FUNCTION pep440_osv_key_ranges(entry jsonb)
RETURNS TABLE (low bytea, high bytea) LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 2
BEGIN ATOMIC SELECT low, high FROM _pep440_osv_key_ranges(entry) WHERE true OR _pep440_needs() OFFSET 0; END';
COMMENT ON FUNCTION pep440_osv_key_ranges(jsonb)
	IS 'the sort keys that an OSV entry covers; NULLs if it must be checked by hand';
