-- Reading a version.

-- A dump would write the characters of a literal here raw, escaped or not.
CREATE OR REPLACE FUNCTION _pep440_trim(written text) RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN btrim(written, ' ' || chr(9) || chr(10) || chr(11) || chr(12) || chr(13));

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

-- The normal form of text with no whitespace around it, or NULL.  Most
-- versions have it already, which one pattern shows.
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
