/*
 * relocate.c
 *	  Letting the extension's owner move it to another schema.
 *
 * The objects of a trusted extension belong to the bootstrap superuser, so
 * ALTER EXTENSION SET SCHEMA refuses whoever else installed it.  Handing them
 * over is no answer: the owner of a C function can make it not strict, and
 * crash the server.  This does the move alone with the rights that the
 * installation had, which allows nothing that dropping and creating would not.
 *
 * Event triggers see that command.  They run as the caller and with the
 * caller's search_path, as for any other, which is why the command is not
 * simply executed as the superuser.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_authid.h"
#include "catalog/pg_namespace.h"
#include "commands/alter.h"
#include "commands/event_trigger.h"
#include "commands/extension.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/acl.h"
#include "utils/guc.h"

#include "pg/base/datum.h"

/*
 * What CREATE TYPE made along with the range type, and is not in the
 * extension's schema.  pg_upgrade forgets that these are members.
 */
static const char *const strays_query =
	"WITH RECURSIVE parts (classid, objid, home) AS ("
	"  SELECT classid, objid, extnamespace"
	"  FROM pg_depend JOIN pg_extension e ON e.oid = refobjid"
	"  WHERE refclassid = 'pg_extension'::regclass AND extname = 'pep440'"
	"    AND deptype = 'e' AND classid = 'pg_type'::regclass"
	"  UNION"
	"  SELECT d.classid, d.objid, home FROM pg_depend d JOIN parts p"
	"    ON (refclassid, refobjid) = (p.classid, p.objid) AND deptype = 'i')"
	" SELECT classid, objid, home FROM parts"
	" LEFT JOIN pg_proc f ON classid = 'pg_proc'::regclass AND f.oid = objid"
	" LEFT JOIN pg_type t ON classid = 'pg_type'::regclass AND t.oid = objid"
	" WHERE pronamespace <> home OR typnamespace <> home AND typtype = 'm'";

static Oid
result_oid(uint64 row, int column)
{
	bool isnull;

	return DatumGetObjectId(SPI_getbinval(
		SPI_tuptable->vals[row], SPI_tuptable->tupdesc, column, &isnull));
}

/*
 * The server's command takes names, and no lock stops a schema from being
 * renamed.  So make sure that it moved what the caller may move, and to where.
 */
static void
check_destination(Oid extension, Oid schema)
{
	if (SPI_execute(psprintf("SELECT FROM pg_extension"
							 " WHERE oid = '%u' AND extnamespace = '%u'",
							 extension, schema),
					false, 0) != SPI_OK_SELECT)
		elog(ERROR, "could not find the extension's schema");
	if (SPI_processed != 1)
		ereport(
			ERROR,
			(errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
			 errmsg(
				 "could not move extension \"pep440\" due to a concurrent change")));
}

static void
move_strays(void)
{
	if (SPI_execute(strays_query, false, 0) != SPI_OK_SELECT)
		elog(ERROR, "could not list the parts of the range type");
	for (uint64 row = 0; row < SPI_processed; row++)
		AlterObjectNamespace_oid(result_oid(row, 1), result_oid(row, 2),
								 result_oid(row, 3), new_object_addresses());
}

static void
move(AlterObjectSchemaStmt *command)
{
	Oid extension = get_extension_oid("pep440", false);
	ObjectAddress moved;
	ObjectAddress old_schema = InvalidObjectAddress;
	Oid schema;
	Oid caller;
	int context;
	int settings;

	GetUserIdAndSecContext(&caller, &context);
	if (!owns_extension(extension, caller))
		aclcheck_error(ACLCHECK_NOT_OWNER, OBJECT_EXTENSION, "pep440");

	/* This checks that the caller may create objects there. */
	schema = LookupCreationNamespace(command->newschema);
	LockDatabaseObject(NamespaceRelationId, schema, 0, AccessShareLock);

	/* After an error, the end of the transaction restores both of these. */
	SetUserIdAndSecContext(BOOTSTRAP_SUPERUSERID,
						   context | SECURITY_LOCAL_USERID_CHANGE |
							   SECURITY_RESTRICTED_OPERATION);
	settings = NewGUCNestLevel();
	set_config_option("search_path", "pg_catalog, pg_temp", PGC_USERSET,
					  PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);

	moved = ExecAlterObjectSchemaStmt(command, &old_schema);
	SPI_connect();
	check_destination(extension, schema);
	move_strays();
	SPI_finish();

	AtEOXact_GUC(false, settings);
	SetUserIdAndSecContext(caller, context);
	EventTriggerCollectSimpleCommand(moved, old_schema, (Node *) command);
}

static void
move_between_triggers(AlterObjectSchemaStmt *command)
{
	bool is_watched = EventTriggerBeginCompleteQuery();

	PG_TRY();
	{
		EventTriggerDDLCommandStart((Node *) command);
		move(command);
		EventTriggerDDLCommandEnd((Node *) command);
	}
	PG_FINALLY();
	{
		if (is_watched)
			EventTriggerEndCompleteQuery();
	}
	PG_END_TRY();
}

PEP440_FUNCTION(pep440_set_schema)
{
	AlterObjectSchemaStmt *command = makeNode(AlterObjectSchemaStmt);

	PreventCommandIfReadOnly("pep440_set_schema()");
	PreventCommandIfParallelMode("pep440_set_schema()");
	command->objectType = OBJECT_EXTENSION;
	command->object = (Node *) makeString("pep440");
	command->newschema = NameStr(*PG_GETARG_NAME(0));

	move_between_triggers(command);
	CommandCounterIncrement();
	PG_RETURN_VOID();
}
