/*
 * compat.h
 *	  Every difference between the supported PostgreSQL versions.
 */
#ifndef PEP440_COMPAT_H
#define PEP440_COMPAT_H

#include "fmgr.h"

/* That release has InitMaterializedSRF(), which 15.0 called otherwise. */
#if PG_VERSION_NUM < 150001
#error "pep440 needs PostgreSQL 15.1 or later"
#endif

#if PG_VERSION_NUM >= 160000
#include "catalog/pg_extension_d.h"
#include "catalog/pg_proc_d.h"
#include "varatt.h"

#define owns_extension(extension, role)                                        \
	object_ownercheck(ExtensionRelationId, extension, role)
#define may_execute(function, role)                                            \
	(object_aclcheck(ProcedureRelationId, function, role, ACL_EXECUTE) ==      \
	 ACLCHECK_OK)
#define make_range_or_fail(type, lower, upper)                                 \
	make_range(type, lower, upper, false, NULL)
#else
#define make_range_or_fail(type, lower, upper)                                 \
	make_range(type, lower, upper, false)
#define may_execute(function, role)                                            \
	(pg_proc_aclcheck(function, role, ACL_EXECUTE) == ACLCHECK_OK)
#define owns_extension(extension, role) pg_extension_ownercheck(extension, role)

/* Before 16 no error is soft. */
#define errsave(context, ...)                                                  \
	do                                                                         \
	{                                                                          \
		(void) (context);                                                      \
		ereport(ERROR, __VA_ARGS__);                                           \
	} while (0)
#endif

#if PG_VERSION_NUM >= 180000
#define PEP440_MODULE_MAGIC                                                    \
	PG_MODULE_MAGIC_EXT(.name = "pep440", .version = PEP440_VERSION)
#else
#define PEP440_MODULE_MAGIC PG_MODULE_MAGIC
#endif

#endif /* PEP440_COMPAT_H */
