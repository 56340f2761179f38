-- Machines, and reasoning about markers.

CREATE FUNCTION pep440_tags(
	python pep440,
	platform text,
	abi text DEFAULT NULL) RETURNS text[]
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION pep440_tags(pep440, text, text)
	IS 'the tags of the wheels that a machine can install, the best first';

CREATE FUNCTION pep440_tag_rank(tags text[], supported text[]) RETURNS integer
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;
COMMENT ON FUNCTION pep440_tag_rank(text[], text[])
	IS 'the first place in the supported tags that one of the tags has, or NULL';

CREATE FUNCTION pep440_environment(
	python pep440,
	platform text,
	abi text DEFAULT NULL) RETURNS jsonb
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100;
COMMENT ON FUNCTION pep440_environment(pep440, text, text)
	IS 'the variables of markers that a machine decides';

CREATE FUNCTION pep440_marker_possible(
	marker text,
	environment jsonb DEFAULT '{}',
	extras text[] DEFAULT '{}') RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 20;
COMMENT ON FUNCTION pep440_marker_possible(text, jsonb, text[])
	IS 'can the marker hold for some values of the missing variables?';

CREATE FUNCTION pep440_markers_overlap(
	a text,
	b text,
	environment jsonb DEFAULT '{}',
	extras text[] DEFAULT '{}') RETURNS boolean
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 40;
COMMENT ON FUNCTION pep440_markers_overlap(text, text, jsonb, text[])
	IS 'can both markers hold in one environment?';

CREATE FUNCTION pep440_marker_extras(marker text) RETURNS text[]
	AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pep440_marker_extras(text)
	IS 'the normalized names that a marker compares with extra';
