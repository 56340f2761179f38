"""The extension's catalog, with no OID in it."""

QUERY = """
WITH members AS (
    SELECT classid, objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
    WHERE deptype = 'e' AND extname = 'pep440'
    UNION ALL
    SELECT a.tableoid, a.oid FROM pg_amproc a JOIN pg_opfamily f ON f.oid = amprocfamily
    WHERE opfname ~ 'pep440'
    UNION ALL
    SELECT a.tableoid, a.oid FROM pg_amop a JOIN pg_opfamily f ON f.oid = amopfamily
    WHERE opfname ~ 'pep440')
SELECT pg_describe_object(classid, objid, 0), obj_description(objid, classid::regclass::text),
       ARRAY(SELECT deptype::text || pg_describe_object(refclassid, refobjid, 0) FROM pg_depend d
             WHERE (d.classid, d.objid) = (m.classid, m.objid) ORDER BY 1),
       (SELECT (proowner, proacl, procost, prorows, provolatile, proparallel, proargnames,
                CASE prokind WHEN 'f' THEN pg_get_functiondef(oid) END)::text
        FROM pg_proc p WHERE (p.tableoid, p.oid) = (classid, objid)),
       (SELECT to_jsonb(a) || jsonb_build_object('aggtranstype', aggtranstype::regtype,
                                                 'aggsortop', aggsortop::regoperator)
        FROM pg_aggregate a WHERE classid = 'pg_proc'::regclass AND aggfnoid = objid),
       (SELECT (oprcanmerge, oprcanhash, oprcom::regoperator, oprnegate::regoperator,
                oprcode, oprrest, oprjoin)::text
        FROM pg_operator o WHERE (o.tableoid, o.oid) = (classid, objid)),
       (SELECT (typlen, typalign, typstorage, typcategory, typanalyze, typacl)::text
        FROM pg_type t WHERE (t.tableoid, t.oid) = (classid, objid)),
       (SELECT (castcontext, castmethod)::text
        FROM pg_cast c WHERE (c.tableoid, c.oid) = (classid, objid)),
       (SELECT (opcdefault, opckeytype::regtype)::text
        FROM pg_opclass c WHERE (c.tableoid, c.oid) = (classid, objid))
FROM members m ORDER BY 1"""


def of(db):
    return db.rows(QUERY)
