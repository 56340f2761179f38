-- Sets "offered" to the functions in "home" that have the signature of one for
-- users, and "had_plpgsql" to whether any is in PL/pgSQL, as four were in 1.1.
-- Under REPEATABLE READ, pg_proc lacks those that are newer than the transaction.
SELECT coalesce(array_agg(id::oid), '{}'), bool_or(l.lanname = 'plpgsql') INTO offered, had_plpgsql
FROM unnest(ARRAY[
	\ir signatures.sql
	]) AS signature
	CROSS JOIN to_regprocedure(home || '.' || signature) AS id
	LEFT JOIN pg_proc p ON p.oid = id::oid
	LEFT JOIN pg_language l ON l.oid = p.prolang
WHERE id IS NOT NULL;
