/*
 * aggregates.c
 *	  The aggregates that pick one version.  Of equal ones they keep the first.
 */
#include "postgres.h"

#include "core/specifier/sets.h"
#include "order.h"
#include "pg/base/specifier_datum.h"

/* The state of pep440_best: the version that leads so far. */
typedef struct Best
{
	P440Standing standing;
	size_t length;
	size_t room;
	uint8 *key;
} Best;

PEP440_FUNCTION(pep440_smaller)
{
	PG_RETURN_DATUM(PG_GETARG_DATUM(
		compare_versions(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)) > 0));
}

PEP440_FUNCTION(pep440_larger)
{
	PG_RETURN_DATUM(PG_GETARG_DATUM(
		compare_versions(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)) < 0));
}

/* The planner may put a probe of an index in this order in its place. */
PEP440_FUNCTION(pep440_latest_step)
{
	PG_RETURN_DATUM(PG_GETARG_DATUM(
		compare_latest(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1)) < 0));
}

static Best *
state_arg(FunctionCallInfo fcinfo, int n)
{
	return PG_ARGISNULL(n) ? NULL : (Best *) PG_GETARG_POINTER(n);
}

static pg_noinline Best *
make_room(FunctionCallInfo fcinfo, Best *best, size_t length)
{
	MemoryContext context;

	if (!AggCheckCallContext(fcinfo, &context))
		elog(ERROR, "aggregate function called in non-aggregate context");
	if (best == NULL)
		best = MemoryContextAllocZero(context, sizeof(Best));
	best->room = TYPEALIGN(16, length);
	best->key = best->key == NULL ? MemoryContextAlloc(context, best->room)
								  : repalloc(best->key, best->room);
	return best;
}

/* Offer a version to the state in the first argument, and return the state. */
static pg_attribute_always_inline Datum
offer(FunctionCallInfo fcinfo, P440Standing standing, const uint8 *key,
	  size_t length)
{
	Best *best = state_arg(fcinfo, 0);

	if (standing == P440_EXCLUDED ||
		(best != NULL &&
		 !p440_outranks(key, standing, best->key, best->standing)))
	{
		fcinfo->isnull = best == NULL;
		PG_RETURN_POINTER(best);
	}

	if (best == NULL || length > best->room)
		best = make_room(fcinfo, best, length);
	best->standing = standing;
	best->length = length;
	memcpy(best->key, key, length);
	PG_RETURN_POINTER(best);
}

PEP440_FUNCTION(pep440_best_step)
{
	P440Prereleases prereleases = P440_PRERELEASES_DEFAULT;
	struct varlena *version;

	if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
		return offer(fcinfo, P440_EXCLUDED, NULL, 0);
	if (PG_NARGS() > 3 && !PG_ARGISNULL(3))
		prereleases = PG_GETARG_BOOL(3) ? P440_PRERELEASES_ALLOWED
										: P440_PRERELEASES_REFUSED;

	version = unpack(PG_GETARG_DATUM(1));
	return offer(fcinfo,
				 p440_standing_under(bytes_of(version), length_of(version),
									 datum_specifier(PG_GETARG_DATUM(2)),
									 prereleases),
				 bytes_of(version), length_of(version));
}

PEP440_FUNCTION(pep440_best_combine)
{
	const Best *other = state_arg(fcinfo, 1);

	if (other == NULL)
		return offer(fcinfo, P440_EXCLUDED, NULL, 0);
	return offer(fcinfo, other->standing, other->key, other->length);
}

/* Between processes the state is the standing, then the key. */
PEP440_FUNCTION(pep440_best_serialize)
{
	const Best *best = (Best *) PG_GETARG_POINTER(0);
	uint8 bytes[1 + P440_KEY_ROOM];

	bytes[0] = (uint8) best->standing;
	memcpy(bytes + 1, best->key, best->length);
	return bytes_datum(bytes, 1 + best->length);
}

PEP440_FUNCTION(pep440_best_deserialize)
{
	struct varlena *serialized = unpack(PG_GETARG_DATUM(0));
	Best *best = palloc(sizeof(Best));

	best->standing = (P440Standing) bytes_of(serialized)[0];
	best->length = best->room = length_of(serialized) - 1;
	best->key =
		memcpy(palloc(best->room), bytes_of(serialized) + 1, best->length);
	PG_RETURN_POINTER(best);
}

PEP440_FUNCTION(pep440_best_final)
{
	const Best *best = (Best *) PG_GETARG_POINTER(0);

	return bytes_datum(best->key, best->length);
}
