/*
 * specifier_datum.h
 *	  Between pep440_specifier datums and the core's specifiers.
 */
#ifndef PEP440_SPECIFIER_DATUM_H
#define PEP440_SPECIFIER_DATUM_H

#include "core/specifier/specifier.h"
#include "datum.h"

static inline P440Specifier
specifier_of(struct varlena *value)
{
	return (P440Specifier){bytes_of(value), length_of(value)};
}

static inline P440Specifier
datum_specifier(Datum datum)
{
	return specifier_of(unpack(datum));
}

/* Takes over the specifier's memory. */
static inline Datum
specifier_datum(P440Specifier specifier)
{
	Datum datum = bytes_datum(specifier.bytes, specifier.length);

	pfree(unconstify(uint8 *, specifier.bytes));
	return datum;
}

#endif /* PEP440_SPECIFIER_DATUM_H */
