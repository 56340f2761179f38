/*
 * clause.h
 *	  One clause of a specifier: an operator and its operand.
 */
#ifndef P440_CLAUSE_H
#define P440_CLAUSE_H

#include "core/version/version.h"

/* Stored specifiers hold these values.  They must never change. */
typedef enum P440Operator
{
	P440_ARBITRARY = 'A',  /* === */
	P440_COMPATIBLE = 'C', /* ~= */
	P440_EQUAL = 'E',
	P440_GREATER = 'G',
	P440_GREATER_EQUAL = 'H',
	P440_LESS = 'L',
	P440_LESS_EQUAL = 'M',
	P440_NOT_EQUAL = 'N'
} P440Operator;

typedef struct P440Clause
{
	P440Operator op;
	bool wildcard;
	bool is_plain;    /* the operand is known to be a release in normal form */
	P440Span operand; /* as written */
	P440Key version;  /* of length 0 if the operand of === is no version */
} P440Clause;

extern const char *p440_operator_name(P440Operator op);

/* Read one clause at the start of "in", and leave what follows. */
extern bool p440_clause_scan(P440Span *in, P440Clause *clause,
							 P440Error *error);

/* What the operand of === may hold in a clause that is in no specifier. */
extern bool p440_is_in_lone_arbitrary(char c);

/* Skip to the next clause of a specifier.  False if there is none. */
static inline bool
p440_clause_is_next(P440Span *in)
{
	for (; !p440_is_empty(*in); in->start++)
		if (*in->start != ',' && !p440_is_space(*in->start))
			return true;
	return false;
}

/* Read the next clause of a specifier that is known to be valid. */
extern bool p440_clause_next(P440Span *in, P440Clause *clause);

/* Why this cannot be the operand of ~=, as a sentence; NULL if it can. */
extern const char *p440_compatible_objection(const P440Parts *operand);

extern void p440_clause_print(P440Writer *out, const P440Clause *clause);
extern void p440_operand_print(P440Writer *out, const P440Clause *clause);

/* Whether the clause opts in to pre-releases by naming one. */
static inline bool
p440_clause_allows_prereleases(const P440Clause *clause)
{
	return !clause->is_plain && clause->op != P440_NOT_EQUAL &&
		   clause->version.length > 0 &&
		   p440_key_is_prerelease(clause->version.bytes);
}

/* Whether the clause asks for one version, as PEP 592 has it. */
static inline bool
p440_clause_is_exact(const P440Clause *clause)
{
	return clause->op == P440_ARBITRARY ||
		   (clause->op == P440_EQUAL && !clause->wildcard);
}

/* Whether "text" is the operand of a === clause, apart from case. */
extern bool p440_clause_is_spelled(const P440Clause *clause, P440Span text);

#endif /* P440_CLAUSE_H */
