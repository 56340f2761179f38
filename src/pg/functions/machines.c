/*
 * machines.c
 *	  A machine's tags, and its environment for markers.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "utils/datum.h"
#include "utils/fmgrprotos.h"

#include "core/base/buffer.h"
#include "core/metadata/tags.h"
#include "pg/base/errors.h"
#include "pg/base/version_datum.h"
#include "recent.h"
#include "text_array.h"

#define ABI_HINT                                                               \
	"An ABI tag looks like \"cp314t\", \"pypy311_pp73\" or \"graalpy250_312_native\". Leave it out for CPython's usual one."

static void
refuse_size(const char *message, int limit, const char *unit)
{
	ereport(ERROR,
			(errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("%s", message),
			 errdetail("The limit is %d%s.", limit, unit)));
}

static void
refuse_long_part(void)
{
	refuse_size("platform or ABI tag is too long", P440_MAX_TAG_PART, " bytes");
}

/* All that comes before the fault is ASCII, so bytes count as characters. */
static void
refuse_platform(P440Span platform, const P440Error *error)
{
	P440Span rest = {error->at, platform.end};

	ereport(
		ERROR,
		(errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
		 errmsg("invalid input syntax for a platform tag: \"%s\"",
				pep440_echo(platform)),
		 errdetail("Unexpected %s at position %d. %s",
				   p440_is_empty(rest) ? "end of input"
									   : psprintf("\"%s\"", pep440_echo(rest)),
				   (int) (rest.start - platform.start) + 1, error->reason),
		 errhint(
			 "A platform tag looks like \"manylinux_2_28_x86_64\", \"musllinux_1_2_aarch64\", \"macosx_14_0_arm64\" or \"win_amd64\".")));
}

static P440Span
tag_argument(FunctionCallInfo fcinfo, int number)
{
	P440Span text;

	if (!pep440_text_within(PG_GETARG_DATUM(number), P440_MAX_TAG_PART, &text))
		refuse_long_part();
	return text;
}

static char *
python_text(Datum python)
{
	struct varlena *key = unpack(python);
	char text[P440_MAX_VERSION];
	P440Writer out = P440_WRITER(text);

	p440_version_print(&out, bytes_of(key), length_of(key));
	return pep440_echo(p440_written(&out));
}

static void
read_machine(FunctionCallInfo fcinfo, P440Machine *machine)
{
	Datum python = PG_GETARG_DATUM(0);
	P440Span platform = tag_argument(fcinfo, 1);
	P440Span abi = PG_ARGISNULL(2) ? p440_cstring("") : tag_argument(fcinfo, 2);
	P440Error error;

	switch (p440_machine_read(datum_parts(python), platform,
							  PG_ARGISNULL(2) ? NULL : &abi, machine, &error))
	{
		case P440_NO_FAULT:
			break;
		case P440_BAD_PYTHON:
			ereport(
				ERROR,
				(errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				 errmsg("\"%s\" is not a version of Python",
						python_text(python)),
				 errhint(
					 "Give two or three numbers, as in \"3.12\" or \"3.12.4\".")));
			break;
		case P440_BAD_PLATFORM:
			refuse_platform(platform, &error);
			break;
		case P440_UNKNOWN_ABI:
			ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
							errmsg("unknown ABI tag \"%s\"", pep440_echo(abi)),
							errhint(ABI_HINT)));
			break;
		case P440_ABI_OF_ANOTHER_PYTHON:
			ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
							errmsg("Python %s has no ABI \"%s\"",
								   python_text(python), pep440_echo(abi)),
							errhint(ABI_HINT)));
			break;
		case P440_PART_TOO_LONG:
			refuse_long_part();
			break;
		case P440_LEVEL_TOO_HIGH:
			refuse_size("version of Python or of the platform is too high",
						P440_MAX_LEVEL, " for each of its first two numbers");
			break;
	}
}

static P440Span
next_tag(P440Span *tags)
{
	return p440_take_until(tags, '\0');
}

static void *
make_tags(Datum argument)
{
	P440Machine machine;
	P440Writer tags = {NULL, 0, 0};
	Datum array;

	memcpy(&machine, datum_span(argument).start, sizeof(machine));
	if (!p440_machine_tags(&machine, &tags))
		refuse_size("machine has too many tags", P440_MAX_MACHINE_TAGS,
					" tags");
	array = text_array_from(p440_written(&tags), next_tag);
	p440_discard(&tags);
	return DatumGetPointer(array);
}

PEP440_FUNCTION(pep440_tags)
{
	FmgrInfo *flinfo = fcinfo->flinfo;
	P440Machine machine;
	void *tags;

	if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
		PG_RETURN_NULL();
	read_machine(fcinfo, &machine);

	/* The memo goes by the machine's bytes, and tags need no more of this. */
	memset(&machine.version, 0, sizeof(machine.version));
	if (flinfo->fn_extra == NULL)
		flinfo->fn_extra =
			MemoryContextAllocZero(flinfo->fn_mcxt, sizeof(Pep440Recent));
	tags =
		pep440_recall_recent(flinfo->fn_extra, flinfo->fn_mcxt,
							 bytes_datum(&machine, sizeof(machine)), make_tags);
	return datumCopy(PointerGetDatum(tags), false, -1);
}

PEP440_FUNCTION(pep440_environment)
{
	P440Machine machine;
	P440Environment environment = {.is_utf8 = false};
	StringInfoData json;

	if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
		PG_RETURN_NULL();
	read_machine(fcinfo, &machine);
	p440_machine_describe(&machine, &environment);

	/* The values are versions and words, which need no escapes. */
	initStringInfo(&json);
	for (P440Variable variable = 0; variable < P440_EXTRA; variable++)
	{
		const P440Value *value = &environment.values[variable];

		if (value->is_known)
			appendStringInfo(&json, "%c\"%s\":\"%.*s\"",
							 json.len == 0 ? '{' : ',',
							 p440_variable_name(variable),
							 (int) value->text.length, value->text.data);
	}
	appendStringInfoChar(&json, '}');
	return DirectFunctionCall1(jsonb_in, CStringGetDatum(json.data));
}
