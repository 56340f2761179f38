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

-- Repairs of whole lines.
\pset null none
SELECT line, pep440_requirement_suggest(line)
FROM unnest(ARRAY['A [b] (>= 1)', 'pyarrow>=4.0.*; extra == ''pyarrow''', 'pytz (>dev)',
				  'a[b] (1.0)', 'a<=20.1.*', 'a>=1.0.*; bad', 'a>=1.0[b]']) AS line;
