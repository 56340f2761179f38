-- Keys.  src/core/version/key.h and number.h describe these bytes.

CREATE OR REPLACE FUNCTION _pep440_byte(value integer) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN set_byte(E'\\x00', 0, value);

CREATE OR REPLACE FUNCTION _pep440_small_number(value integer) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN value < 160 THEN _pep440_byte(32 + value)
			ELSE _pep440_byte(192 + value / 200) || _pep440_byte(32 + mod(value, 200)) END;

-- Five digits or more: the count of pairs, then a byte for each pair.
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

-- The code of a number without leading zeros.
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

-- What follows the release in a normal form.
CREATE OR REPLACE FUNCTION _pep440_suffixes(normal text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ltrim(normal, '.0123456789!');

-- Its epoch and release.
CREATE OR REPLACE FUNCTION _pep440_release(normal text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN rtrim(left(normal, octet_length(normal) - octet_length(_pep440_suffixes(normal))), '.');

-- The key of a normal form, with "ending" after its last part.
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

	-- The tags of dev, a, b and rc are 1 to 4, and that of post is 18.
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

-- The key of 0.dev0, the least version, and one above every version.
CREATE OR REPLACE FUNCTION _pep440_bottom() RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN E'\\x0120012008'::bytea;

CREATE OR REPLACE FUNCTION _pep440_top() RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN E'\\x01ff08'::bytea;

-- One part of an invalid version, as old setuptools compared it: numbers as
-- text padded to eight digits, and words below them.
CREATE OR REPLACE FUNCTION _pep440_legacy_part(word text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
	IF NOT _pep440_is_number(word) THEN
		word := CASE WHEN word IN ('pre', 'preview', 'rc') THEN 'c'
					 WHEN word = 'dev' THEN '@' WHEN word = '-' THEN 'final-' ELSE word END;
		-- To SQL_ASCII nothing is converted, so these are the bytes as stored.
		RETURN E'\\x01'::bytea || convert_to(word, 'SQL_ASCII') || E'\\x00'::bytea;
	END IF;
	RETURN _pep440_number(_pep440_plain(left(word, 8)))
		|| CASE WHEN length(word) <= 8 THEN ''
				ELSE E'\\xfe'::bytea || decode(substr(word, 9), 'escape') || E'\\x00'::bytea END;
END $$;

-- A word drops the zeros before it, and one below "final" first drops dashes.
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

-- Three in four versions are two or three small numbers.  Setting search_path
-- would nearly double their cost, so this names the schema of all that it uses.
-- A match reaches an index only if its key costs at most 10, so this COST leaves
-- room for six operators in the argument.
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
