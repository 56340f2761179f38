/*
 * osv_entry.c
 *	  Walking the JSON of an OSV entry.  What it means is the core's business.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"

#include "osv_entry.h"
#include "pg/base/errors.h"
#include "pg/base/json.h"

typedef struct Walk
{
	bool is_quiet; /* return false instead of raising an error */
	size_t items;
	P440Osv *entry;
	P440OsvType type; /* of the range being read */
	List *unread;

	/* Where it is: list[index].member[event].key, as far as these are set. */
	const char *list;
	int index;
	const char *member;
	int event;
	const char *key;
} Walk;

static int
errdetail_place(const Walk *walk, const char *complaint)
{
	StringInfoData path;

	initStringInfo(&path);
	appendStringInfoString(&path,
						   walk->list != NULL ? walk->list : "The entry");
	if (walk->index >= 0)
		appendStringInfo(&path, "[%d]", walk->index);
	if (walk->member != NULL)
		appendStringInfo(&path, ".%s", walk->member);
	if (walk->event >= 0)
		appendStringInfo(&path, "[%d]", walk->event);
	if (walk->key != NULL)
		appendStringInfo(&path, ".%s", walk->key);
	return errdetail_internal("%s%s %s.",
							  walk->list != NULL ? "The value at " : "",
							  path.data, complaint);
}

static bool
refuse(const Walk *walk, const char *complaint)
{
	if (!walk->is_quiet)
		ereport(
			ERROR,
			(errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			 errmsg("invalid OSV entry"), errdetail_place(walk, complaint),
			 walk->list == NULL
				 ? errhint("Pass one element of a record's \"affected\" array.")
				 : 0));
	return false;
}

static bool
refuse_size(const Walk *walk, P440ErrorKind kind)
{
	if (!walk->is_quiet)
		pep440_report_too_long(NULL, kind);
	return false;
}

static bool
refuse_bound(const Walk *walk, P440Span bound, const P440Error *error)
{
	if (walk->is_quiet)
		return false;
	if (error->kind != P440_SYNTAX)
		ereport(ERROR,
				(errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				 errmsg("version is too long"),
				 errdetail_place(walk, psprintf("is past the limit of %d bytes",
												P440_MAX_VERSION))));
	ereport(ERROR,
			(errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
			 errmsg("invalid bound in OSV entry: \"%s\"", pep440_echo(bound)),
			 errdetail_place(walk, "is not a version, and has no suggestion")));
}

/* Call "read" for each element, with "index" counting them. */
static bool
each(Walk *walk, const JsonbValue *value, int *index,
	 bool (*read)(Walk *, const JsonbValue *))
{
	JsonbContainer *array = value != NULL ? json_array_in(value) : NULL;

	if (array == NULL)
		return refuse(walk, "must be an array");
	walk->items += JsonContainerSize(array);
	if (walk->items > P440_MAX_OSV_ITEMS)
		return refuse_size(walk, P440_OSV_TOO_MANY);
	for (*index = 0; *index < (int) JsonContainerSize(array); ++*index)
	{
		CHECK_FOR_INTERRUPTS();
		if (!read(walk, getIthJsonbValueFromContainer(array, *index)))
			return false;
	}
	*index = -1;
	return true;
}

/* Only a repair looks past ASCII, and oversized text gets none. */
static P440Span
version_text(const Walk *walk, const JsonbValue *string)
{
	P440Span text = json_string(string);

	return walk->entry->repairs_nothing || p440_length(text) > P440_MAX_VERSION
			   ? text
			   : pep440_as_utf8(text);
}

static bool
read_event(Walk *walk, const JsonbValue *value)
{
	JsonbContainer *event = json_object_in(value);
	const P440OsvEvent *found = NULL;
	JsonbValue *bound = NULL;
	P440Error error;

	if (event == NULL)
		return refuse(walk, "must be an object");
	for (size_t i = 0; i < lengthof(p440_osv_events); i++)
	{
		JsonbValue *member = json_member(event, p440_osv_events[i].key);

		if (member == NULL)
			continue;
		if (found != NULL)
			return refuse(walk, "must hold one event, not several");
		found = &p440_osv_events[i];
		bound = member;
	}
	if (found == NULL)
		return refuse(
			walk,
			"must have \"introduced\", \"fixed\", \"last_affected\" or \"limit\"");

	walk->key = found->key;
	if (bound->type != jbvString)
		return refuse(walk, "must be a string");
	if (!p440_osv_add_event(walk->entry, walk->type, found->kind,
							version_text(walk, bound), &error))
		return refuse_bound(walk, json_string(bound), &error);
	walk->key = NULL;
	return true;
}

static bool
read_range(Walk *walk, const JsonbValue *value)
{
	JsonbContainer *range = json_object_in(value);
	JsonbValue *name;

	if (range == NULL)
		return refuse(walk, "must be an object");

	walk->member = "type";
	name = json_member(range, walk->member);
	walk->type = name != NULL && name->type == jbvString
					 ? p440_osv_range_type(json_string(name))
					 : P440_OSV_UNKNOWN;
	if (walk->type == P440_OSV_UNKNOWN)
		return refuse(walk, "must be \"ECOSYSTEM\", \"SEMVER\" or \"GIT\"");

	if (walk->type != P440_OSV_COMMITS)
	{
		walk->member = "events";
		if (!each(walk, json_member(range, walk->member), &walk->event,
				  read_event))
			return false;
		if (!p440_osv_end_range(walk->entry))
			return refuse(walk, "must have an \"introduced\" event");
	}
	walk->member = NULL;
	return true;
}

static bool
read_listed(Walk *walk, const JsonbValue *value)
{
	if (value->type != jbvString)
		return refuse(walk, "must be a string");
	if (!p440_osv_add_listed(walk->entry, version_text(walk, value)))
		walk->unread = lappend(walk->unread, unconstify(JsonbValue *, value));
	return true;
}

static bool
read_entry(Walk *walk, Datum datum)
{
	JsonbContainer *entry;
	JsonbValue *ranges;
	JsonbValue *versions;

	if (toast_raw_datum_size(datum) > P440_MAX_OSV_ENTRY)
		return refuse_size(walk, P440_OSV_TOO_LONG);
	entry = &DatumGetJsonbP(datum)->root;
	if (!JsonContainerIsObject(entry))
		return refuse(walk, "must be an object");
	ranges = json_member(entry, "ranges");
	versions = json_member(entry, "versions");

	/* These would pass for an entry that states no versions. */
	if (ranges == NULL && versions == NULL)
	{
		if (json_member(entry, "affected") != NULL)
			return refuse(walk, "is a whole record");
		if (json_member(entry, "events") != NULL)
			return refuse(walk, "is one range");
	}

	walk->list = "ranges";
	if (ranges != NULL && !each(walk, ranges, &walk->index, read_range))
		return false;
	walk->list = "versions";
	return versions == NULL || each(walk, versions, &walk->index, read_listed);
}

bool
pep440_read_osv(Datum datum, bool is_quiet, P440Osv *entry, List **unread)
{
	Walk walk = {
		.is_quiet = is_quiet, .entry = entry, .index = -1, .event = -1};

	if (!read_entry(&walk, datum))
		return false;
	p440_osv_apply(entry);
	*unread = walk.unread;
	return true;
}
