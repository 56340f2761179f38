/*
 * osv.c
 *	  Reading the bounds and the listed versions of an OSV entry.
 */
#include "osv.h"

#include "semver.h"

const P440OsvEvent p440_osv_events[4] = {{"introduced", P440_FROM},
										 {"fixed", P440_BELOW},
										 {"last_affected", P440_THROUGH},
										 {"limit", P440_LIMIT}};

P440OsvType
p440_osv_range_type(P440Span name)
{
	if (p440_is_text(name, "ECOSYSTEM"))
		return P440_OSV_ECOSYSTEM;
	if (p440_is_text(name, "SEMVER"))
		return P440_OSV_SEMVER;
	return p440_is_text(name, "GIT") ? P440_OSV_COMMITS : P440_OSV_UNKNOWN;
}

static bool
is_open(P440TermKind kind, P440Span bound)
{
	if (kind == P440_LIMIT)
		return p440_length(bound) <= P440_MAX_VERSION &&
			   p440_contains(bound, '*');
	return p440_is_text(bound, kind == P440_FROM ? "0" : "*");
}

static bool
is_in_release(char c)
{
	return p440_is_digit(c) || c == '.';
}

static const P440Named *
read_bound(P440Affected *affected, P440OsvType type, P440Span bound,
		   P440Error *error)
{
	const P440Named *named =
		type == P440_OSV_SEMVER ? p440_semver_bound(affected, bound) : NULL;

	return named != NULL ? named : p440_affected_bound(affected, bound, error);
}

bool
p440_osv_add_event(P440Osv *entry, P440OsvType type, P440TermKind kind,
				   P440Span bound, P440Error *error)
{
	P440Term event = {.kind = kind};
	P440Key key;

	entry->has_introduced |= kind == P440_FROM;
	if (is_open(kind, bound))
		event.version = NULL;
	else if (!entry->repairs_nothing)
	{
		event.version = read_bound(&entry->affected, type, bound, error);
		if (event.version == NULL)
			return false;
	}
	else if (!p440_version_parse(bound, &key, error))
	{
		entry->needs_repair = true;
		return error->kind == P440_SYNTAX;
	}
	else if (type == P440_OSV_SEMVER && !p440_all(bound, is_in_release))
		entry->needs_repair = true;
	else
		event.version = p440_affected_keep(&entry->affected, &key);
	p440_terms_add(&entry->affected, event);
	return true;
}

bool
p440_osv_end_range(P440Osv *entry)
{
	bool has_introduced = entry->has_introduced;

	if (entry->needs_repair || !has_introduced)
		entry->affected.terms.length = entry->range_from;
	entry->is_left_out |= entry->needs_repair;
	entry->is_read |= !entry->needs_repair;
	entry->affected.finished_lists++;
	entry->range_from = entry->affected.terms.length;
	entry->has_introduced = entry->needs_repair = false;
	return has_introduced;
}

bool
p440_osv_add_listed(P440Osv *entry, P440Span version)
{
	const P440Named *named = NULL;
	P440Error ignored;
	P440Key key;

	if (!entry->repairs_nothing)
		named = p440_affected_name(&entry->affected, version);
	else if (p440_version_parse(version, &key, &ignored))
		named = p440_affected_keep(&entry->affected, &key);
	if (named == NULL)
		return false;
	p440_affected_add_exact(&entry->affected, named);
	return entry->is_read = true;
}
