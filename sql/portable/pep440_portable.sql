/* Made by tools/join_portable.sh.  The source, with its comments, is sql/portable/parts. */
/*
 * pep440, the portable edition: PEP 440 order, matching and advisories for text
 * columns, in SQL and PL/pgSQL alone.  Its results are those of the extension,
 * byte for byte.
 *
 * This file is one statement, so any client can run it, and it loads whole or
 * not at all.  It creates its functions in the first schema of search_path.
 * Run it again to update them, or after renaming that schema: indexes and
 * generated columns stay.
 */

DO $portable$
DECLARE
	callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
	edition CONSTANT integer[] := ARRAY[1, 3];
	earlier integer[];
	offered pg_catalog.oid[];
	had_plpgsql boolean;
	unrefreshed pg_catalog.regclass[];
	internal pg_catalog.regprocedure[];
	f pg_catalog.regprocedure;
	taken pg_catalog.text;
BEGIN

IF home IS NULL THEN
	RAISE invalid_schema_name USING MESSAGE = 'no schema has been selected to create in';
END IF;
PERFORM pg_catalog.set_config('search_path', pg_catalog.textcat(home, ', pg_temp'), true);

PERFORM pg_catalog.pg_advisory_xact_lock(440, -1);

SELECT coalesce(array_agg(id::oid), '{}'), bool_or(l.lanname = 'plpgsql') INTO offered, had_plpgsql
FROM unnest(ARRAY[
	'pep440_sort_key(text)', 'pep440_is_valid(text)', 'pep440_normalize(text)',
	'pep440_normalize_name(text)', 'pep440_key_is_prerelease(bytea)',
	'pep440_key_matches(bytea, text)', 'pep440_specifier_is_valid(text)',
	'pep440_osv_key_ranges(jsonb)'
	]) AS signature
	CROSS JOIN to_regprocedure(home || '.' || signature) AS id
	LEFT JOIN pg_proc p ON p.oid = id::oid
	LEFT JOIN pg_language l ON l.oid = p.prolang
WHERE id IS NOT NULL;

IF to_regprocedure('_pep440_edition()') IS NOT NULL THEN
	earlier := _pep440_edition();
END IF;
IF earlier > edition THEN
	RAISE object_not_in_prerequisite_state USING
		MESSAGE = 'schema ' || home || ' has a later edition of pep440';
END IF;
SELECT string_agg(id::regprocedure::text, ', ') INTO taken FROM unnest(offered) AS id
WHERE earlier IS NULL OR earlier < ARRAY[1, 2] AND id = to_regprocedure('pep440_osv_key_ranges(jsonb)')::oid;
IF taken IS NOT NULL THEN
	RAISE duplicate_function USING
		MESSAGE = 'schema ' || home || ' already has ' || taken,
		HINT = 'With the extension, this edition is not needed. Otherwise rename those, or use another schema.';
END IF;

EXECUTE 'CREATE OR REPLACE FUNCTION _pep440_edition() RETURNS integer[]'
	|| ' LANGUAGE sql STABLE PARALLEL SAFE RETURN ' || quote_literal(edition) || '::integer[]';

CREATE OR REPLACE FUNCTION _pep440_trim(written text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN btrim(written, ' ' || chr(9) || chr(10) || chr(11) || chr(12) || chr(13));

CREATE OR REPLACE FUNCTION _pep440_is_number(word text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ltrim(word, '0123456789') = '';

CREATE OR REPLACE FUNCTION _pep440_plain(digits text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN ltrim(digits, '0') = '' THEN '0' ELSE ltrim(digits, '0') END;

CREATE OR REPLACE FUNCTION _pep440_plain_segments(dotted text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	segment text;
	plain text[];
BEGIN
	FOREACH segment IN ARRAY string_to_array(dotted, '.') LOOP
		plain := array_append(plain, CASE WHEN _pep440_is_number(segment)
										  THEN _pep440_plain(segment) ELSE segment END);
	END LOOP;
	RETURN array_to_string(plain, '.');
END $$;

CREATE OR REPLACE FUNCTION _pep440_suffix(spelling text, written text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN coalesce(spelling || _pep440_plain(ltrim(written, '._-abcdehiloprstvw')), '');

CREATE OR REPLACE FUNCTION _pep440_scan(
	written text, OUT normal text, OUT is_whole boolean, OUT is_too_long boolean)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	rest text := lower(left(written, 1040));
	head text := substring(rest, '^v?(?:[0-9]+!)?[0-9]+(?:[.][0-9]+)*');
	pre text;
	post text;
	dev text;
	label text;
BEGIN
	rest := substr(rest, length(head) + 1);
	pre := substring(rest, '^[._-]?(?:[abc]|alpha|beta|rc|pre|preview)[._-]?[0-9]*');
	rest := substr(rest, coalesce(length(pre), 0) + 1);
	post := substring(rest, '^(?:-[0-9]+|[._-]?(?:[r]|rev|post)[._-]?[0-9]*)');
	rest := substr(rest, coalesce(length(post), 0) + 1);
	dev := substring(rest, '^[._-]?dev[._-]?[0-9]*');
	rest := substr(rest, coalesce(length(dev), 0) + 1);
	label := substring(rest, '^[+][a-z0-9]+(?:[._-][a-z0-9]+)*');

	is_whole := head IS NOT NULL AND rest = coalesce(label, '');
	is_too_long := length(concat(head, pre, post, dev, label)) > 1024;
	head := ltrim(head, 'v');
	normal := CASE WHEN strpos(head, '!') = 0 THEN ''
				   ELSE coalesce(nullif(ltrim(split_part(head, '!', 1), '0'), '') || '!', '') END
		|| _pep440_plain_segments(split_part(head, '!', -1))
		|| _pep440_suffix(CASE left(ltrim(pre, '._-'), 1) WHEN 'a' THEN 'a' WHEN 'b' THEN 'b'
														  ELSE 'rc' END, pre)
		|| _pep440_suffix('.post', post)
		|| _pep440_suffix('.dev', dev)
		|| coalesce('+' || _pep440_plain_segments(translate(substr(label, 2), '_-', '..')), '');
	is_too_long := is_too_long OR coalesce(length(normal), 0) > 1024;
END $$;

CREATE OR REPLACE FUNCTION _pep440_normal(written text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	scanned record;
BEGIN
	IF octet_length(written) <= 1024 AND written ~ replace(
		'^N(?:[.]N)*(?:(?:[ab]|rc)N)?(?:[.]postN)?(?:[.]devN)?$', 'N', '(?:[1-9][0-9]*|0)')
	THEN
		RETURN written;
	END IF;
	scanned := _pep440_scan(written);
	RETURN CASE WHEN scanned.is_whole AND NOT scanned.is_too_long THEN scanned.normal END;
END $$;

CREATE OR REPLACE FUNCTION _pep440_normalize(text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
BEGIN
	RETURN CASE WHEN octet_length($1) <= 1024 THEN _pep440_normal(_pep440_trim($1 COLLATE "C")) END;
END $$;

CREATE OR REPLACE FUNCTION _pep440_is_valid(text) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
BEGIN
	RETURN _pep440_normalize($1) IS NOT NULL;
END $$;

CREATE OR REPLACE FUNCTION _pep440_byte(value integer) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN set_byte(E'\\x00', 0, value);

CREATE OR REPLACE FUNCTION _pep440_small_number(value integer) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN value < 160 THEN _pep440_byte(32 + value)
			ELSE _pep440_byte(192 + value / 200) || _pep440_byte(32 + mod(value, 200)) END;

CREATE OR REPLACE FUNCTION _pep440_large_number(digits text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	pairs integer := (length(digits) + 1) / 2;
	code bytea := decode(lpad(digits, 2 * pairs, '0'), 'hex');
BEGIN
	FOR i IN 0 .. pairs - 1 LOOP
		code := set_byte(code, i, 32 + get_byte(code, i) / 16 * 10 + mod(get_byte(code, i), 16));
	END LOOP;
	RETURN CASE WHEN pairs <= 13 THEN _pep440_byte(239 + pairs)
				ELSE _pep440_byte(253) || _pep440_small_number(pairs) END || code;
END $$;

CREATE OR REPLACE FUNCTION _pep440_number(digits text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN octet_length(digits) <= 4 THEN _pep440_small_number(digits::integer)
			ELSE _pep440_large_number(digits) END;

CREATE OR REPLACE FUNCTION _pep440_label_bytes(label text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	segment text;
	bytes bytea := '';
BEGIN
	FOREACH segment IN ARRAY string_to_array(label, '.') LOOP
		bytes := bytes || CASE WHEN _pep440_is_number(segment)
							   THEN E'\\x11fe'::bytea || _pep440_number(segment)
							   ELSE E'\\x11'::bytea || decode(segment, 'escape') END;
	END LOOP;
	RETURN bytes;
END $$;

CREATE OR REPLACE FUNCTION _pep440_suffixes(normal text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ltrim(normal, '.0123456789!');

CREATE OR REPLACE FUNCTION _pep440_release(normal text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN rtrim(left(normal, octet_length(normal) - octet_length(_pep440_suffixes(normal))), '.');

CREATE OR REPLACE FUNCTION _pep440_encode(normal text, ending bytea DEFAULT E'\\x08') RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	release text := _pep440_release(normal);
	part text;
	bytes bytea := E'\\x01';
BEGIN
	WHILE right(release, 2) = '.0' LOOP
		release := left(release, -2);
	END LOOP;
	IF strpos(release, '!') > 0 THEN
		bytes := E'\\x01fe';
		release := replace(release, '!', '.');
	END IF;
	FOREACH part IN ARRAY string_to_array(release, '.') LOOP
		bytes := bytes || _pep440_number(part);
	END LOOP;

	FOREACH part IN ARRAY string_to_array(split_part(_pep440_suffixes(normal), '+', 1), '.') LOOP
		bytes := bytes
			|| _pep440_byte(coalesce(nullif(strpos('dabr', left(part, 1)), 0), 18))
			|| _pep440_number(ltrim(part, 'abcdeoprstv'));
	END LOOP;

	IF strpos(normal, '+') > 0 THEN
		bytes := bytes || _pep440_label_bytes(split_part(normal, '+', 2));
	END IF;
	RETURN bytes || ending;
END $$;

CREATE OR REPLACE FUNCTION _pep440_bottom() RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN E'\\x0120012008'::bytea;

CREATE OR REPLACE FUNCTION _pep440_top() RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN E'\\x01ff08'::bytea;

CREATE OR REPLACE FUNCTION _pep440_legacy_part(word text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
	IF NOT _pep440_is_number(word) THEN
		word := CASE WHEN word IN ('pre', 'preview', 'rc') THEN 'c'
					 WHEN word = 'dev' THEN '@' WHEN word = '-' THEN 'final-' ELSE word END;
		RETURN E'\\x01'::bytea || convert_to(word, 'SQL_ASCII') || E'\\x00'::bytea;
	END IF;
	RETURN _pep440_number(_pep440_plain(left(word, 8)))
		|| CASE WHEN length(word) <= 8 THEN ''
				ELSE E'\\xfe'::bytea || decode(substr(word, 9), 'escape') || E'\\x00'::bytea END;
END $$;

CREATE OR REPLACE FUNCTION _pep440_legacy_key(written text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	part bytea;
	parts bytea[] := '{}';
	kept integer := 0;
BEGIN
	FOR part IN
		SELECT _pep440_legacy_part(m[1])
		FROM regexp_matches(lower(written) || '.final', '[0-9]+|[a-z]+|-|[^0-9a-z.-]+', 'g') AS m
	LOOP
		WHILE part < _pep440_legacy_part('final') AND parts[kept] = _pep440_legacy_part('-') LOOP
			kept := kept - 1;
		END LOOP;
		WHILE get_byte(part, 0) = 1 AND parts[kept] = _pep440_number('0') LOOP
			kept := kept - 1;
		END LOOP;
		kept := kept + 1;
		parts[kept] := part;
	END LOOP;
	RETURN (SELECT E'\\x00'::bytea || string_agg(p, '' ORDER BY n)
			FROM unnest(parts[1 : kept]) WITH ORDINALITY AS u (p, n));
END $$;

CREATE OR REPLACE FUNCTION _pep440_any_key(written text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
DECLARE
	normal text;
BEGIN
	IF octet_length(written) <= 1024 THEN
		normal := _pep440_normal(_pep440_trim(written));
		IF normal IS NOT NULL THEN
			RETURN _pep440_encode(normal);
		ELSIF NOT (_pep440_scan(_pep440_trim(written))).is_too_long THEN
			RETURN _pep440_legacy_key(written);
		END IF;
	END IF;
	RAISE program_limit_exceeded USING
		MESSAGE = 'version is too long',
		DETAIL = 'The limit is 1024 bytes, both as given and in normal form.';
END $$;

EXECUTE 'CREATE OR REPLACE FUNCTION _pep440_sort_key(text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 4 AS ' || quote_literal(replace($$
DECLARE
	written pg_catalog.text COLLATE pg_catalog."C";
BEGIN
	IF pg_catalog.int4gt(pg_catalog.octet_length($1), 8) OR pg_catalog.textregexne(
		$1 COLLATE pg_catalog."C", '^[0-9][0-9]?[.][0-9][0-9]?(?:[.][0-9][0-9]?)?$')
	THEN
		RETURN @home@._pep440_any_key($1 COLLATE pg_catalog."C");
	END IF;
	written := pg_catalog.textcat($1, '.0');
	RETURN pg_catalog.set_byte(E'\\x0100', 1,
			pg_catalog.int4pl(32, pg_catalog.split_part(written, '.', 1)::integer))
		OPERATOR(pg_catalog.||) pg_catalog.rtrim(
			pg_catalog.set_byte(pg_catalog.set_byte(E'\\x0000',
				0, pg_catalog.int4pl(32, pg_catalog.split_part(written, '.', 2)::integer)),
				1, pg_catalog.int4pl(32, pg_catalog.split_part(written, '.', 3)::integer)),
			E'\\x20')
		OPERATOR(pg_catalog.||) E'\\x08'::pg_catalog.bytea;
END $$, '@home@', home));

CREATE OR REPLACE FUNCTION _pep440_operator(clause text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN left(clause, 3) = '===' THEN '==='
			WHEN left(clause, 2) IN ('>=', '<=', '==', '!=', '~=') THEN left(clause, 2)
			WHEN left(clause, 1) IN ('>', '<') THEN left(clause, 1) END;

CREATE OR REPLACE FUNCTION _pep440_operand(op text, written text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	normal text;
BEGIN
	IF op = '===' THEN
		RETURN CASE WHEN written !~ E'[^\x01-\x7f]|[\t-\r\x1c- ;)]' THEN written END;
	ELSIF right(written, 2) = '.*' THEN
		normal := _pep440_normal(left(written, -2));
		RETURN CASE WHEN op IN ('==', '!=') AND _pep440_suffixes(normal) = '' THEN normal || '.*' END;
	END IF;
	normal := _pep440_normal(written);
	RETURN CASE WHEN (op IN ('==', '!=') OR strpos(normal, '+') = 0)
				 AND (op <> '~=' OR strpos(_pep440_release(normal), '.') > 0) THEN normal END;
END $$;

CREATE OR REPLACE FUNCTION _pep440_read(written text, OUT clauses text[], OUT fault text)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	clause text;
	op text;
	operand text;
BEGIN
	IF octet_length(written) > 16384 THEN
		fault := 'specifier';
		RETURN;
	END IF;
	clauses := '{}';
	FOREACH clause IN ARRAY string_to_array(written, ',') LOOP
		clause := _pep440_trim(clause);
		CONTINUE WHEN clause = '';
		op := _pep440_operator(clause);
		operand := _pep440_trim(substr(clause, length(op) + 1));
		clause := op || _pep440_operand(op, operand);
		IF clause IS NULL THEN
			fault := CASE WHEN op <> '===' AND (_pep440_scan(operand)).is_too_long
						  THEN 'version' ELSE 'syntax' END;
			RETURN;
		END IF;
		clauses := array_append(clauses, clause);
	END LOOP;
	IF octet_length(array_to_string(clauses, ',')) > 16384 THEN
		fault := 'specifier';
	END IF;
END $$;

CREATE OR REPLACE FUNCTION _pep440_specifier_is_valid(text) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 2 SET search_path FROM CURRENT AS $$
BEGIN
	RETURN (_pep440_read($1 COLLATE "C")).fault IS NULL;
END $$;

CREATE OR REPLACE FUNCTION _pep440_refuse(key bytea, written text) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
DECLARE
	fault text := (_pep440_read(written COLLATE "C")).fault;
BEGIN
	IF fault = 'syntax' THEN
		RAISE invalid_text_representation USING
			MESSAGE = 'invalid input syntax for a specifier: "' || left(written, 200) || '"',
			HINT = 'A specifier looks like ">=1.4,<2", "~=3.9" or "==2.1.*".';
	END IF;
	RAISE program_limit_exceeded USING
		MESSAGE = fault || ' is too long',
		DETAIL = 'The limit is ' || CASE fault WHEN 'version' THEN '1024' ELSE '16384' END
			|| ' bytes, both as given and in normal form.';
END $$;

CREATE OR REPLACE FUNCTION _pep440_next(normal text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	stem text := rtrim(normal, '0123456789');
BEGIN
	RETURN stem || (substr(normal, length(stem) + 1)::numeric + 1)::text;
END $$;

CREATE OR REPLACE FUNCTION _pep440_after_locals(normal text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN _pep440_encode(CASE WHEN strpos(normal, 'dev') > 0 THEN _pep440_next(normal)
						   WHEN strpos(normal, 'post') > 0 THEN _pep440_next(normal) || '.dev0'
						   ELSE normal || '.post0.dev0' END);

CREATE OR REPLACE FUNCTION _pep440_greater(normal text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN _pep440_suffixes(normal) = '' THEN _pep440_encode(normal, E'\\x1308')
			WHEN normal ~ 'dev|post' THEN _pep440_after_locals(normal)
			ELSE _pep440_encode(_pep440_next(normal) || '.dev0') END;

CREATE OR REPLACE FUNCTION _pep440_less(normal text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN _pep440_encode(CASE WHEN normal ~ 'a|b|rc|dev' THEN normal ELSE normal || '.dev0' END);

CREATE OR REPLACE FUNCTION _pep440_after_series(release text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN _pep440_encode(_pep440_next(release) || '.dev0');

CREATE OR REPLACE FUNCTION _pep440_interval(op text, operand text, OUT low bytea, OUT high bytea)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
	IF op = '>=' THEN
		low := _pep440_encode(operand);
	ELSIF op = '>' THEN
		low := _pep440_greater(operand);
	ELSIF op = '<' THEN
		high := _pep440_less(operand);
	ELSIF op = '<=' THEN
		high := _pep440_after_locals(operand);
	ELSIF op = '~=' THEN
		low := _pep440_encode(operand);
		high := _pep440_after_series(rtrim(rtrim(_pep440_release(operand), '0123456789'), '.'));
	ELSIF op = '===' AND _pep440_normal(operand) IS DISTINCT FROM operand THEN
		high := '';
	ELSIF op = '===' OR strpos(operand, '+') > 0 THEN
		low := _pep440_encode(operand);
		high := _pep440_encode(operand, E'\\x1008');
	ELSIF right(operand, 1) = '*' THEN
		low := _pep440_less(left(operand, -2));
		high := _pep440_after_series(left(operand, -2));
	ELSE
		low := _pep440_encode(operand);
		high := _pep440_after_locals(operand);
	END IF;
END $$;

CREATE OR REPLACE FUNCTION _pep440_punch(low bytea, high bytea, starts bytea[], ends bytea[])
RETURNS bytea[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	hole record;
	cuts bytea[] := '{}';
BEGIN
	IF cardinality(starts) > 0 THEN
		FOR hole IN SELECT * FROM unnest(starts, ends) AS h (s, e) WHERE h.s < high ORDER BY 1 LOOP
			IF low < hole.s THEN
				cuts := array_append(cuts, low);
				cuts := array_append(cuts, hole.s);
			END IF;
			low := greatest(low, hole.e);
		END LOOP;
	END IF;
	RETURN CASE WHEN low < high THEN cuts || ARRAY[low, high] ELSE cuts END;
END $$;

CREATE OR REPLACE FUNCTION _pep440_cuts(written text) RETURNS bytea[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 500000 SET search_path FROM CURRENT AS $$
DECLARE
	parsed record := _pep440_read(written COLLATE "C");
	clause text COLLATE "C";
	op text COLLATE "C";
	spelling text COLLATE "C";
	span record;
	low bytea := _pep440_bottom();
	high bytea := _pep440_top();
	starts bytea[] := '{}';
	ends bytea[] := '{}';
BEGIN
	IF parsed.fault IS NOT NULL THEN
		RETURN ARRAY[E'\\x', E'\\xff']::bytea[];
	END IF;
	FOREACH clause IN ARRAY parsed.clauses LOOP
		clause := lower(clause);
		op := _pep440_operator(clause);
		span := _pep440_interval(op, substr(clause, length(op) + 1));
		IF op = '!=' THEN
			starts := array_append(starts, span.low);
			ends := array_append(ends, span.high);
		ELSE
			low := greatest(low, span.low);
			high := least(high, span.high);
		END IF;

		IF op = '===' THEN
			IF spelling <> clause THEN
				RETURN '{}';
			END IF;
			spelling := clause;
		END IF;
	END LOOP;
	RETURN _pep440_punch(low, high, starts, ends);
END $$;

CREATE OR REPLACE FUNCTION _pep440_low(written text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 500000 SET search_path FROM CURRENT AS $$
BEGIN
	RETURN coalesce((_pep440_cuts(written))[1], '');
END $$;

CREATE OR REPLACE FUNCTION _pep440_high(written text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 500000 SET search_path FROM CURRENT AS $$
DECLARE
	cuts bytea[] := _pep440_cuts(written);
BEGIN
	RETURN coalesce(cuts[cardinality(cuts)], '');
END $$;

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

CREATE OR REPLACE FUNCTION _pep440_public_key(key bytea) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN position(E'\\x11'::bytea IN key) = 0 OR get_byte(key, 0) = 0 THEN key
			ELSE substr(key, 1, position(E'\\x11'::bytea IN key) - 1) || E'\\x08'::bytea END;

CREATE OR REPLACE FUNCTION _pep440_after_builds(public_key bytea, written text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN position(E'\\x12'::bytea IN public_key) = 0
			 AND position(E'\\x01'::bytea IN substr(public_key, 2)) = 0
			THEN rtrim(public_key, E'\\x08') || E'\\x1220012008'::bytea
			ELSE _pep440_after_locals(split_part(_pep440_normalize(written), '+', 1) COLLATE "C") END;

CREATE OR REPLACE FUNCTION _pep440_listed_key(written text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN octet_length(written) <= 1000
			  OR octet_length(written) <= 1024
			 AND NOT (_pep440_scan(_pep440_trim(written COLLATE "C"))).is_too_long
			THEN _pep440_sort_key(written) END;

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

CREATE OR REPLACE FUNCTION _pep440_osv_intervals(
	lists integer[], kinds text[], bounds text[], keys bytea[], builds jsonb)
RETURNS TABLE (low bytea, high bytea)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	term record;

	state text;
	since bytea;
	ceiling bytea;
	is_from_zero boolean;
	below_zero bytea;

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

	IF parsed.is_left_out OR parsed.lists IS NULL AND coalesce(low, '') < _pep440_bottom() THEN
		low := NULL;
		high := NULL;
		RETURN NEXT;
	END IF;
END $$;

internal := ARRAY(
	SELECT oid FROM pg_proc
	WHERE starts_with(proname::text, '_pep440_') AND proname NOT IN ('_pep440_edition', '_pep440_needs')
	  AND xmin = (SELECT xmin FROM pg_proc WHERE oid = '_pep440_edition()'::regprocedure::oid AND xmax = '0'::xid)
	  AND pronamespace = home::regnamespace::oid
	ORDER BY proname);

EXECUTE (
	SELECT 'CREATE OR REPLACE FUNCTION _pep440_needs() RETURNS boolean'
		|| ' LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN ARRAY['
		|| string_agg(quote_literal(needed) || '::regprocedure', ', ') || '] IS NOT NULL'
	FROM unnest(internal) AS needed);

FOREACH f IN ARRAY internal || '{_pep440_edition(), _pep440_needs()}' LOOP
	IF strpos(pg_get_functiondef(f), chr(13) || chr(10)) > 0 THEN
		EXECUTE replace(pg_get_functiondef(f), chr(13) || chr(10), chr(10));
	END IF;
	EXECUTE 'GRANT EXECUTE ON FUNCTION ' || f || ' TO PUBLIC';
	EXECUTE 'COMMENT ON FUNCTION ' || f || ' IS ''internal to the portable edition of pep440''';
END LOOP;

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

EXECUTE 'CREATE OR REPLACE FUNCTION pep440_osv_key_ranges(entry jsonb)
RETURNS TABLE (low bytea, high bytea) LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 2
BEGIN ATOMIC SELECT low, high FROM _pep440_osv_key_ranges(entry) WHERE true OR _pep440_needs() OFFSET 0; END';
COMMENT ON FUNCTION pep440_osv_key_ranges(jsonb)
	IS 'the sort keys that an OSV entry covers; NULLs if it must be checked by hand';

BEGIN
	SELECT string_agg(question, ', ') INTO taken
	FROM (
		SELECT 'the key of ' || quote_literal(written), encode(pep440_sort_key(written), 'hex') = known
		FROM (VALUES
			('1.20.0', '01213408'),
			('10.0.3', '012a202308'),
			('0.161.2024b9.post0.dev10', '0120c0c1ca3803291220012a08'),
			(E' \t\n\x0B\f\rV02!01.0-ALPHA_1-3_DEV+Ab-07.123456', '01fe222102211223012011616211fe2711fef22c425808'),
			('1a.rev', '01210220122008'),
			('1beta2r3', '01210322122308'),
			('1c.post', '01210420122008'),
			('1pre', '0121042008'),
			('1preview', '0121042008'),
			('01rc', '0121042008'),
			('1.0-pre-dev_x.123456789', '0021016300014000015f00017800f32c42586efe39000166696e616c00')) AS keys (written, known)
		UNION ALL
		SELECT 'the normal form of ' || written, pep440_normalize(written) IS NOT DISTINCT FROM known
		FROM (VALUES ('1.00rc1', '1.0rc1'), ('1.0rc1', '1.0rc1'), ('1.0x', NULL)) AS forms (written, known)
		UNION ALL
		SELECT 'the validity of ' || specifier, pep440_specifier_is_valid(specifier) = known
		FROM (VALUES ('===a', true), ('===a b', false), ('~=1', false)) AS specifiers (specifier, known)
		UNION ALL
		SELECT written || ' against ' || specifier,
			   pep440_key_matches(pep440_sort_key(written), specifier) = known
		FROM (VALUES
			('1.4.2', '~=1.4, !=1.5.*', true), ('1.5.2', '~=1.4, !=1.5.*', false),
			('2rc1', '<2', false), ('2rc1', '<2rc2', true), ('1.post1', '>1', false),
			('1.0.1', '>1', true), ('1.post2', '>1.post1', true), ('1+a', '<=1,==1', true),
			('1+a', '===1', false), ('9!1', '', true)) AS matches (written, specifier, known)
		UNION ALL
		SELECT 'the pre-releases', NOT pep440_key_is_prerelease(decode('01' || string_agg(lpad(to_hex(n), 2, '0'), ''), 'hex'))
			   AND pep440_key_is_prerelease(pep440_sort_key('1a1'))
		FROM generate_series(5, 255) AS n
		UNION ALL
		SELECT 'an OSV entry', array_agg(encode(low || high, 'hex')) = ARRAY[
			'000178000166696e616c00000178000166696e616c0000', '012001200801221220012008',
			'0123116108012311610800', '012412210801241222012008']
		FROM pep440_osv_key_ranges(jsonb_build_object(
			'versions', ARRAY['x', '3+a', '4.post1'],
			'ranges', ARRAY[jsonb_build_object('type', 'SEMVER', 'events', ARRAY[
				jsonb_build_object('introduced', '0.0'), jsonb_build_object('last_affected', '2')])]))
		UNION ALL
		SELECT 'the name A._-b', pep440_normalize_name('A._-b') = 'a-b'
	) AS answers (question, is_right)
	WHERE is_right IS NOT TRUE;
EXCEPTION WHEN data_exception THEN
	taken := 'a known answer: ' || SQLERRM;
END;
IF taken IS NOT NULL THEN
	RAISE data_corrupted USING
		MESSAGE = 'this copy of the portable edition of pep440 is damaged',
		DETAIL = 'It is wrong about ' || taken || '.',
		HINT = 'Nothing was changed. Send the file to the server as it is.';
END IF;

IF earlier < ARRAY[1, 2] THEN
	DECLARE
		callers_timeout text := current_setting('lock_timeout');
		vacuum_timeout text := (SELECT setting::bigint + 1000 FROM pg_settings WHERE name = 'deadlock_timeout');
		stale record;
		busy text := 'an index';
	BEGIN
		FOR stale IN
			WITH RECURSIVE inlined (kind, id) AS (
				SELECT tableoid, oid FROM pg_proc WHERE oid = ANY (offered)
				UNION
				SELECT further.* FROM inlined, LATERAL (
					SELECT classid, objid FROM pg_depend
					WHERE (refclassid, refobjid) = (kind, id)
					  AND classid IN ('pg_proc'::regclass, 'pg_operator'::regclass)
					UNION ALL
					SELECT caller.tableoid, caller.oid
					FROM pg_proc callee, regexp_replace(callee.proname, '^portable_(?=pep440_)', '') AS word,
						 pg_proc caller JOIN pg_language l ON l.oid = caller.prolang
					WHERE (callee.tableoid, callee.oid) = (kind, id) AND lanname = 'sql' AND caller.oid >= 16384
					  AND CASE WHEN word ~ '[^a-z0-9_]' THEN strpos(caller.prosrc, word) > 0
							   ELSE word = ANY (regexp_split_to_array(lower(caller.prosrc COLLATE "C"), '[^a-z0-9_]+')) END
					  AND NOT EXISTS (SELECT FROM pg_proc WHERE proname = '_pep440_edition'
									  AND pronamespace = caller.pronamespace AND pronamespace <> home::regnamespace)
				) AS further
			), tree (oid) AS (
				SELECT objid FROM inlined JOIN pg_depend ON (refclassid, refobjid) = (kind, id)
				WHERE classid = 'pg_class'::regclass AND objsubid = 0
				UNION
				SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = oid
			), held AS MATERIALIZED (
				SELECT relation AS oid, string_agg(DISTINCT pid::text, ', ') FILTER (WHERE usesysid IS NOT NULL) AS sessions
				FROM pg_locks JOIN pg_stat_activity USING (pid)
				WHERE datname = current_database() AND pid <> pg_backend_pid()
				  AND mode NOT IN ('AccessShareLock', 'RowShareLock', 'RowExclusiveLock', 'SIReadLock')
				GROUP BY relation
			)
			SELECT c.oid::regclass AS id, relname, relkind, sessions, held.oid IS NOT NULL AS is_held,
				   pg_has_role(relowner, 'USAGE') AND has_schema_privilege(relnamespace, 'USAGE')
				   AND (relkind <> 'I' OR has_schema_privilege(relnamespace, 'CREATE'))
				   AND NOT pg_is_other_temp_schema(relnamespace) AS is_ours
			FROM tree JOIN pg_class c USING (oid) LEFT JOIN held USING (oid)
			WHERE relkind IN ('i', 'I', 'p', 'r')
			ORDER BY sessions, is_held DESC, 1
		LOOP
			busy := stale.id || coalesce(', in process ' || stale.sessions, '');
			PERFORM set_config('lock_timeout', CASE WHEN stale.is_held THEN vacuum_timeout ELSE '50' END, true);
			IF NOT stale.is_ours THEN
				unrefreshed := unrefreshed || stale.id;
			ELSIF stale.sessions IS NOT NULL THEN
				RAISE lock_not_available;
			ELSIF stale.relkind = 'I' THEN
				EXECUTE 'ALTER INDEX ' || stale.id || ' RENAME TO _pep440_refreshing';
				EXECUTE 'ALTER INDEX ' || stale.id || ' RENAME TO ' || quote_ident(stale.relname);
			ELSE
				EXECUTE 'ALTER TABLE ' || stale.id || ' RESET (pep440)';
			END IF;
		END LOOP;
		PERFORM set_config('lock_timeout', callers_timeout, true);
	EXCEPTION WHEN lock_not_available THEN
		RAISE lock_not_available USING
			MESSAGE = 'another command is at work on ' || busy,
			DETAIL = 'It may be REINDEX, VACUUM or ALTER, and waiting for it could end in a deadlock.',
			HINT = 'Nothing was changed. Run this again when it has ended.';
	END;
	IF EXISTS (SELECT FROM pg_index WHERE indexrelid = ANY (unrefreshed) AND indisunique)
		AND EXISTS (SELECT FROM pg_stat_activity
					WHERE datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid())
	THEN
		RAISE object_in_use USING
			MESSAGE = 'ON CONFLICT would fail in open sessions, since this role cannot refresh a unique index',
			DETAIL = 'It cannot alter ' || array_to_string(unrefreshed, ', ') || '.',
			HINT = 'Nothing was changed. Run this as a member of their owners too, or while no other session is connected.'
				|| ' A temporary one must be dropped, or its session ended.';
	ELSIF unrefreshed IS NOT NULL THEN
		RAISE WARNING USING
			MESSAGE = 'until they reconnect, open sessions cannot match queries to ' || array_to_string(unrefreshed, ', '),
			DETAIL = 'This role cannot alter them.';
	END IF;
	DECLARE
		awaited text[];
		processes text;
		is_writing boolean;
		deadline timestamptz := clock_timestamp() + interval '10 seconds';
	BEGIN
		WHILE had_plpgsql LOOP
			PERFORM pg_stat_clear_snapshot();
			SELECT array_agg(l.virtualxid), string_agg(a.pid::text, ', '),
				   bool_or(backend_xid IS NOT NULL AND coalesce(state, 'active') = 'active')
			INTO awaited, processes, is_writing
			FROM pg_stat_activity a JOIN pg_locks l ON l.pid = a.pid AND l.virtualxid = l.virtualtransaction
			WHERE datname = current_database() AND usesysid IS NOT NULL AND a.pid <> pg_backend_pid()
			  AND backend_xmin IS NOT NULL AND pg_backend_pid() <> ALL (pg_blocking_pids(a.pid))
			  AND (awaited IS NULL OR l.virtualxid = ANY (awaited));
			EXIT WHEN awaited IS NULL;
			IF clock_timestamp() < deadline THEN
				PERFORM pg_sleep(0.02);
			ELSIF is_writing THEN
				RAISE object_in_use USING
					MESSAGE = 'a long statement is writing, and could fail if the functions of pep440 1.1 were replaced',
					DETAIL = 'Still at work: process ' || processes || '.',
					HINT = 'Nothing was changed. Run this again when it has ended.';
			ELSE
				RAISE WARNING USING
					MESSAGE = 'a query or a cursor that is still open will fail if it is calling the functions of pep440 1.1',
					DETAIL = 'Still at work: process ' || processes || '.';
				EXIT;
			END IF;
		END LOOP;
	END;
END IF;

PERFORM set_config('search_path', callers_path, true);

END
$portable$;
