-- Between them these pass through every pattern.  A copy of this file that was
-- changed on its way, and still parses, would otherwise store wrong keys.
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
