/*
 * version_datum.h
 *	  Between pep440 datums and the core's keys.
 */
#ifndef PEP440_VERSION_DATUM_H
#define PEP440_VERSION_DATUM_H

#include "core/version/version.h"
#include "datum.h"

static inline P440Parts
datum_parts(Datum datum)
{
	struct varlena *value = unpack(datum);

	return p440_key_split(bytes_of(value), length_of(value));
}

static inline Datum
key_datum(const P440Key *key)
{
	return bytes_datum(key->bytes, key->length);
}

#endif /* PEP440_VERSION_DATUM_H */
