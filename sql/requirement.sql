\pset null '(null)'
SELECT r.*
FROM unnest(ARRAY[
	'requests', 'Foo.Bar [ socks , Security ] >= 2.8.1, == 2.8.*', 'foo[]',
	'jinja2 (>=2.6,<2.7,)', 'torch==2.1.0+cpu ; sys_platform == ''linux''',
	'a;(os.name=="nt"or"x" not in extra)', 'pip @ file:///builds/pip-1.3.1.zip',
	'a @ https://example.org/a;b.zip ; extra == "x"'
]) AS line, pep440_requirement(line) AS r;

SELECT pep440_requirement_try('a>=1.*') IS NULL AS refused,
	   (pep440_requirement_try('a>=1')).specifier;

SELECT pep440_requirement('');
SELECT pep440_requirement('a[b c]');
SELECT pep440_requirement('a[b,]');
SELECT pep440_requirement('a 1.0');
SELECT pep440_requirement('click (>=7.0<=8.0)');
SELECT pep440_requirement('pyarrow>=4.0.*');
SELECT pep440_requirement('a @');
SELECT pep440_requirement('a @ https://example.org/a.zip; extra == "x"');
SELECT pep440_requirement('a; python == "3"');
SELECT pep440_requirement('a; extra = "x"');
SELECT pep440_requirement('a; extra == "x');
SELECT pep440_requirement('a; (extra == "x"');

-- Nesting takes no stack.
SELECT length(marker) FROM pep440_requirement(
	'a;' || repeat('(', 131066) || 'extra=="x"' || repeat(')', 131066));

-- That line is as long as one may be.
SELECT pep440_requirement(repeat('a', 262145));
SELECT pep440_requirement_try(repeat('a', 262145)) IS NULL AS refused;

-- A row IS NOT NULL only if all its fields are.
SELECT pep440_requirement_try('a') IS NOT NULL AS whole_row,
	   (pep440_requirement_try('a')).name IS NOT NULL AS valid;

SELECT name, pep440_normalize_name(name)
FROM unnest(ARRAY['Django', 'zope.interface', 'FrIeNdLy-._.-bArD']) AS name;
