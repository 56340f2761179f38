-- Sets "offered" to the functions in "home" that have the signature of one for
-- users, and "had_plpgsql" to whether any is in PL/pgSQL, as four were in 1.1.
SELECT coalesce(array_agg(p.oid), '{}'), bool_or(l.lanname = 'plpgsql') INTO offered, had_plpgsql
FROM unnest(ARRAY[
	\ir signatures.sql
	]) AS signature
	JOIN pg_proc p ON p.oid = to_regprocedure(home || '.' || signature)::oid
	JOIN pg_language l ON l.oid = p.prolang;
