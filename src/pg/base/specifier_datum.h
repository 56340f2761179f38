/*
 * specifier_datum.h
 *	  Between pep440_specifier datums and the core's specifiers.
 */
#ifndef PEP440_SPECIFIER_DATUM_H
#define PEP440_SPECIFIER_DATUM_H

#include "miscadmin.h"

#include "core/specifier/specifier.h"
#include "datum.h"

/*
 * The server's loops over arrays and statistics do not look for a cancel, and
 * walking a long specifier many times over can take seconds.
 */
static inline P440Specifier
specifier_of(struct varlena *value)
{
	CHECK_FOR_INTERRUPTS();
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
