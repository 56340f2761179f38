CREATE TEMP VIEW candidates AS
SELECT * FROM unnest('{1.dev0, 1.0a1, 1.0a1.post1, 1.0a2, 1.0, 1.0.0, 1.0+x,
	1.0.post1, 1.0.1, 1.5, 2.0rc1, 2.0, 1!1.0}'::pep440[]) WITH ORDINALITY AS t (v, n);

SELECT s, (SELECT string_agg(v::text, ' ' ORDER BY n)
		   FROM candidates WHERE v <@ s) AS admits
FROM unnest(ARRAY[
	'==1.0', '==1.0+x', '==1.0.*', '!=1.*', '~=1.0', '~=1.0.0', '~=1.0a2',
	'<1.0', '<1.0a2', '<1.0.post1', '<=1.0', '>1.0', '>1.0a1,<1.5', '>=1.5,<2',
	'>=1,!=1.0,!=1.5,<=2', '===1.0', '===1.0A1', '===01.0', '===foo', '>2,<1'
]::pep440_specifier[]) AS s;

SELECT bool_and(v <@ '') AS empty_admits_all FROM candidates;

-- The four forms agree, also when the right side of ~= changes from row to row.
SELECT count(*) FILTER (WHERE a.v ~= b.v) AS matches,
	   bool_and((a.v ~= b.v) = (a.v <@ s) AND (a.v <@ s) = (s @> a.v) AND
				(s @> a.v) = pep440_matches(a.v, s)) AS agree
FROM candidates a, unnest('{1.0, 1.0.0, 1.0a2, 1!1.0}'::pep440[]) AS b (v),
	 pep440_specifier_try('~=' || b.v) AS s;

-- PL/pgSQL reuses an expression while its variables change.
CREATE FUNCTION pg_temp.compatible(a pep440, b pep440) RETURNS boolean
	LANGUAGE plpgsql AS 'BEGIN RETURN a ~= b; END';
SELECT b, pg_temp.compatible('1.5', b)
FROM unnest('{1.4, 1.4.0, 1.4, 1.6}'::pep440[]) AS b;

SELECT '1.0'::pep440 ~= '1';
SELECT '1.0'::pep440 ~= '1.0+x';

-- A literal beside a specifier is read as a version.
SELECT '>=3.9'::pep440_specifier @> '3.12' AS installs;

-- Text is matched as written by ===, and need not be a version.
SELECT t, s, pep440_text_matches(t, s::pep440_specifier)
FROM (VALUES ('foobar', '===FooBar'), ('foobar', ''), ('foobar', '!=1'),
			 ('v1.0', '==1'), ('v1.0', '===1.0'), ('v1.0', '===v1.0,<2'),
			 ('v1.0', '===v1.0,>2')) AS examples (t, s);
