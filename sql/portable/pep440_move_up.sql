-- From the portable edition to the extension, with no table or index rewritten.
--
-- Run this as the portable edition's owner, with its schema first in
-- search_path, once the extension's files are installed.  It is one statement.
--
-- Generated columns, indexes and views hold on to a function by its OID.  So a
-- function that they use stays, under another name, as a call of the
-- extension's.  The planner inlines that call, and so matches old indexes to
-- new queries.  Everything else of the portable edition is dropped.

DO $move_up$
DECLARE
	callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
	offered pg_catalog.oid[];
	f record;
	extension_home pg_catalog.regnamespace;
	stale pg_catalog.regclass;
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
	IF to_regprocedure(home || '._pep440_edition()') IS NULL THEN
		RAISE undefined_function USING
			MESSAGE = 'the first schema of search_path does not have the portable edition of pep440';
	END IF;

	offered := ARRAY(
		SELECT (home || '.pep440_' || signature)::regprocedure
		FROM unnest(ARRAY['key_matches(bytea, text)', 'key_is_prerelease(bytea)', 'sort_key(text)',
						  'is_valid(text)', 'normalize(text)', 'normalize_name(text)',
						  'specifier_is_valid(text)']) AS signature);
	FOR f IN SELECT oid, proname FROM pg_proc WHERE oid = ANY (offered) LOOP
		EXECUTE 'ALTER FUNCTION ' || f.oid::regprocedure || ' RENAME TO portable_' || f.proname;
	END LOOP;

	IF NOT EXISTS (SELECT FROM pg_extension WHERE extname = 'pep440') THEN
		EXECUTE 'CREATE EXTENSION pep440 SCHEMA ' || home;
	END IF;
	SELECT extnamespace INTO extension_home FROM pg_extension WHERE extname = 'pep440';

	FOR f IN SELECT oid, proname, prorettype, pronargs FROM pg_proc WHERE oid = ANY (offered) LOOP
		EXECUTE concat(
			'CREATE OR REPLACE FUNCTION ', home, '.', f.proname,
			'(', pg_get_function_arguments(f.oid), ') RETURNS ', f.prorettype::regtype,
			' LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN ',
			extension_home, '.', replace(f.proname, 'portable_', ''),
			CASE f.pronargs WHEN 1 THEN '($1)' ELSE '($1, $2)' END);
		EXECUTE 'COMMENT ON FUNCTION ' || f.oid::regprocedure
			|| ' IS ''calls the extension, for objects made with the portable edition''';
	END LOOP;

	-- Sessions keep an index's expression until its catalog row changes.
	-- Resetting an option that it does not have rewrites that row alone.
	FOR stale IN
		SELECT DISTINCT c.oid FROM pg_depend JOIN pg_class c ON (c.tableoid, c.oid) = (classid, objid)
		WHERE refclassid = 'pg_proc'::regclass AND refobjid = ANY (offered)
		  AND relkind = 'i' AND pg_has_role(relowner, 'USAGE')
	LOOP
		EXECUTE 'ALTER INDEX ' || stale || ' RESET (pep440)';
	END LOOP;

	-- After a dump without comments, the internal functions stay and do no harm.
	EXECUTE (
		SELECT 'DROP FUNCTION ' || string_agg(p.oid::regprocedure::text, ', ') FROM pg_proc p
		WHERE pronamespace = home::regnamespace
		  AND (obj_description(p.oid, 'pg_proc') = 'internal to the portable edition of pep440'
			   OR proname = '_pep440_edition'
			   OR p.oid = ANY (offered) AND NOT EXISTS (
				   SELECT FROM pg_depend WHERE (refclassid, refobjid) = (p.tableoid, p.oid))));

	PERFORM set_config('search_path', callers_path, true);
END
$move_up$;
