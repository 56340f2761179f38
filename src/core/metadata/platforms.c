/*
 * platforms.c
 *	  packaging's rules for the older levels and other formats of each family.
 */
#include "platforms.h"

#include "core/base/buffer.h"

/* packaging's guesses at how far the minor numbers of a past major went. */
#define LAST_GLIBC_MINOR 50
#define LAST_IOS_MINOR 9

#define FIRST_IOS 12
#define FIRST_ANDROID 16

#define NO_NUMBER (-1)

static void
add(P440Writer *out, const char *prefix, int major, int minor,
	const char *architecture)
{
	const int numbers[] = {major, minor};

	p440_reserve(out, strlen(prefix) + sizeof("99_99_") + strlen(architecture));
	p440_put_string(out, prefix);
	for (size_t i = 0; i < P440_LENGTHOF(numbers) && numbers[i] != NO_NUMBER;
		 i++)
	{
		p440_put_unsigned(out, (size_t) numbers[i]);
		p440_put(out, '_');
	}
	p440_put_string(out, architecture);
	p440_put(out, '\0');
}

/* "words" has a space between each two. */
static bool
is_among(const char *word, const char *words)
{
	for (P440Span rest = p440_cstring(words); !p440_is_empty(rest);)
		if (p440_is_text(p440_take_until(&rest, ' '), word))
			return true;
	return false;
}

static void
add_manylinux(P440Writer *out, P440Level glibc, const char *architecture)
{
	int oldest = is_among(architecture, "x86_64 i686") ? 5 : 17;

	if (!is_among(architecture, "x86_64 i686 aarch64 armv7l armv8l ppc64 "
								"ppc64le s390x loongarch64 riscv64"))
		return;
	do
	{
		for (; glibc.minor >= (glibc.major == 2 ? oldest : 0); glibc.minor--)
		{
			const char *alias = p440_manylinux_alias(glibc);

			add(out, "manylinux_", glibc.major, glibc.minor, architecture);
			if (alias != NULL)
				add(out, alias, NO_NUMBER, NO_NUMBER, architecture);
		}
		glibc = (P440Level){glibc.major - 1, LAST_GLIBC_MINOR};
	} while (glibc.major >= 2);
}

static void
add_musllinux(P440Writer *out, P440Level musl, const char *architecture)
{
	for (; musl.minor >= 0; musl.minor--)
		add(out, "musllinux_", musl.major, musl.minor, architecture);
}

static void
add_linux(P440Writer *out, const P440Platform *best)
{
	const char *architectures[] = {best->architecture, "armv7l"};
	size_t count = strcmp(best->architecture, "armv8l") == 0 ? 2 : 1;

	for (size_t i = 0; i < count; i++)
		add(out, "linux_", NO_NUMBER, NO_NUMBER, architectures[i]);
	for (size_t i = 0; i < count; i++)
		if (best->family == P440_MANYLINUX)
			add_manylinux(out, best->level, architectures[i]);
		else
			add_musllinux(out, best->level, architectures[i]);
}

/* The releases of macOS for a processor, and the formats that include it. */
static const struct
{
	const char *architecture;
	P440Level first;
	P440Level last;
	const char *formats[6];
} macs[] = {
	{"x86_64",
	 {10, 4},
	 {P440_MAX_LEVEL, 0},
	 {"intel", "fat64", "fat3", "universal2", "universal"}},
	{"i386",
	 {10, 4},
	 {P440_MAX_LEVEL, 0},
	 {"intel", "fat3", "fat", "universal"}},
	{"ppc64", {10, 4}, {10, 5}, {"fat64", "universal"}},
	{"ppc", {10, 0}, {10, 6}, {"fat3", "fat", "universal"}},
	{"arm64", {10, 0}, {P440_MAX_LEVEL, 0}, {"universal2"}},
	{"intel", {10, 0}, {P440_MAX_LEVEL, 0}, {"universal"}},
};

static void
add_mac_formats(P440Writer *out, int major, int minor, const char *architecture)
{
	const char *const *formats = NULL;

	for (size_t i = 0; i < P440_LENGTHOF(macs); i++)
	{
		if (strcmp(macs[i].architecture, architecture) != 0)
			continue;
		if (p440_is_before((P440Level){major, minor}, macs[i].first.major,
						   macs[i].first.minor) ||
			p440_is_before(macs[i].last, major, minor))
			return;
		formats = macs[i].formats;
	}
	add(out, "macosx_", major, minor, architecture);
	for (; formats != NULL && *formats != NULL; formats++)
		add(out, "macosx_", major, minor, *formats);
}

/* From 11 on, each year's release has a new major number. */
static void
add_macos(P440Writer *out, P440Level level, const char *architecture)
{
	if (level.major == 10)
		for (int minor = level.minor; minor >= 0; minor--)
			add_mac_formats(out, 10, minor, architecture);
	if (level.major <= 10)
		return;

	for (int major = level.major; major > 10; major--)
		add_mac_formats(out, major, 0, architecture);
	for (int minor = 16; minor >= 4; minor--)
		add_mac_formats(out, 10, minor,
						strcmp(architecture, "x86_64") == 0 ? architecture
															: "universal2");
}

static void
add_ios(P440Writer *out, P440Level level, const char *architecture)
{
	for (; level.major >= FIRST_IOS;
		 level = (P440Level){level.major - 1, LAST_IOS_MINOR})
		for (; level.minor >= 0; level.minor--)
			add(out, "ios_", level.major, level.minor, architecture);
}

void
p440_platforms_list(const P440Platform *best, P440Writer *out)
{
	switch (best->family)
	{
		case P440_MANYLINUX:
		case P440_MUSLLINUX:
			add_linux(out, best);
			break;
		case P440_MACOS:
			add_macos(out, best->level, best->architecture);
			break;
		case P440_IOS:
			add_ios(out, best->level, best->architecture);
			break;
		case P440_ANDROID:
			for (int api = best->level.major; api >= FIRST_ANDROID; api--)
				add(out, "android_", api, NO_NUMBER, best->architecture);
			break;
		default:
			add(out, best->tag, NO_NUMBER, NO_NUMBER, "");
			break;
	}
}
