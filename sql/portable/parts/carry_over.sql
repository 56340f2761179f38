-- Gives the extension's functions what the user set on those in "offered", or
-- refuses.  A trusted extension's functions belong to a superuser whoever creates
-- it, so another role can only check that they are already as they must be.
--
-- An extension that was there before has other users, so nothing is revoked from
-- it.  COST, ROWS, SET, SECURITY DEFINER and the like tuned code that is now gone,
-- and the last two would keep the old functions from being inlined.
DECLARE
	pair record;
	holder record;
	is_copied boolean;
	faults text[];
	callers_role text := current_setting('role');
	may_set_role boolean := current_user = coalesce(nullif(callers_role, 'none'), session_user::text)
		AND (SELECT rolsuper FROM pg_roles WHERE rolname = session_user);
BEGIN
	FOR pair IN
		SELECT was.oid::regprocedure AS was, heir.oid::regprocedure AS heir, heir.proname <> name AS is_helper,
			   concat(home, '.', name, '(', oidvectortypes(was.proargtypes), ')') AS known_as,
			   was.proacl IS NULL AS has_no_grants, coalesce(was.proacl, acldefault('f', was.proowner)) AS was_rights,
			   coalesce(heir.proacl, acldefault('f', heir.proowner)) AS heir_rights,
			   was.proowner AS was_owner, heir.proowner AS heir_owner, pg_has_role(heir.proowner, 'USAGE') AS is_ours,
			   has_function_privilege(heir.oid, 'EXECUTE WITH GRANT OPTION') AS may_grant,
			   -- Under row-level security it is the internal function that counts.
			   NOT heir.proleakproof AND EXISTS (
				   SELECT FROM pg_proc WHERE proleakproof AND pronamespace = was.pronamespace
				   AND proargtypes = was.proargtypes AND proname IN (was.proname, '_' || name)) AS leaks_more,
			   nullif(obj_description(was.oid, 'pg_proc'), obj_description(heir.oid, 'pg_proc')) AS remark
		FROM pg_proc was, replace(was.proname, 'portable_', '') AS name, pg_proc heir
		WHERE was.oid = ANY (offered) AND heir.pronamespace = extension_home
		  AND (heir.proname = name AND heir.proargtypes = was.proargtypes
			   -- The planner gives a match to an index only if all its callers may call these.
			   OR name = 'pep440_key_matches' AND heir.proname IN (
				   'pep440_key_within', 'pep440_key_lower_bound', 'pep440_key_upper_bound', 'pep440_specifier_try'))
		  AND EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (heir.tableoid, heir.oid, 'e'))
		ORDER BY heir.proname
	LOOP
		-- They stand for the internal functions, which each load grants to all.
		IF pair.is_helper AND is_new AND pair.may_grant AND NOT has_function_privilege('public', pair.heir, 'EXECUTE') THEN
			EXECUTE 'GRANT EXECUTE ON FUNCTION ' || pair.heir || ' TO PUBLIC';
		END IF;

		-- What a new extension grants by default gives way to what the user had.
		is_copied := is_new AND pair.is_ours AND NOT pair.is_helper AND NOT pair.has_no_grants;
		FOR holder IN
			SELECT DISTINCT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS name
			FROM aclexplode(pair.heir_rights)
			WHERE is_new AND NOT pair.is_helper AND grantee <> pair.heir_owner
			  AND (is_copied OR NOT has_function_privilege(grantee, pair.was, 'EXECUTE'))
		LOOP
			IF pair.is_ours THEN
				EXECUTE 'REVOKE EXECUTE ON FUNCTION ' || pair.heir || ' FROM ' || holder.name;
			ELSE
				faults := faults || (holder.name || ' would gain EXECUTE on ' || pair.known_as || '.');
			END IF;
		END LOOP;

		-- Only its grantor can revoke a grant, so each is made again by the same role,
		-- the old owner's own first.
		FOR holder IN
			SELECT grantor, grantee, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS name,
				   is_copied AND (is_grantable OR grantee = pair.was_owner) AS may_pass_on
			FROM aclexplode(pair.was_rights) WITH ORDINALITY
			WHERE grantee <> pair.heir_owner ORDER BY grantee <> pair.was_owner, ordinality
		LOOP
			CONTINUE WHEN NOT is_copied AND has_function_privilege(holder.grantee, pair.heir, 'EXECUTE');
			IF NOT pair.may_grant THEN
				faults := faults || (holder.name || ' would lack EXECUTE on ' || pair.heir || '.');
				CONTINUE;
			END IF;
			IF is_copied AND may_set_role AND has_schema_privilege(holder.grantor, extension_home, 'USAGE')
				AND has_function_privilege(holder.grantor, pair.heir, 'EXECUTE WITH GRANT OPTION')
			THEN
				PERFORM set_config('role', pg_get_userbyid(holder.grantor), true);
			END IF;
			EXECUTE 'GRANT EXECUTE ON FUNCTION ' || pair.heir || ' TO ' || holder.name
				|| CASE WHEN holder.may_pass_on THEN ' WITH GRANT OPTION' ELSE '' END;
			IF may_set_role THEN
				PERFORM set_config('role', callers_role, true);
			END IF;
		END LOOP;
		CONTINUE WHEN pair.is_helper;

		IF pair.leaks_more AND (SELECT rolsuper FROM pg_roles WHERE rolname = current_user) THEN
			EXECUTE 'ALTER FUNCTION ' || pair.heir || ' LEAKPROOF';
		ELSIF pair.leaks_more THEN
			faults := faults || (pair.known_as || ' would no longer be LEAKPROOF.');
		END IF;

		-- What a label means is up to its provider, who may well judge C otherwise.
		IF is_new AND EXISTS (SELECT FROM pg_seclabel WHERE classoid = 'pg_proc'::regclass AND objoid = pair.was) THEN
			RAISE feature_not_supported USING
				MESSAGE = 'function ' || pair.known_as || ' has a security label, which the move would lose',
				HINT = 'Nothing was changed. In one transaction, remove the label, run this, and set the label again.';
		END IF;

		IF pair.remark IS NULL THEN
			EXECUTE 'COMMENT ON FUNCTION ' || pair.was
				|| ' IS ''calls the extension, for objects made with the portable edition''';
		ELSIF is_new AND pair.is_ours THEN
			EXECUTE 'COMMENT ON FUNCTION ' || pair.heir || ' IS ' || quote_literal(pair.remark);
		ELSIF is_new THEN
			RAISE WARNING USING
				MESSAGE = 'your comment on ' || pair.known_as || ' stays on ' || pair.was,
				DETAIL = 'This role cannot alter the functions of the extension.';
		END IF;
	END LOOP;

	IF faults IS NOT NULL THEN
		RAISE insufficient_privilege USING
			MESSAGE = 'this role cannot give the functions of the extension the rights that the portable edition has',
			DETAIL = array_to_string(faults, chr(10)),
			HINT = 'Nothing was changed. Run this as a superuser. Or first create the extension in a schema of its own,'
				|| ' where no role gains a function, and have a superuser grant or alter what is lacking.';
	END IF;

	-- A renamed function only calls the extension's, which asks for the right.  So
	-- later grants and revocations, by the usual name, hold for old objects too.
	IF is_new THEN
		EXECUTE 'GRANT EXECUTE ON FUNCTION ' || array_to_string(offered::regprocedure[], ', ') || ' TO PUBLIC';
	END IF;
END;
