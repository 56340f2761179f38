CREATE FUNCTION pg_temp.refusal(input text, type regtype,
	OUT state text, OUT detail text, OUT hint text)
LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE format('SELECT %L::%s', input, type);
EXCEPTION WHEN OTHERS THEN
	GET STACKED DIAGNOSTICS state = RETURNED_SQLSTATE,
		detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
END $$;

SELECT '2.0.0-final'::pep440;
SELECT '>=3.6.*'::pep440_specifier;

\pset format unaligned
\pset fieldsep ' | '
SELECT input, r.*
FROM unnest(ARRAY['', 'trunk', 'version', '1.0.', '1.0-build5', '1.0 beta', '1.0+a..b',
				  '2004d', '>=1.0']) AS input,
	 pg_temp.refusal(input, 'pep440') AS r;

SELECT input, r.*
FROM unnest(ARRAY['2.18', '=>1.0', '>=', '>=3.7<3.9', '~=4', '>=1.0+cu112',
				  '==1.0.post1.*', '>=1.0-final', '===a b']) AS input,
	 pg_temp.refusal(input, 'pep440_specifier') AS r;

-- One type's text in the other's place, and Poetry's.
SELECT '1.4'::pep440 = '1.*';
SELECT '1.4'::pep440 ~= '>=1.2';
SELECT '1.4'::pep440 <@ '^1.2';
SELECT '1.4'::pep440 <@ '1.2';
SELECT input, hint
FROM unnest(ARRAY['>= 1.2, <2', '==1.2', '~=1.2', '===it''s', '=>1.2', '1.2.x', '^1.2',
				  '~1.2', ' ', ',', '*', '1.0~rc1', '1.0^git1']) AS input,
	 pg_temp.refusal(input, 'pep440');
SELECT input, hint
FROM unnest(ARRAY['~1.2', '^0.2.3', '^ v1', '>=1.3 ^1.2', '"^1.2"', '^1.2 || ^2.0', '^1.0+cpu',
				  '1.*', '~>1.2', '!=~5.0', '>=1.0~rc1', '^', '~x']) AS input,
	 pg_temp.refusal(input, 'pep440_specifier');

-- No condition is offered with half of a specifier in it.
SELECT hint FROM pg_temp.refusal(repeat('!=1.0,', 40), 'pep440');

-- What cannot be seen is named, and left out of the suggestion.
SELECT r.*
FROM unnest(ARRAY[E'1.0\u00A0', E'\uFEFF1.0', '"1.0"', E'\u201C1.0\u201D', E'1.\u200B0',
				  E'1.0\u2013rc1', E'1.0\x01', E'1.\u0663']) AS input,
	 pg_temp.refusal(input, 'pep440') AS r;
SELECT r.*
FROM unnest(ARRAY[E'>=\u00A01.0', E'\uFEFF>=1.0', '''>=1.0''', E'===1.0\u00A0']) AS input,
	 pg_temp.refusal(input, 'pep440_specifier') AS r;

-- The limits hold as given, and in normal form.
SELECT length(input), type, r.state
FROM (VALUES (repeat('1', 1024), 'pep440'::regtype),
			 (repeat('1', 1025), 'pep440'),
			 (repeat(' ', 1024) || '1', 'pep440'),
			 (repeat('1', 1022) || 'a', 'pep440'),
			 (repeat('1', 1023) || 'a', 'pep440'),
			 ('>=' || repeat('1', 1024), 'pep440_specifier'),
			 ('>=' || repeat('1', 1025), 'pep440_specifier'),
			 ('===' || repeat('x', 16381), 'pep440_specifier'),
			 ('===' || repeat('x', 16382), 'pep440_specifier'),
			 (repeat('>1a,', 4000), 'pep440_specifier')) AS t (input, type),
	 pg_temp.refusal(input, type) AS r;

-- Long input is not repeated whole.
SELECT repeat('1', 10000000)::pep440;
SELECT repeat('1', 10000000)::pep440_specifier;
SELECT repeat('x', 1000)::pep440;
SELECT pep440_try(big), pep440_is_valid(big), pep440_is_canonical(big),
	   pep440_specifier_try(big), pep440_suggest(big), pep440_specifier_suggest(big),
	   pep440_translate(big, 'git'), pep440_legacy_key(big, 'loose'),
	   pep440_text_matches(big, '>1')
FROM repeat('1', 20000) AS big;
SELECT pep440_sort_key(repeat('x', 1025));

-- An argument that is of no use, but is not bad text.
SELECT pep440_to_debian('2147483648!1');
\echo :LAST_ERROR_SQLSTATE
