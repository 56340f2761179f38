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

CREATE FUNCTION pep440_gist_sortsupport(internal) RETURNS void
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_gist_sortsupport(internal) IS 'GiST support';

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
	FUNCTION 11 pep440_gist_sortsupport(internal),
	STORAGE bytea;
COMMENT ON OPERATOR CLASS pep440_specifier_ops USING gist
	IS 'an interval around what each specifier admits';
COMMENT ON OPERATOR FAMILY pep440_specifier_ops USING gist
	IS 'an interval around what each specifier admits';
