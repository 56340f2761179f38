-- Specifiers.  src/core/specifier/interval.h describes cuts.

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
CREATE OR REPLACE FUNCTION _pep440_specifier_is_valid(text) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 2 SET search_path FROM CURRENT AS $$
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
--
-- A generic plan makes this call for each row, and a custom plan once.  But the
-- generic plan expects one row of a project that may have a thousand.  So this
-- COST and the next two are those of fetching a few hundred scattered rows, which
-- is about what a call takes if they are cached.  At 100000, large projects of
-- PyPI still got the generic plan.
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
