-- Specifiers as sets of versions.

CREATE FUNCTION pep440_allows_prereleases(pep440_specifier) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_allows_prereleases(pep440_specifier)
	IS 'does a clause opt in to pre-releases by naming one?';

CREATE FUNCTION pep440_is_satisfiable(pep440_specifier) RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_is_satisfiable(pep440_specifier)
	IS 'does any version match?';

CREATE FUNCTION pep440_pin(pep440_specifier) RETURNS pep440
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_pin(pep440_specifier)
	IS 'the admitted version that an exact clause names, or NULL';

CREATE FUNCTION pep440_simplify(pep440_specifier) RETURNS pep440_specifier
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pep440_simplify(pep440_specifier)
	IS 'the specifier without the clauses that the others imply';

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
