\pset null '(null)'
SELECT text, pep440_translate(text, 'semver')
FROM unnest(ARRAY[
	'1.2.3', '1.0.0-alpha', '1.0.0-beta.11', '1.0.0-rc1+build.5', '1.0.0-alpha.beta',
	'1.0.0-dev.4', '1.0.0-1', '1.0.0-post1', '1.0.0-x.7.z.92', '1.0.0--',
	'1.2', 'v1.2.3', '01.2.3', '1.0.0-01', '1.0.0-a..b', '1.0.0+'
]) AS text;

SELECT text, pep440_translate(text, 'olson')
FROM unnest(ARRAY['2004d', '2013b', '2009z', '2009za', '2004', '2004D', '04d']) AS text;

SELECT text, pep440_translate(text, 'git')
FROM unnest(ARRAY[
	'v1.0-83-g89149e7', '2.0rc1-2-g89149e7-dirty', '1.0.post1-3-g89149e7',
	'1.0.dev1-3-g89149e7', '1.0-0-g89149e7', 'v1.0', 'v1.0-dirty',
	'9374c63', 'main-3-g89149e7', '1.0-g89149e7'
]) AS text;

SELECT pep440_translate('1.0', 'calver');

SELECT text, pep440_specifier_translate(text, 'poetry')
FROM unnest(ARRAY[
	'^1.2', '^0.2.3', '^0.0.3', '^0.0', '^1!2rc1', '~1.2.3', '~1', '~=1.4', '~=1',
	'1.2.*', '*', '1.2', '= 1.2', '>= 1.2 < 1.5', '^1.2, !=1.3.*', '>=3.6.*',
	'^1 || ^2', '', '===1', '^1+cpu', '>=1<2'
]) AS text;
SELECT pep440_specifier_translate('^1', 'npm');

SELECT v, pep440_to_debian(v), pep440_to_rpm(v)
FROM unnest('{1.0.dev1, 1.0a1.dev1, 1.0a1, 1.0a1.post1, 1, 1.0.0, 1.0+zed.1,
	1.0.post1.dev1, 1.0.post1, 1.0.1, 2147483647!1}'::pep440[]) AS v;
SELECT pep440_to_debian('2147483648!1');
SELECT pep440_to_rpm('4294967295!1');
SELECT pep440_to_rpm('4294967296!1');
