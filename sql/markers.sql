\pset null unknown
\set linux '{"python_full_version": "3.12.1", "sys_platform": "linux", "extras": ["A_b"]}'

SELECT m, pep440_marker_matches(m, :'linux')
FROM unnest(ARRAY[
	NULL,
	'python_version >= "3.8"',
	'"3.8" < python_full_version',
	'python_version in "2.7 3.1"',
	'sys.platform == "win32" or "inu" in sys_platform',
	'sys_platform > "a"',
	'"a.B" in extras',
	'extra == ""',
	-- A missing variable, and an undefined comparison.
	'os_name == "nt"',
	'sys_platform ~= "linux"',
	'os_name == "nt" and python_version < "3"',
	'os_name == "nt" or python_version > "3" and sys_platform == "linux"',
	'(os_name == "nt" or python_version > "3") and sys_platform == "win32"']) AS m;

-- Each extra is tried alone.
SELECT pep440_marker_matches('extra == "Dev.Tools"', '{}', '{docs, dev_tools}') AS one,
	   pep440_marker_matches('extra == "a" and extra == "b"', '{}', '{a, b}') AS two;

-- Without those, the environment's counts, and an array there is one set.
SELECT e, pep440_marker_matches('extra == "a"', e) AS equal,
	   pep440_marker_matches('extra != "b"', e) AS unequal,
	   pep440_marker_matches('extra == "a"', e, '{b}') AS overridden,
	   pep440_marker_matches('"a" in extras', e) AS in_extras
FROM unnest(ARRAY['{"extra": "A"}', '{"extra": ["a", "B"]}', '{"extra": []}', '{"extra": null}',
				  '{"extra": 1}', '{"extras": "a"}']::jsonb[]) AS e;

SELECT pep440_marker_matches(repeat('(', 100000) || 'extra == ""' || repeat(')', 100000), '{}')
	AS deep;

SELECT pep440_marker_matches('python_version >= 3.8', '{}');
SELECT pep440_marker_matches('extra == ""', '[]');
SELECT pep440_marker_matches('extra == ""', '{"python_version": 3.10}');
SELECT pep440_marker_matches('extra == ""', '{"extras": 1}');
SELECT pep440_marker_matches('extra == ""', '{}', '{NULL}');
SELECT pep440_marker_matches(repeat(' ', 262145), '{}');

-- What can hold, on any Python and on 3.12.
SELECT m, pep440_marker_possible(m) AS any,
	   pep440_marker_possible(m, '{"python_version": "3.12"}') AS "3.12"
FROM unnest(ARRAY[
	NULL,
	'python_full_version < "3.11.3"',
	'python_full_version < "3.12.1" and python_full_version != "3.12.0"',
	'python_version > "3.8" and python_version < "3.9"',
	'python_version < "3.8" and python_full_version >= "3.8.0rc1"',
	'python_version in "2.7 3.12" and python_version == "3.1"',
	'os_name == "nt" and (os.name == "posix" or "x" in os_name)',
	'os_name == "nt" and sys_platform == "linux"',
	'platform_release >= "20" and platform_release < "9"',
	'"a" in extras and "A" not in extras',
	'extra == "a"',
	-- These cannot be reasoned about.
	'sys_platform ~= "linux"',
	'"rc" in python_full_version and python_full_version == "3.12.0"']) AS m;

SELECT a, b, pep440_markers_overlap(a, b), pep440_markers_overlap(a, b, extras => '{x, y}') AS xy
FROM (VALUES ('python_version < "3.9"', 'python_full_version >= "3.9"'),
			 ('python_version <= "3.9"', 'python_full_version > "3.9"'),
			 ('extra == "x"', 'extra == "y"'),
			 (NULL, 'os_name < "a"'),
			 (NULL, NULL)) AS pairs (a, b);
SELECT pep440_marker_possible('extra == ""', NULL) AS no_environment,
	   pep440_markers_overlap(NULL, 'extra == ""', '{}', NULL) AS no_extras;
SELECT pep440_markers_overlap('extra == "a"', 'os_name ==');

SELECT m, pep440_marker_extras(m)
FROM unnest(ARRAY[NULL, 'extra == "" or "a" in extras or extra == os_name',
				  'extra == "B_c" or "a" != extra and extra == "b.C"',
				  'extra == "\x41" or extra == "\0" or extra == "\ud800"']) AS m;
SELECT pep440_marker_extras('extra == a');

-- Repairs of whole lines.
\pset null none
SELECT line, pep440_requirement_suggest(line)
FROM unnest(ARRAY['A [b] (>= 1)', 'pyarrow>=4.0.*; extra == ''pyarrow''', 'pytz (>dev)',
				  'a[b] (1.0)', 'a<=20.1.*', 'a>=1.0.*; bad', 'a>=1.0[b]']) AS line;
