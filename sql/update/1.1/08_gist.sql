-- GiST indexes on specifiers are built by sorting.

CREATE FUNCTION pep440_gist_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_sortsupport(internal) IS 'GiST support';

ALTER OPERATOR FAMILY pep440_specifier_ops USING gist
	ADD FUNCTION 11 (pep440_specifier, pep440_specifier) pep440_gist_sortsupport(internal);
