-- Clauses print in the order written, with versions in normal form.
SELECT spelling, spelling::pep440_specifier AS normal
FROM unnest(ARRAY[
	'', ' , ', '~= 0.9, >= 1.0, != 1.3.4.*, < 2.0', '<2,>=1,<2', ',==V01.0.*,',
	'>1.0-ALPHA', '==1.0+Local_1', '=== FooBar', '===1.0A1', '==='
]) AS spelling;

SELECT spelling, pep440_specifier_try(spelling) IS NULL AS refused
FROM unnest(ARRAY['1.0', '=1.0', '~=1', '~=1.0.*', '>=1.*', '>=1+a', '==1a1.*',
				  '==1+a.*', '==*', '>=1 <2', '===a b', '===a;']) AS spelling;

SELECT * FROM pep440_clauses('>=1.0c1, !=1.5.*, ===Foo');
SELECT * FROM pep440_clauses('');

-- Equal when the sets of clauses are, which is more than admitting the same.
SELECT a, b, a = b AS equal,
	   pep440_specifier_hash(a) = pep440_specifier_hash(b) AS same_hash,
	   pep440_specifier_cmp(a, b) = -pep440_specifier_cmp(b, a) AS ordered
FROM (VALUES ('>=1.0,<2'::pep440_specifier, '<2.0,>=1'::pep440_specifier),
			 ('>=1,>=1.0', '>=1'), ('~=1.4', '~=1.4.0'), ('==1.*', '==1.0.*'),
			 ('==1.*', '==1'), ('===a', '===A'), ('>=1,>=2', '>=2')) AS t (a, b);

CREATE TEMP TABLE keyed (specifier pep440_specifier PRIMARY KEY);
INSERT INTO keyed VALUES ('>=1.0,<2'::text), ('~=1.4'::varchar);
INSERT INTO keyed VALUES ('<2.0,>=1');

-- The largest specifier is stored out of line, and still works.
CREATE TEMP TABLE large (spelling text, specifier pep440_specifier);
INSERT INTO large
SELECT s, s FROM (SELECT string_agg('!=' || n, ',' ORDER BY n) || '0' AS s
				  FROM generate_series(10001, 12048) AS n) AS t;
CREATE INDEX ON large USING hash (specifier);
SELECT length(spelling), specifier::text = spelling AS same,
	   specifier = spelling::pep440_specifier AS equal,
	   specifier @> '11000' AS excluded, specifier @> '11000.1' AS admitted
FROM large;
