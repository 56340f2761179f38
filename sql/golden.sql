-- These bytes are in users' tables, indexes and partitions, or on the wire.
-- A difference here breaks stored data: do not accept one.  The hashes are
-- those of a little-endian machine.
BEGIN;
CREATE CAST (pep440 AS bytea) WITHOUT FUNCTION;
CREATE CAST (pep440_specifier AS bytea) WITHOUT FUNCTION;
\pset format unaligned
\pset fieldsep ' '

SELECT v, v::bytea AS stored, pep440_hash(v), pep440_hash_extended(v, 1)
FROM unnest('{0, 1, 1.0.0, 1.0.0.0.0.0.0.0.0.0, 1.0.1, 1.0.dev3, 1a1, 1b1, 1.0rc1,
	1.0.post2, 1.0+ab.5, 1!0.5, 159.160, 2024.12, 9999.10000, 20240131,
	99999999999999999999999999, 100000000000000000000000000}'::pep440[]) AS v;

SELECT s, s::bytea AS stored, pep440_specifier_hash(s), pep440_specifier_hash_extended(s, 1)
FROM unnest(ARRAY['', '>=1.4,<2', '~=1.4.0', '!=1.*', '>1', '<=1a1', '==1+a', '===1.0',
				  '===Foo']::pep440_specifier[]) AS s;

SELECT pep440_send('V1.0-RC1'), pep440_specifier_send('>= 1, < 2');

SELECT text, pep440_sort_key(text) AS sort_key,
	   pep440_legacy_key(text, 'strict') AS strict,
	   pep440_legacy_key(text, 'loose') AS loose,
	   pep440_legacy_key(text, 'setuptools') AS setuptools,
	   pep440_legacy_key(text, 'pep386') AS pep386
FROM unnest(ARRAY['1.0', '1.2b3', '1.0rc1.post2.dev3', '1.0-x', '123456789']) AS text;

CREATE TABLE parted (version pep440) PARTITION BY HASH (version);
CREATE TABLE part0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE part1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO parted SELECT unnest('{1, 1.0, 1.1, 1.2, 2, 2.0.0, 2rc1, 3}'::pep440[]);
SELECT tableoid::regclass, string_agg(version::text, ',') FROM parted GROUP BY 1 ORDER BY 1;

-- The order of pep440_latest_ops.
SELECT string_agg(v::text, ' ' ORDER BY v USING ~<~) AS latest_last
FROM unnest('{0, 0.dev0, 1.0.dev3, 1a1, 1a1.dev1, 1a1.post1, 1b1, 1.0rc1, 1.0rc1+x, 1.0,
	1.0+a1, 1.0+dev, 1.0.post2.dev1, 1.0.post2, 1.0.1, 2024.12rc1, 2024.12, 1!0.5a1,
	1!0.5}'::pep440[]) AS v;
ROLLBACK;
