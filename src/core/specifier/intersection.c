/*
 * intersection.c
 *	  Collecting clauses.  Most specifiers bring none that is new, which their
 *	  identities show without any parsing.
 */
#include "intersection.h"

#include "core/base/buffer.h"
#include "core/base/host.h"

#define FEWEST_SLOTS 8

static bool
is_in_identity(char c)
{
	return (uint8_t) c != P440_IDENTITY_SEPARATOR;
}

static const char *
next_identity(const char *identity)
{
	while (is_in_identity(*identity++))
		;
	return identity;
}

static bool
same_identity(const char *a, const char *b)
{
	for (; *a == *b; a++, b++)
		if (!is_in_identity(*a))
			return true;
	return false;
}

/* The slot that holds an identity, else the empty one where it belongs. */
static inline uint32_t *
find_slot(const P440Intersection *all, const char *identity)
{
	uint32_t hash = 0;

	for (const char *at = identity; is_in_identity(*at); at++)
		hash = (hash + (uint8_t) *at) * 0x9E3779B1U;
	for (hash >>= 16;; hash++)
	{
		uint32_t *slot = &all->slots[hash & (all->slot_count - 1)];

		if (*slot == 0 ||
			same_identity(all->identities.data + *slot - 1, identity))
			return slot;
	}
}

static void
grow_slots(P440Intersection *all)
{
	const char *start = all->identities.data;

	if (all->slots != NULL)
		p440_free(all->slots);
	all->slot_count = all->slot_count > 0 ? 2 * all->slot_count : FEWEST_SLOTS;
	all->slots = p440_alloc(all->slot_count * sizeof(uint32_t));
	memset(all->slots, 0, all->slot_count * sizeof(uint32_t));
	for (size_t at = 0; at < all->identities.length;
		 at = (size_t) (next_identity(start + at) - start))
		*find_slot(all, start + at) = (uint32_t) at + 1;
}

static void
add_clause(P440Intersection *all, const P440Clause *clause, P440Span text)
{
	char identity[P440_IDENTITY_ROOM];
	P440Writer out = P440_WRITER(identity);
	uint32_t *slot;

	if (2 * (all->clause_count + 1) >= all->slot_count)
		grow_slots(all);
	p440_put_identity(&out, clause);
	slot = find_slot(all, identity);
	if (*slot != 0)
		return;

	*slot = (uint32_t) all->identities.length + 1;
	p440_append(&all->identities, p440_written(&out));
	if (all->clause_count++ > 0)
		p440_append(&all->text, p440_cstring(","));
	p440_append(&all->text, text);
}

bool
p440_intersection_add_text(P440Intersection *all, P440Span text)
{
	P440Clause clause;

	while (p440_clause_is_next(&text))
	{
		const char *start = text.start;

		if (!p440_clause_next(&text, &clause))
			break;
		add_clause(all, &clause, (P440Span){start, text.start});
	}
	return all->text.length <= P440_MAX_SPECIFIER;
}

bool
p440_intersection_add(P440Intersection *all, P440Specifier specifier)
{
	for (const char *identity = p440_specifier_identity(specifier);
		 *identity != '\0'; identity = next_identity(identity))
		if (all->slots == NULL || *find_slot(all, identity) == 0)
			return p440_intersection_add_text(all,
											  p440_specifier_text(specifier));
	return true;
}

P440Span
p440_intersection_text(const P440Intersection *all)
{
	return all->clause_count > 0 ? p440_written(&all->text) : p440_cstring("");
}

P440Specifier
p440_intersection_result(const P440Intersection *all)
{
	P440Specifier result = {NULL, 0};
	P440Error ignored;

	p440_specifier_parse(p440_intersection_text(all), &result, &ignored);
	return result;
}

bool
p440_specifier_intersect(P440Specifier a, P440Specifier b,
						 P440Specifier *result)
{
	P440Intersection both = {.slots = NULL};
	bool fits =
		p440_intersection_add(&both, a) && p440_intersection_add(&both, b);

	if (fits)
		*result = p440_intersection_result(&both);
	if (both.slots != NULL)
		p440_free(both.slots);
	p440_discard(&both.identities);
	p440_discard(&both.text);
	return fits;
}

static bool
has_repeats(P440Specifier specifier)
{
	P440Span text = p440_specifier_text(specifier);
	P440Span distinct = p440_cstring(p440_specifier_identity(specifier));

	return !p440_is_empty(text) &&
		   p440_count(text, ',') >=
			   p440_count(distinct, (char) P440_IDENTITY_SEPARATOR);
}

bool
p440_specifier_absorbs(P440Specifier a, P440Specifier b)
{
	const char *held = p440_specifier_identity(a);

	for (const char *wanted = p440_specifier_identity(b); *wanted != '\0';
		 wanted = next_identity(wanted))
	{
		while (*held != '\0' && !same_identity(held, wanted))
			held = next_identity(held);
		if (*held == '\0')
			return false;
	}
	return !has_repeats(a);
}
