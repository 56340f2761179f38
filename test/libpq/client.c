/*
 * client.c
 *	  The types as a program on libpq sees them.  It connects as the PG*
 *	  variables say, to a database that has the extension.
 */
#include <stdlib.h>
#include <string.h>

#include <libpq-fe.h>

#include "../check.h"

enum
{
	TEXT,
	BINARY
};

typedef struct Bytes
{
	const char *data;
	int length;
} Bytes;

#define BYTES(literal) ((Bytes){(literal), sizeof(literal) - 1})

/* A binary COPY stream of one row of one field, given with its length. */
#define COPY_STREAM(field)                                                     \
	BYTES("PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0"                                 \
		  "\0\1" field "\377\377")

static PGconn *connection;
static PGresult *result;

static void
keep(PGresult *next)
{
	PQclear(result);
	result = next;
}

static ExecStatusType
execute(const char *sql)
{
	keep(PQexec(connection, sql));
	return PQresultStatus(result);
}

static void
query(const char *sql, Bytes parameter, int format, int result_format)
{
	keep(PQexecParams(connection, sql, 1, NULL, &parameter.data,
					  &parameter.length, &format, result_format));
}

static bool
returned(Bytes expected)
{
	return PQntuples(result) == 1 &&
		   PQgetlength(result, 0, 0) == expected.length &&
		   memcmp(PQgetvalue(result, 0, 0), expected.data,
				  (size_t) expected.length) == 0;
}

static bool
field_is(int field, const char *expected)
{
	const char *value = PQresultErrorField(result, field);

	return value != NULL && strcmp(value, expected) == 0;
}

static bool
refused(const char *sql, Bytes parameter, const char *state)
{
	query(sql, parameter, BINARY, TEXT);
	return field_is(PG_DIAG_SQLSTATE, state);
}

static void
finish_copy(void)
{
	PGresult *next;

	while ((next = PQgetResult(connection)) != NULL)
		keep(next);
}

static void
copy_in(Bytes stream)
{
	CHECK(execute("COPY copied FROM STDIN (FORMAT binary)") == PGRES_COPY_IN);
	CHECK(PQputCopyData(connection, stream.data, stream.length) == 1);
	CHECK(PQputCopyEnd(connection, NULL) == 1);
	finish_copy();
}

static void
text_and_binary_in_every_direction(void)
{
	query("SELECT $1::pep440", BYTES("V1.0-RC1"), TEXT, TEXT);
	CHECK(returned(BYTES("1.0rc1")));
	query("SELECT $1::pep440", BYTES("1.0.0"), TEXT, BINARY);
	CHECK(returned(BYTES("\0011.0.0")));
	query("SELECT $1::pep440", BYTES("\001V1.0-RC1"), BINARY, TEXT);
	CHECK(returned(BYTES("1.0rc1")));
	query("SELECT $1::pep440_specifier", BYTES(">= 1, <2"), TEXT, BINARY);
	CHECK(returned(BYTES("\001>=1,<2")));
	query("SELECT $1::pep440_specifier", BYTES("\001"), BINARY, BINARY);
	CHECK(returned(BYTES("\001")));
}

static void
binary_input_may_be_bare_text(void)
{
	query("SELECT $1::pep440", BYTES("V1.0-RC1"), BINARY, BINARY);
	CHECK(returned(BYTES("\0011.0rc1")));
	query("SELECT $1::pep440", BYTES("\t1"), BINARY, TEXT);
	CHECK(returned(BYTES("1")));
	query("SELECT $1::pep440_specifier", BYTES(">= 1, <2"), BINARY, BINARY);
	CHECK(returned(BYTES("\001>=1,<2")));
	query("SELECT $1::pep440_specifier", BYTES(""), BINARY, BINARY);
	CHECK(returned(BYTES("\001")));

	/* The bounds of a range: its flags, then each with its length. */
	query("SELECT $1::pep440range", BYTES("\2\0\0\0\0031.9\0\0\0\5\0011.10"),
		  BINARY, TEXT);
	CHECK(returned(BYTES("[1.9,1.10)")));
}

static void
the_length_limit_leaves_out_the_format(void)
{
	char text[1026];

	memset(text, '1', sizeof(text));
	text[0] = 1;
	query("SELECT $1::pep440", (Bytes){text, 1025}, BINARY, BINARY);
	CHECK(returned((Bytes){text, 1025}));
	query("SELECT $1::pep440", (Bytes){text + 1, 1024}, BINARY, BINARY);
	CHECK(returned((Bytes){text, 1025}));
	CHECK(refused("SELECT $1::pep440", (Bytes){text, 1026}, "54000"));
	CHECK(refused("SELECT $1::pep440", (Bytes){text + 1, 1025}, "54000"));
}

static void
parameters_take_their_type_from_the_operator(void)
{
	query("SELECT '1.5'::pep440 ~= $1", BYTES("1.4"), TEXT, TEXT);
	CHECK(returned(BYTES("t")));
	query("SELECT '1.5'::pep440 <@ $1", BYTES("\001<1.5"), BINARY, TEXT);
	CHECK(returned(BYTES("f")));
	query("SELECT '>=3.9'::pep440_specifier @> $1", BYTES("3.12"), TEXT, TEXT);
	CHECK(returned(BYTES("t")));
}

static void
errors_have_their_fields(void)
{
	query("SELECT $1::pep440", BYTES("2.0.0-final"), TEXT, TEXT);
	CHECK(field_is(PG_DIAG_SQLSTATE, "22P02"));
	CHECK(field_is(PG_DIAG_MESSAGE_PRIMARY,
				   "invalid input syntax for type pep440: \"2.0.0-final\""));
	CHECK(field_is(PG_DIAG_MESSAGE_DETAIL,
				   "Unexpected \"final\" at position 7."));
	CHECK(field_is(PG_DIAG_MESSAGE_HINT, "Did you mean \"2.0.0\"?"));
}

static void
forged_binary_is_refused(void)
{
	static const char *const casts[] = {"SELECT $1::pep440",
										"SELECT $1::pep440_specifier"};
	static char large[100000];

	memset(large, '1', sizeof(large));
	large[0] = 1;
	for (int i = 0; i < 2; i++)
	{
		for (char format = 0; format <= 8; format++)
			CHECK(
				format == 1 ||
				refused(casts[i], (Bytes){(char[]){format, '1'}, 2}, "22P03"));
		CHECK(refused(casts[i], BYTES("\001\0011"), "22P02"));
		CHECK(refused(casts[i], BYTES("trunk"), "22P02"));
		CHECK(refused(casts[i], BYTES("1\0.0"), "22021"));
		CHECK(refused(casts[i], BYTES("\xFF"), "22021"));
		CHECK(refused(casts[i], BYTES("\001\x21\x09"), "22P02"));
		CHECK(refused(casts[i], BYTES("\0011\0.0"), "22021"));
		CHECK(refused(casts[i], BYTES("\0011\xFF"), "22021"));
		CHECK(refused(casts[i], (Bytes){large, sizeof(large)}, "54000"));
		CHECK(strlen(PQresultErrorMessage(result)) < 300);
	}
	CHECK(refused(casts[0], BYTES(""), "22P02"));
	CHECK(refused(casts[0], BYTES("\001"), "22P02"));
	CHECK(refused(casts[0], BYTES("\0011."), "22P02"));
	CHECK(refused(casts[1], BYTES("\001>="), "22P02"));
}

static void
binary_copy_goes_both_ways(void)
{
	Bytes stream = COPY_STREAM("\0\0\0\6\0011.0.0");
	int at = 0;
	int length;
	char *chunk;

	CHECK(execute("CREATE TEMP TABLE copied (v pep440)") == PGRES_COMMAND_OK);
	copy_in(stream);
	copy_in(COPY_STREAM("\0\0\0\77\0011.0"));
	CHECK(field_is(PG_DIAG_SQLSTATE, "22P04"));
	copy_in(COPY_STREAM("\0\0\0\3\0011."));
	CHECK(field_is(PG_DIAG_SQLSTATE, "22P02"));

	CHECK(execute("COPY copied TO STDOUT (FORMAT binary)") == PGRES_COPY_OUT);
	for (; (length = PQgetCopyData(connection, &chunk, 0)) > 0; at += length)
	{
		CHECK(at + length <= stream.length &&
			  memcmp(chunk, stream.data + at, (size_t) length) == 0);
		PQfreemem(chunk);
	}
	finish_copy();
	CHECK(at == stream.length);

	CHECK(execute("TRUNCATE copied") == PGRES_COMMAND_OK);
	copy_in(COPY_STREAM("\0\0\0\5v1.10"));
	execute("TABLE copied");
	CHECK(returned(BYTES("1.10")));
}

int
main(void)
{
	connection = PQconnectdb("");
	if (PQstatus(connection) != CONNECTION_OK)
	{
		printf("not ok connect: %s", PQerrorMessage(connection));
		return EXIT_FAILURE;
	}
	RUN(text_and_binary_in_every_direction);
	RUN(binary_input_may_be_bare_text);
	RUN(the_length_limit_leaves_out_the_format);
	RUN(parameters_take_their_type_from_the_operator);
	RUN(errors_have_their_fields);
	RUN(forged_binary_is_refused);
	RUN(binary_copy_goes_both_ways);
	PQclear(result);
	PQfinish(connection);
	return failed_checks > 0;
}
