CREATE TEMP TABLE examples AS
SELECT unnest('{7, 4.2.7rc1, 1.0.0.post2, 3.0.dev5,
	2!1.20.300.4b5.post6.dev7+Build-08}'::pep440[]) AS v;

SELECT v, pep440_epoch(v) AS epoch, pep440_major(v) AS major,
	   pep440_minor(v) AS minor, pep440_micro(v) AS micro,
	   pep440_release(v) AS release
FROM examples;

SELECT v, pep440_pre_phase(v) AS phase, pep440_pre(v) AS pre,
	   pep440_post(v) AS post, pep440_dev(v) AS dev, pep440_local(v) AS local
FROM examples;

SELECT v, pep440_is_prerelease(v) AS pre, pep440_is_postrelease(v) AS post,
	   pep440_is_devrelease(v) AS dev
FROM examples;

SELECT pep440_public(v) AS public, pep440_base(v) AS base,
	   pep440_trim(v) AS trim, pep440_series(v, 2) AS series
FROM examples;

-- Numbers have no limit of their own.
SELECT pep440_minor(('1.' || repeat('9', 80))::pep440) + 1 = 1e80 AS exact;

SELECT pep440_series('1.0.5', 2), pep440_series('1', 4),
	   length(pep440_series('1', 512)::text);
SELECT pep440_series('1', 0);
SELECT pep440_series('1', 513);
SELECT pep440_series('1', 2147483647);

SELECT pep440_from_parts(ARRAY[1, 4, 0]),
	   pep440_from_parts('{2.00}', pre_phase => 'Alpha', pre => 1, local => 'X-1'),
	   pep440_from_parts(NULL, epoch => 1);
SELECT bool_and(v::text = pep440_from_parts(
		   pep440_release(v), pep440_epoch(v), pep440_pre_phase(v), pep440_pre(v),
		   pep440_post(v), pep440_dev(v), pep440_local(v))::text) AS round_trip
FROM examples;

-- The phases of sys.version_info.
SELECT phase, serial, pep440_from_parts('{3,13,0}', pre_phase => phase, pre => serial)
FROM (VALUES ('alpha', 1), ('beta', 2), ('candidate', 3), ('final', 0.0)) AS t (phase, serial);
SELECT pep440_from_parts('{3,13,0}', pre_phase => 'final', pre => 1);
SELECT pep440_from_parts('{3,13,0}', pre_phase => 'candidates', pre => 1);

-- A part cannot pass itself off as another.
SELECT pep440_from_parts('{1.5}');
SELECT pep440_from_parts('{}');
SELECT pep440_from_parts('{1,NULL}');
SELECT pep440_from_parts('{1}', post => -1);
SELECT pep440_from_parts('{1}', dev => 'NaN');
SELECT pep440_from_parts('{1}', pre => 1);
SELECT pep440_from_parts('{1}', pre_phase => 'a1.post', pre => 1);
SELECT pep440_from_parts('{1}', local => 'a b');
SELECT pep440_from_parts('{1}', local => '');
SELECT pep440_from_parts('{1e2000}');
