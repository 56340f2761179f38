-- Bounds that leave room for no version, and some that only seem to.
SELECT s, pep440_is_satisfiable(s)
FROM unnest(ARRAY[
	'', '<0', '<0.dev1', '>1.0a1,<1.0a2.dev0', '>1.0.dev1,<1.0.dev2',
	'>1.0,<1.0.0.1', '>=1.0,<=1.0,!=1.0', '==1.0,!=1.0+x', '==1.*,!=1.0.*',
	'===1.0,===1.0.0', '===1.0a1,===1.0A1', '===1.0,!=1', '===foobar'
]::pep440_specifier[]) AS s;

SELECT a, b, a && b AS overlap, a <<= b AS subset, a >>= b AS superset
FROM (VALUES ('~=1.4'::pep440_specifier, '>=1,<2'::pep440_specifier),
			 ('~=1.4', '>=1.4,==1.*'), ('<2', '>=2'), ('<2', '>=2.dev0'),
			 ('<=2', '>=2'), ('', '>=0.dev0'), ('!=1.*', '!=1.5'), ('<0', '>1'),
			 ('===1.0', '==1'), ('===1.0', '===1.0.0'), ('===1+x', '==1+x'))
	 AS t (a, b);

SELECT '>=1,<3'::pep440_specifier & '!=2,>=1.0' AS both,
	   ''::pep440_specifier & '~=1.4' AS with_empty;

-- No clause is repeated, whichever side had it twice.
SELECT '>=1,>=1'::pep440_specifier & '>=1' AS held,
	   '>=1,<2,>=1.0'::pep440_specifier & '' AS with_empty,
	   ''::pep440_specifier & '<2,<2.0' AS on_the_right,
	   pep440_intersection('>=1,>=1') AS one_row;

-- Each half is within the limit, and the whole is not.
SELECT ('===' || repeat('a', 9000))::pep440_specifier &
	   ('===' || repeat('b', 9000))::pep440_specifier;

-- A pin is named by an exact clause, and admitted by all of them.
SELECT s, pep440_pin(s)
FROM unnest(ARRAY[
	'==1.0', '>=1,==1.0.0', '===1.0RC1', '==1.0,==1.0+cpu', '==1,===1.0', '==1.0,!=1.0+cpu',
	'', '==1.*', '>=1,<=1', '==1.0,>1', '==1,==2', '===v1.0', '===foobar'
]::pep440_specifier[]) AS s;

SELECT s, pep440_simplify(s)
FROM unnest(ARRAY[
	'', '>=1,<3,>=1.5,!=0.9,<4,!=2.1', '>=1.0,>=1', '>=1.4,<2,~=1.4', '>=1,<=1,==1',
	'!=1.5,!=1.5.*,!=1.5.2', '>=1,!=1.*,!=2.*,>=2', '==1,===1.0,===1.0',
	'>=1a1,>=1b1,>=2', '>=1a1,>=2,<3rc1', '>=0.dev0', '>3,!=5,<2,<9', '===1,===1.0,<2'
]::pep440_specifier[]) AS s;
