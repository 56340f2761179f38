CREATE TEMP VIEW members AS
SELECT classid, objid, pg_describe_object(classid, objid, 0) AS object
FROM pg_depend
WHERE deptype = 'e'
  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'pep440');
CREATE TEMP VIEW functions AS
SELECT object, p.* FROM members JOIN pg_proc p ON p.oid = objid
WHERE classid = 'pg_proc'::regclass AND proname !~ '^pep440(multi)?range$';

-- Every object but the array types has a comment.
SELECT object FROM members
WHERE object !~ '^type .*\[\]$'
  AND NOT EXISTS (SELECT FROM pg_description WHERE (classoid, objoid) = (classid, objid));

-- The exceptions to immutable, parallel safe and strict.
SELECT object FROM functions WHERE provolatile <> 'i' OR proparallel <> 's'
ORDER BY object COLLATE "C";
SELECT DISTINCT proname FROM functions WHERE NOT proisstrict AND prokind = 'f' ORDER BY 1;

SELECT string_agg(proname, ' ' ORDER BY proname) AS leakproof
FROM functions WHERE proleakproof \g (format=unaligned)

SELECT opcname, amname, amvalidate(c.oid)
FROM pg_opclass c JOIN pg_am a ON a.oid = opcmethod
WHERE opcname LIKE 'pep440%' ORDER BY 1, 2;
