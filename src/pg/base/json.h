/*
 * json.h
 *	  Looking into jsonb.
 */
#ifndef PEP440_JSON_H
#define PEP440_JSON_H

#include "utils/jsonb.h"

#include "datum.h"

/* The member of an object, or NULL. */
static inline JsonbValue *
json_member(JsonbContainer *object, const char *key)
{
	return getKeyJsonValueFromContainer(object, key, (int) strlen(key), NULL);
}

/* These two return NULL for a value of another type. */
static inline JsonbContainer *
json_object_in(const JsonbValue *value)
{
	return value->type == jbvBinary &&
				   JsonContainerIsObject(value->val.binary.data)
			   ? value->val.binary.data
			   : NULL;
}

static inline JsonbContainer *
json_array_in(const JsonbValue *value)
{
	return value->type == jbvBinary &&
				   JsonContainerIsArray(value->val.binary.data)
			   ? value->val.binary.data
			   : NULL;
}

static inline P440Span
json_string(const JsonbValue *string)
{
	return p440_span(string->val.string.val, string->val.string.len);
}

#endif /* PEP440_JSON_H */
