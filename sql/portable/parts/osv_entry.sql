-- Walking the JSON of an OSV entry, in the order of src/pg/functions/osv_entry.c,
-- so that of several faults the same one is raised.

CREATE OR REPLACE FUNCTION _pep440_osv_refuse(place text, complaint text) RETURNS void
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
	IF place IS NULL THEN
		RAISE invalid_parameter_value USING
			MESSAGE = 'invalid OSV entry', DETAIL = 'The entry ' || complaint || '.',
			HINT = 'Pass one element of a record''s "affected" array.';
	END IF;
	RAISE invalid_parameter_value USING
		MESSAGE = 'invalid OSV entry', DETAIL = 'The value at ' || place || ' ' || complaint || '.';
END $$;

-- The count of items so far, with those of one more array.
CREATE OR REPLACE FUNCTION _pep440_osv_count(items integer, list jsonb, place text) RETURNS integer
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
	IF jsonb_typeof(list) IS DISTINCT FROM 'array' THEN
		PERFORM _pep440_osv_refuse(place, 'must be an array');
	ELSIF items + jsonb_array_length(list) > 100000 THEN
		RAISE program_limit_exceeded USING
			MESSAGE = 'OSV entry is too large',
			DETAIL = 'The limit is 100000 versions, ranges and events.';
	END IF;
	RETURN items + jsonb_array_length(list);
END $$;

-- The key of an open bound is below or above all, and it has no text.  That of
-- a bound which would need a repair is NULL.
CREATE OR REPLACE FUNCTION _pep440_osv_event(
	event jsonb, is_semver boolean, place text, OUT kind text, OUT bound text, OUT key bytea)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	name text;
BEGIN
	IF jsonb_typeof(event) <> 'object' THEN
		PERFORM _pep440_osv_refuse(place, 'must be an object');
	END IF;
	FOREACH name IN ARRAY ARRAY['introduced', 'fixed', 'last_affected', 'limit'] LOOP
		CONTINUE WHEN NOT jsonb_exists(event, name);
		IF kind IS NOT NULL THEN
			PERFORM _pep440_osv_refuse(place, 'must hold one event, not several');
		END IF;
		kind := name;
	END LOOP;
	IF kind IS NULL THEN
		PERFORM _pep440_osv_refuse(place, 'must have "introduced", "fixed", "last_affected" or "limit"');
	ELSIF jsonb_typeof(event -> kind) <> 'string' THEN
		PERFORM _pep440_osv_refuse(place || '.' || kind, 'must be a string');
	END IF;

	bound := event ->> kind;
	IF kind = 'introduced' AND bound = '0' THEN
		bound := NULL;
		key := '';
	ELSIF kind <> 'introduced' AND bound = '*'
		OR kind = 'limit' AND octet_length(bound) <= 1024 AND strpos(bound, '*') > 0
	THEN
		bound := NULL;
		key := _pep440_top();
	ELSE
		key := _pep440_sort_key(bound);
		IF get_byte(key, 0) = 0 OR is_semver AND ltrim(bound, '.0123456789') <> '' THEN
			key := NULL;
		END IF;
	END IF;
END $$;

-- The events of all ranges but those of commits, with the number of each one's
-- range.  That is NULL for a range that is left out, whose bounds still count
-- as named.
CREATE OR REPLACE FUNCTION _pep440_osv_read(
	entry jsonb, OUT lists integer[], OUT kinds text[], OUT bounds text[], OUT keys bytea[],
	OUT listed jsonb, OUT is_left_out boolean)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	ranges jsonb;
	scheme text;
	events jsonb;
	event record;
	place text;
	items integer;
	total integer := 0;
	has_introduced boolean;
	needs_repair boolean;
BEGIN
	-- The empty path gives the value as it is before compression.
	entry := entry #> '{}';
	IF pg_column_size(entry) > 16777216 THEN
		RAISE program_limit_exceeded USING
			MESSAGE = 'OSV entry is too large', DETAIL = 'The limit is 16777216 bytes.';
	ELSIF jsonb_typeof(entry) <> 'object' THEN
		PERFORM _pep440_osv_refuse(NULL, 'must be an object');
	ELSIF jsonb_exists(entry, 'ranges') OR jsonb_exists(entry, 'versions') THEN
		NULL;
	ELSIF jsonb_exists(entry, 'affected') THEN
		PERFORM _pep440_osv_refuse(NULL, 'is a whole record');
	ELSIF jsonb_exists(entry, 'events') THEN
		PERFORM _pep440_osv_refuse(NULL, 'is one range');
	END IF;

	is_left_out := false;
	ranges := coalesce(entry -> 'ranges', '[]');
	items := _pep440_osv_count(0, ranges, 'ranges');
	FOR r IN 0 .. jsonb_array_length(ranges) - 1 LOOP
		place := 'ranges[' || r::text || ']';
		scheme := ranges -> r ->> 'type';
		IF jsonb_typeof(ranges -> r) <> 'object' THEN
			PERFORM _pep440_osv_refuse(place, 'must be an object');
		ELSIF coalesce(scheme, '') NOT IN ('ECOSYSTEM', 'SEMVER', 'GIT') THEN
			PERFORM _pep440_osv_refuse(place || '.type', 'must be "ECOSYSTEM", "SEMVER" or "GIT"');
		END IF;
		CONTINUE WHEN scheme = 'GIT';

		place := place || '.events';
		events := ranges -> r -> 'events';
		items := _pep440_osv_count(items, events, place);
		has_introduced := false;
		needs_repair := false;
		FOR e IN 0 .. jsonb_array_length(events) - 1 LOOP
			event := _pep440_osv_event(events -> e, scheme = 'SEMVER', place || '[' || e::text || ']');
			has_introduced := has_introduced OR event.kind = 'introduced';
			needs_repair := needs_repair OR event.key IS NULL;
			total := total + 1;
			kinds[total] := event.kind;
			bounds[total] := event.bound;
			keys[total] := event.key;
		END LOOP;
		IF NOT has_introduced THEN
			PERFORM _pep440_osv_refuse(place, 'must have an "introduced" event');
		END IF;
		FOR e IN total - jsonb_array_length(events) + 1 .. total LOOP
			lists[e] := CASE WHEN NOT needs_repair THEN r END;
		END LOOP;
		is_left_out := is_left_out OR needs_repair;
	END LOOP;

	listed := coalesce(entry -> 'versions', '[]');
	items := _pep440_osv_count(items, listed, 'versions');
	IF jsonb_path_exists(listed, 'strict $[*] ? (@.type() != "string")') THEN
		PERFORM _pep440_osv_refuse('versions[' || (min(n) - 1)::text || ']', 'must be a string')
		FROM jsonb_array_elements(listed) WITH ORDINALITY AS l (version, n)
		WHERE jsonb_typeof(version) <> 'string';
	END IF;
END $$;
