-- What an OSV entry covers.  src/core/advisory/events.c has the rules.
--
-- An edge is a bytea between keys: a key is the edge before its version, and
-- with a zero byte the edge after it.  The empty one is below all.

-- A key without its local label.
CREATE OR REPLACE FUNCTION _pep440_public_key(key bytea) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN position(E'\\x11'::bytea IN key) = 0 OR get_byte(key, 0) = 0 THEN key
			ELSE substr(key, 1, position(E'\\x11'::bytea IN key) - 1) || E'\\x08'::bytea END;

-- The edge after the builds of a version.  Unless it is a post- or a dev
-- release, that is its key with .post0.dev0.
CREATE OR REPLACE FUNCTION _pep440_after_builds(public_key bytea, written text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN position(E'\\x12'::bytea IN public_key) = 0
			 AND position(E'\\x01'::bytea IN substr(public_key, 2)) = 0
			THEN rtrim(public_key, E'\\x08') || E'\\x1220012008'::bytea
			ELSE _pep440_after_locals(split_part(_pep440_normalize(written), '+', 1) COLLATE "C") END;

-- The key of a listed version, or NULL if it is too long to have one.
CREATE OR REPLACE FUNCTION _pep440_listed_key(written text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN octet_length(written) <= 1000
			  OR octet_length(written) <= 1024
			 AND NOT (_pep440_scan(_pep440_trim(written COLLATE "C"))).is_too_long
			THEN _pep440_sort_key(written) END;

-- A member for each release of which the entry names a build: true if one of
-- them is a fix.
CREATE OR REPLACE FUNCTION _pep440_osv_builds(kinds text[], keys bytea[], listed jsonb) RETURNS jsonb
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
	RETURN (SELECT coalesce(jsonb_object_agg(release, is_fixed), '{}') FROM (
		SELECT encode(_pep440_public_key(key), 'hex') AS release,
			   bool_or(kind IN ('fixed', 'limit')) AS is_fixed
		FROM (SELECT * FROM unnest(kinds, keys)
			  UNION ALL
			  SELECT 'listed', _pep440_listed_key(version)
			  FROM jsonb_array_elements_text(listed) AS version WHERE strpos(version, '+') > 0
			  OFFSET 0) AS named (kind, key)
		WHERE key <> _pep440_public_key(key) GROUP BY 1) AS releases);
END $$;

-- The intervals of each range.  They may overlap, and one whose edges are out of
-- order is empty.
CREATE OR REPLACE FUNCTION _pep440_osv_intervals(
	lists integer[], kinds text[], bounds text[], keys bytea[], builds jsonb)
RETURNS TABLE (low bytea, high bytea)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	term record;

	-- Of the range.  Its state is "outside", "inside" or "after last".
	state text;
	since bytea;
	ceiling bytea;
	is_from_zero boolean;
	below_zero bytea;

	-- Of the events at one place.
	starts integer;
	ends integer;
	opens boolean;
	continues boolean;
	is_unended boolean;
	is_own boolean;
	is_inside boolean;
	start_number bigint;
	start_key bytea;
	lowest_start bytea;
	fix bytea;
	last bytea;
BEGIN
	-- Only a fix tells the builds of a release apart.  Limits come first.
	FOR term IN
		SELECT kind, key, n, start_of, bound IS NULL AS is_open,
			   CASE WHEN bound IS NULL OR kind <> 'last_affected' THEN key
					WHEN has_fixed_build THEN key || E'\\x00'::bytea
					ELSE _pep440_after_builds(place, bound) END AS edge,
			   lag(list) OVER later IS DISTINCT FROM list AS opens_list,
			   lead(list) OVER later IS DISTINCT FROM list AS ends_list,
			   lead(place) OVER later IS DISTINCT FROM place AS ends_place
		FROM (SELECT *, CASE WHEN has_fixed_build THEN key ELSE _pep440_public_key(key) END AS place,
					 max(n) FILTER (WHERE kind = 'introduced') OVER (ORDER BY n) AS start_of
			  FROM unnest(lists, kinds, bounds, keys) WITH ORDINALITY AS e (list, kind, bound, key, n),
				   LATERAL (SELECT builds -> encode(_pep440_public_key(key), 'hex') = 'true')
					   AS b (has_fixed_build)
			  WHERE list IS NOT NULL) AS placed
		WINDOW later AS (ORDER BY list, kind <> 'limit', place, n)
		ORDER BY list, kind <> 'limit', place, n
	LOOP
		IF term.kind = 'last_affected' AND NOT term.is_open THEN
			low := term.key;
			high := term.edge;
			RETURN NEXT;
		END IF;

		IF term.opens_list THEN
			state := 'outside';
			ceiling := NULL;
			is_from_zero := false;
			below_zero := NULL;
		END IF;
		IF term.kind = 'limit' THEN
			ceiling := greatest(ceiling, term.edge);
			CONTINUE;
		END IF;

		IF starts IS NULL THEN
			starts := 0;
			ends := 0;
			opens := false;
			continues := false;
			is_unended := false;
			start_number := NULL;
			lowest_start := _pep440_top();
			fix := NULL;
			last := '';
		END IF;
		IF term.kind = 'introduced' THEN
			starts := starts + 1;
			opens := opens OR is_unended;
			is_unended := true;
			start_number := term.n;
			start_key := term.key;
			lowest_start := least(lowest_start, term.key);
			IF term.key = E'\\x012008' THEN
				is_from_zero := true;
				below_zero := least(below_zero, term.key);
			END IF;
		ELSE
			ends := ends + 1;
			is_own := coalesce(term.start_of = start_number AND term.key >= start_key, false);
			is_unended := is_unended AND NOT is_own;
			IF term.kind = 'fixed' THEN
				fix := term.edge;
				below_zero := least(below_zero, fix);
			ELSE
				last := greatest(last, term.edge);
				continues := continues OR NOT is_own;
			END IF;
		END IF;
		CONTINUE WHEN NOT (term.ends_place OR term.ends_list);

		is_inside := state = 'inside' OR state = 'after last' AND continues;
		since := CASE WHEN is_inside THEN least(since, lowest_start) ELSE lowest_start END;
		IF fix IS NOT NULL THEN
			low := since;
			high := least(fix, ceiling);
			RETURN NEXT;
			since := lowest_start;
		END IF;

		-- The range from below takes one of the ends for itself.
		IF opens OR is_unended OR is_inside AND starts >= ends THEN
			state := 'inside';
		ELSE
			low := since;
			high := least(last, ceiling);
			RETURN NEXT;
			state := CASE WHEN fix IS NULL AND since < _pep440_top() THEN 'after last' ELSE 'outside' END;
		END IF;
		starts := NULL;

		IF term.ends_list AND state = 'inside' THEN
			low := since;
			high := least(_pep440_top(), ceiling);
			RETURN NEXT;
		END IF;
		IF term.ends_list AND is_from_zero THEN
			low := '';
			high := least(below_zero, ceiling);
			RETURN NEXT;
		END IF;
	END LOOP;
END $$;

-- Planning or compiling these queries anew would take longer than running them.
CREATE OR REPLACE FUNCTION _pep440_osv_key_ranges(entry jsonb) RETURNS TABLE (low bytea, high bytea)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 2
SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off AS $$
DECLARE
	parsed record := _pep440_osv_read(entry);
	builds jsonb := _pep440_osv_builds(parsed.kinds, parsed.keys, parsed.listed);
	span record;
BEGIN
	FOR span IN
		SELECT coalesce(nullif(i.low, ''), _pep440_bottom()) AS low, i.high
		FROM _pep440_osv_intervals(parsed.lists, parsed.kinds, parsed.bounds, parsed.keys, builds) AS i
		UNION ALL
		SELECT key, CASE WHEN get_byte(key, 0) = 0 OR jsonb_exists(builds, encode(_pep440_public_key(key), 'hex'))
						 THEN key || E'\\x00'::bytea ELSE _pep440_after_builds(key, version) END
		FROM (SELECT version, _pep440_listed_key(version) AS key
			  FROM jsonb_array_elements_text(parsed.listed) AS version OFFSET 0) AS listed
		WHERE key IS NOT NULL
		ORDER BY 1
	LOOP
		CONTINUE WHEN span.low >= span.high;
		IF span.low > high THEN
			RETURN NEXT;
			low := NULL;
		END IF;
		low := coalesce(low, span.low);
		high := greatest(high, span.high);
	END LOOP;
	IF low IS NOT NULL THEN
		RETURN NEXT;
	END IF;

	-- The keys of invalid versions come first, so the last row tells whether any was valid.
	IF parsed.is_left_out OR parsed.lists IS NULL AND coalesce(low, '') < _pep440_bottom() THEN
		low := NULL;
		high := NULL;
		RETURN NEXT;
	END IF;
END $$;
