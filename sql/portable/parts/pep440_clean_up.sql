/*
 * The last step of moving up from the portable edition of pep440.  It drops what
 * nothing uses any more, and names the objects that keep the rest.  This file
 * is one statement, and can be run any number of times.
 *
 * Run it as pep440_move_up.sql was run, once the sessions that were open then
 * have closed.
 */

DO $clean_up$
DECLARE
	callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
	home pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
	offered pg_catalog.oid[];
	renamed pg_catalog.oid[];
	unused pg_catalog.regprocedure[];
	unrefreshed pg_catalog.regclass[];
	listed pg_catalog.text;
BEGIN
	PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
	\ir take_turn.sql
	IF home IS NULL THEN
		RAISE invalid_schema_name USING MESSAGE = 'search_path has no schema to clean up';
	ELSIF to_regprocedure(home || '._pep440_edition()') IS NOT NULL THEN
		RAISE object_not_in_prerequisite_state USING
			MESSAGE = 'schema ' || home || ' still uses the portable edition of pep440',
			HINT = 'Run pep440_move_up.sql first.';
	END IF;

	-- Where the extension is in another schema, they have kept their names, and stay.
	offered := ARRAY(
		SELECT p.oid FROM unnest(ARRAY[
			\ir signatures.sql
			]) AS signature
		JOIN pg_proc p ON p.oid IN (to_regprocedure(home || '.portable_' || signature), to_regprocedure(home || '.' || signature))
		JOIN pg_language l ON l.oid = prolang AND lanname = 'sql');
	renamed := ARRAY(SELECT oid FROM pg_proc WHERE oid = ANY (offered) AND starts_with(proname::text, 'portable_'));

	-- After a dump without comments, the internal functions stay and do no harm.
	unused := ARRAY(
		SELECT p.oid FROM pg_proc p
		WHERE pronamespace = home::regnamespace
		  AND (obj_description(p.oid, 'pg_proc') = 'internal to the portable edition of pep440'
			   OR p.oid = ANY (renamed) AND NOT EXISTS (
				   SELECT FROM pg_depend WHERE (refclassid, refobjid) = (p.tableoid, p.oid))));

	IF cardinality(offered) + cardinality(unused) = 0 THEN
		FOR listed IN
			SELECT pronamespace::regnamespace::text FROM pg_proc GROUP BY pronamespace
			HAVING bool_or(starts_with(proname::text, 'portable_pep440_') OR proname = '_pep440_needs')
			   AND every(proname <> '_pep440_edition')
		LOOP
			RAISE WARNING USING
				MESSAGE = 'schema ' || home || ' has nothing to clean up, but ' || listed || ' has',
				HINT = 'Put that schema first in search_path.';
		END LOOP;
	END IF;

	-- A transaction that is older than the move may still call any of them.  The
	-- age of a row that was frozen long ago can be negative.
	SELECT string_agg(DISTINCT pid::text, ', ') INTO listed
	FROM pg_stat_activity, pg_proc p
	WHERE p.oid = ANY (offered) AND cardinality(unused) > 0
	  AND datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid()
	  AND age(p.xmin) BETWEEN 0 AND greatest(age(backend_xid), age(backend_xmin));
	IF listed IS NOT NULL THEN
		RAISE object_in_use USING
			MESSAGE = 'a transaction from before the move up is still open',
			DETAIL = 'It is in process ' || listed || '.',
			HINT = 'Nothing was changed. Run this again when it has ended.';
	END IF;

	-- A session that had an index open during the move still has its old expression.
	IF cardinality(unused) > 0 THEN
		\ir refresh_indexes.sql
	END IF;
	IF unrefreshed IS NOT NULL AND EXISTS (
		SELECT FROM pg_stat_activity WHERE datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid())
	THEN
		RAISE WARNING USING
			MESSAGE = 'nothing is dropped yet, since old sessions may call the internal functions for '
				|| array_to_string(unrefreshed, ', '),
			HINT = 'Define those again, or run this as a member of their owners too, or while no other session is connected.';
	ELSIF cardinality(unused) > 0 THEN
		EXECUTE 'DROP FUNCTION ' || array_to_string(unused, ', ');
	END IF;

	FOR listed IN
		SELECT DISTINCT
			CASE WHEN attgenerated <> '' THEN 'generated column ' || adrelid::regclass || '.' || quote_ident(attname)
				 WHEN type = 'table' THEN 'the partition key of ' || identity
				 WHEN rulename = '_RETURN' THEN pg_describe_object('pg_class'::regclass, ev_class, 0)
				 ELSE type || ' ' || identity END || ' uses ' || refobjid::regproc
		FROM pg_depend
			CROSS JOIN pg_identify_object(classid, objid, objsubid)
			LEFT JOIN pg_rewrite r ON (r.tableoid, r.oid) = (classid, objid)
			LEFT JOIN pg_attrdef d ON (d.tableoid, d.oid) = (classid, objid)
			LEFT JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum)
		WHERE refclassid = 'pg_proc'::regclass AND refobjid = ANY (renamed) ORDER BY 1
	LOOP
		RAISE NOTICE USING MESSAGE = listed;
	END LOOP;

	PERFORM set_config('search_path', callers_path, true);
END
$clean_up$;
