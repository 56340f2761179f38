-- pep440, the portable edition: PEP 440 order and matching for text columns, in
-- SQL and PL/pgSQL alone.  Its results are the extension's, byte for byte.
--
-- This file is one statement, so any client can run it, and it loads whole or
-- not at all.  It creates its functions in the first schema of search_path.
-- Run it again to update them, or after renaming that schema: indexes and
-- generated columns stay.
--
-- Functions whose names start with "_" are not for users.  They expect the
-- search_path and the "C" collation that the others set up.  None catches an
-- exception, which a parallel query would not allow.

DO $portable$
DECLARE
	callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
	taken pg_catalog.text;
BEGIN

IF home IS NULL THEN
	RAISE invalid_schema_name USING MESSAGE = 'no schema has been selected to create in';
END IF;
PERFORM pg_catalog.set_config('search_path', pg_catalog.textcat(home, ', pg_temp'), true);

-- Replace nothing but an earlier load.
IF to_regprocedure('_pep440_edition()') IS NULL THEN
	SELECT string_agg(signature, ', ') INTO taken
	FROM unnest(ARRAY['pep440_sort_key(text)', 'pep440_is_valid(text)',
					  'pep440_normalize(text)', 'pep440_normalize_name(text)',
					  'pep440_key_is_prerelease(bytea)', 'pep440_key_matches(bytea, text)',
					  'pep440_specifier_is_valid(text)']) AS signature
	WHERE to_regprocedure(home || '.' || signature) IS NOT NULL;
	IF taken IS NOT NULL THEN
		RAISE duplicate_function USING
			MESSAGE = 'schema ' || home || ' already has ' || taken,
			HINT = 'With the extension, this edition is not needed. Otherwise rename those, or use another schema.';
	END IF;
ELSIF _pep440_edition() > ARRAY[1, 1] THEN
	RAISE object_not_in_prerequisite_state USING
		MESSAGE = 'schema ' || home || ' has a later edition of pep440';
END IF;

CREATE OR REPLACE FUNCTION _pep440_edition() RETURNS integer[]
LANGUAGE sql STABLE PARALLEL SAFE
RETURN ARRAY[1, 1];


---- Reading a version

CREATE OR REPLACE FUNCTION _pep440_trim(written text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN btrim(written, E' \t\n\x0B\f\r');

CREATE OR REPLACE FUNCTION _pep440_is_number(word text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ltrim(word, '0123456789') = '';

-- Without leading zeros.  A missing number is 0.
CREATE OR REPLACE FUNCTION _pep440_plain(digits text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN ltrim(digits, '0') = '' THEN '0' ELSE ltrim(digits, '0') END;

-- The same for each number among dotted segments.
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

-- A pre-, post- or dev release's number, after its normal spelling.
CREATE OR REPLACE FUNCTION _pep440_suffix(spelling text, written text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN coalesce(spelling || _pep440_plain(ltrim(written, '._-abcdehiloprstvw')), '');

-- The longest version that the text starts with, and whether that is all of it.
CREATE OR REPLACE FUNCTION _pep440_scan(
	written text, OUT normal text, OUT is_whole boolean, OUT is_too_long boolean)
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	-- Past this, the version is too long whatever follows.
	rest text := lower(left(written, 1040));
	head text := substring(rest, '^v?(?:[0-9]+!)?[0-9]+(?:[.][0-9]+)*');
	pre text;
	post text;
	dev text;
	label text;
BEGIN
	rest := substr(rest, length(head) + 1);
	pre := substring(rest, '^[._-]?(?:alpha|a|beta|b|rc|c|preview|pre)[._-]?[0-9]*');
	rest := substr(rest, coalesce(length(pre), 0) + 1);
	post := substring(rest, '^(?:-[0-9]+|[._-]?(?:post|rev|r)[._-]?[0-9]*)');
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

-- The normal form of text with no whitespace around it, or NULL.  Most
-- versions have it already, which one pattern shows.
CREATE OR REPLACE FUNCTION _pep440_normal(written text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
	scanned record;
BEGIN
	IF octet_length(written) <= 1024 AND written ~ replace(
		'^N(?:[.]N)*(?:(?:a|b|rc)N)?(?:[.]postN)?(?:[.]devN)?$', 'N', '(?:0|[1-9][0-9]*)')
	THEN
		RETURN written;
	END IF;
	scanned := _pep440_scan(written);
	RETURN CASE WHEN scanned.is_whole AND NOT scanned.is_too_long THEN scanned.normal END;
END $$;

CREATE OR REPLACE FUNCTION pep440_normalize(text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
BEGIN
	RETURN CASE WHEN octet_length($1) <= 1024 THEN _pep440_normal(_pep440_trim($1 COLLATE "C")) END;
END $$;

CREATE OR REPLACE FUNCTION pep440_is_valid(text) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
BEGIN
	RETURN pep440_normalize($1) IS NOT NULL;
END $$;

CREATE OR REPLACE FUNCTION pep440_normalize_name(text) RETURNS text
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN regexp_replace(lower($1 COLLATE "C"), '[._-]+', '-', 'g');


---- Keys.  src/core/version/key.h and number.h describe these bytes.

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
-- With a COST over 10, a match on this expression would not reach an index.
EXECUTE 'CREATE OR REPLACE FUNCTION pep440_sort_key(text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 9 AS ' || quote_literal(replace($$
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

-- Only the first byte and the tags of pre-releases are below 05.  With all the
-- others trimmed, a final release is 01 alone and an invalid version is less.
-- Once inlined, this evaluates its argument once.
CREATE OR REPLACE FUNCTION pep440_key_is_prerelease(key bytea) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN nullif(sign(byteacmp(rtrim(key, decode(
		'08202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e'
		'3f404142434445464748494a4b4c4d4e4f505152535455565758595a5b5c5d5e'
		'5f606162636465666768696a6b6c6d6e6f707172737475767778797a7b7c7d7e'
		'7f808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e'
		'9fa0a1a2a3a4a5a6a7a8a9aaabacadaeafb0b1b2b3b4b5b6b7b8b9babbbcbdbe'
		'bfc0c1c2c3c4c5c6c7c8c9cacbcccdcecfd0d1d2d3d4d5d6d7d8d9dadbdcddde'
		'dfe0e1e2e3e4e5e6e7e8e9eaebecedeeeff0f1f2f3f4f5f6f7f8f9fafbfcfdfe'
		'ff050607090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f', 'hex')),
	E'\\x01')), -1) > 0;


---- Specifiers.  src/core/specifier/interval.h describes cuts.

CREATE OR REPLACE FUNCTION _pep440_operator(clause text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN left(clause, 3) = '===' THEN '==='
			WHEN left(clause, 2) IN ('>=', '<=', '==', '!=', '~=') THEN left(clause, 2)
			WHEN left(clause, 1) IN ('>', '<') THEN left(clause, 1) END;

-- The normal form of an operand, or NULL if the operator does not take it.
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

-- The clauses in normal form.  Else the first fault: "syntax", or what is too long.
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

-- Its COST leaves room for a CASE around it, as an argument of a match.
CREATE OR REPLACE FUNCTION pep440_specifier_is_valid(text) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 5 SET search_path FROM CURRENT AS $$
BEGIN
	RETURN (_pep440_read($1 COLLATE "C")).fault IS NULL;
END $$;

-- The key is an argument so that a NULL one gives NULL, as in the extension.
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

-- A normal form with one added to its last number.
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

-- >V leaves out V's local variants, and any post-releases that V can have.
CREATE OR REPLACE FUNCTION _pep440_greater(normal text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN _pep440_suffixes(normal) = '' THEN _pep440_encode(normal, E'\\x1308')
			WHEN normal ~ 'dev|post' THEN _pep440_after_locals(normal)
			ELSE _pep440_encode(_pep440_next(normal) || '.dev0') END;

-- <V leaves out V's pre-releases, unless V is one itself.
CREATE OR REPLACE FUNCTION _pep440_less(normal text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN _pep440_encode(CASE WHEN normal ~ 'a|b|rc|dev' THEN normal ELSE normal || '.dev0' END);

CREATE OR REPLACE FUNCTION _pep440_after_series(release text) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN _pep440_encode(_pep440_next(release) || '.dev0');

-- The interval that a clause admits, or for != the one that it excludes.  An
-- open end is NULL.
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

-- The cuts of an interval, less the holes in it.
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

-- Ascending keys at which membership starts, ends, starts and so on.  For an
-- invalid specifier they admit every key, so that a row reaches the error.
CREATE OR REPLACE FUNCTION _pep440_cuts(written text) RETURNS bytea[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
DECLARE
	parsed record := _pep440_read(written COLLATE "C");
	clause text COLLATE "C";
	op text COLLATE "C";
	spelling text COLLATE "C";
	span record;
	low bytea := _pep440_encode('0.dev0');
	high bytea := E'\\x01ff08';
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

		-- No version has two spellings, though ===1 and ===1.0 have one key.
		IF op = '===' THEN
			IF spelling <> clause THEN
				RETURN '{}';
			END IF;
			spelling := clause;
		END IF;
	END LOOP;
	RETURN _pep440_punch(low, high, starts, ends);
END $$;

-- Both are empty if nothing matches.
CREATE OR REPLACE FUNCTION _pep440_low(written text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
BEGIN
	RETURN coalesce((_pep440_cuts(written))[1], '');
END $$;

CREATE OR REPLACE FUNCTION _pep440_high(written text) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
DECLARE
	cuts bytea[] := _pep440_cuts(written);
BEGIN
	RETURN coalesce(cuts[cardinality(cuts)], '');
END $$;

-- The planner inlines this, which it would not if it were STRICT, and gives the
-- two comparisons to an index.  With a literal specifier it works out all else.
CREATE OR REPLACE FUNCTION pep440_key_matches(key bytea, specifier text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN NOT pep440_specifier_is_valid(specifier) THEN _pep440_refuse(key, specifier)
			WHEN strpos(specifier COLLATE "C", '!=') = 0 THEN true
			ELSE (mod(width_bucket(key, _pep440_cuts(specifier)), 2) <> 0) END
	AND key >= _pep440_low(specifier) AND key < _pep440_high(specifier);


---- Comments

COMMENT ON FUNCTION pep440_sort_key(text)
	IS 'sort key for any text: invalid versions first, then valid ones';
COMMENT ON FUNCTION pep440_is_valid(text) IS 'is the text a valid version?';
COMMENT ON FUNCTION pep440_normalize(text)
	IS 'the normal form of a version, or NULL if it is not valid';
COMMENT ON FUNCTION pep440_normalize_name(text) IS 'the PEP 503 form of a project name';
COMMENT ON FUNCTION pep440_key_is_prerelease(bytea)
	IS 'is it the sort key of a pre-release? NULL for an invalid version';
COMMENT ON FUNCTION pep440_key_matches(bytea, text)
	IS 'does the specifier admit the version of this sort key?';
COMMENT ON FUNCTION pep440_specifier_is_valid(text) IS 'is the text a valid specifier?';

-- The internal functions are those that this statement wrote.
FOR taken IN
	SELECT oid::regprocedure FROM pg_proc
	WHERE starts_with(proname::text, '_pep440_')
	  AND xmin = (SELECT xmin FROM pg_proc WHERE oid = '_pep440_edition()'::regprocedure::oid)
	  AND pronamespace = home::regnamespace::oid
LOOP
	EXECUTE 'COMMENT ON FUNCTION ' || taken || ' IS ''internal to the portable edition of pep440''';
END LOOP;

PERFORM set_config('search_path', callers_path, true);

END
$portable$;
