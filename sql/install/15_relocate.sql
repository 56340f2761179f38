-- ALTER EXTENSION SET SCHEMA, for an owner who is not a superuser.

CREATE FUNCTION pep440_set_schema(schema name) RETURNS void
	AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE STRICT;
COMMENT ON FUNCTION pep440_set_schema(name)
	IS 'move the extension; for its owner';
