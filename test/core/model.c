/*
 * model.c
 *	  A field-by-field comparison of normal forms.  It shares no code with the
 *	  core.
 */
#include "model.h"

#include <stdbool.h>
#include <string.h>

#define DIGITS "0123456789"

/* Each field points at its first digit or character, or is NULL if absent. */
typedef struct Fields
{
	const char *epoch;
	const char *release;
	int phase;
	const char *pre;
	const char *post;
	const char *dev;
	const char *local;
} Fields;

static int
sign(long value)
{
	return (value > 0) - (value < 0);
}

static const char *
take_field(const char **at, const char *prefix)
{
	const char *digits;

	if (strncmp(*at, prefix, strlen(prefix)) != 0)
		return NULL;
	digits = *at + strlen(prefix);
	*at = digits + strspn(digits, DIGITS);
	return digits;
}

static bool
release_goes_on(const char *at)
{
	return at[0] == '.' && at[1] >= '0' && at[1] <= '9';
}

static Fields
split(const char *text)
{
	static const char *const phases[] = {"a", "b", "rc"};
	const char *bang = strchr(text, '!');
	Fields fields = {.epoch = bang ? text : "0",
					 .release = bang ? bang + 1 : text};
	const char *at = fields.release;

	take_field(&at, "");
	while (release_goes_on(at))
		take_field(&at, ".");
	while (fields.phase < 3 &&
		   (fields.pre = take_field(&at, phases[fields.phase])) == NULL)
		fields.phase++;
	fields.post = take_field(&at, ".post");
	fields.dev = take_field(&at, ".dev");
	fields.local = take_field(&at, "+");

	/* A dev release of the release itself comes before its alphas. */
	if (!fields.pre && !fields.post && fields.dev)
		fields.phase = -1;
	return fields;
}

static int
compare_numbers(const char *a, const char *b)
{
	size_t x = strspn(a, DIGITS);
	size_t y = strspn(b, DIGITS);

	return sign(x != y ? (long) x - (long) y : strncmp(a, b, x));
}

/* "absent" is -1 if a missing number sorts first, and 1 if it sorts last. */
static int
compare_optional(const char *a, const char *b, int absent)
{
	if (a && b)
		return compare_numbers(a, b);
	return absent * (!a - !b);
}

static const char *
next_number(const char *number)
{
	if (number == NULL)
		return NULL;
	number += strspn(number, DIGITS);
	return release_goes_on(number) ? number + 1 : NULL;
}

static int
compare_releases(const char *a, const char *b)
{
	int order = 0;

	for (; order == 0 && (a || b); a = next_number(a), b = next_number(b))
		order = compare_numbers(a ? a : "0", b ? b : "0");
	return order;
}

static int
compare_locals(const char *a, const char *b)
{
	while (a && b)
	{
		size_t x = strcspn(a, ".");
		size_t y = strcspn(b, ".");
		bool a_numeric = strspn(a, DIGITS) == x;
		bool b_numeric = strspn(b, DIGITS) == y;
		int order;

		if (a_numeric != b_numeric)
			return a_numeric - b_numeric;
		order =
			a_numeric ? compare_numbers(a, b) : strncmp(a, b, x < y ? x : y);
		if (order != 0 || x != y)
			return sign(order != 0 ? order : (long) x - (long) y);
		a = a[x] ? a + x + 1 : NULL;
		b = b[y] ? b + y + 1 : NULL;
	}
	return !b - !a;
}

int
model_compare(const char *a, const char *b)
{
	Fields x = split(a);
	Fields y = split(b);
	int orders[] = {compare_numbers(x.epoch, y.epoch),
					compare_releases(x.release, y.release),
					sign(x.phase - y.phase),
					compare_optional(x.pre, y.pre, 1),
					compare_optional(x.post, y.post, -1),
					compare_optional(x.dev, y.dev, 1),
					compare_locals(x.local, y.local)};

	for (size_t i = 0; i < sizeof(orders) / sizeof(orders[0]); i++)
		if (orders[i] != 0)
			return orders[i];
	return 0;
}
