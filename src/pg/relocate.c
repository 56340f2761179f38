/*
 * relocate.c
 *	  Letting the extension's owner move it to another schema.
 *
 * The objects of a trusted extension belong to the bootstrap superuser, so
 * ALTER EXTENSION SET SCHEMA refuses whoever else installed it.  Handing them
 * over is no answer: the owner of a C function can make it not strict, and
 * crash the server.  This does the move alone with the rights that the
 * installation had, which allows nothing that dropping and creating would not.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_authid.h"
#include "commands/extension.h"
#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/acl.h"

#include "datum.h"

PEP440_FUNCTION(pep440_set_schema)
{
	const char *schema = NameStr(*PG_GETARG_NAME(0));
	Oid caller;
	int context;

	PreventCommandIfReadOnly("pep440_set_schema()");
	GetUserIdAndSecContext(&caller, &context);
	if (!owns_extension(get_extension_oid("pep440", false), caller))
		aclcheck_error(ACLCHECK_NOT_OWNER, OBJECT_EXTENSION, "pep440");

	/* This checks that the caller may create objects there. */
	LookupCreationNamespace(schema);

	/* After an error, the end of the transaction restores the user. */
	SetUserIdAndSecContext(BOOTSTRAP_SUPERUSERID,
						   context | SECURITY_LOCAL_USERID_CHANGE |
							   SECURITY_RESTRICTED_OPERATION);
	AlterExtensionNamespace("pep440", schema, NULL);
	SetUserIdAndSecContext(caller, context);
	PG_RETURN_VOID();
}
