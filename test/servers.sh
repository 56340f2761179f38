# shellcheck shell=bash
# Servers newer than the system's, for tests only.  They are conda-forge's
# builds, which include pg_config and the headers.  That of 16 has no ICU.

# shellcheck source=test/experimental.sh
source "$ROOT/test/experimental.sh"

NEWER_SERVERS=(16.14 17.10 18.6)

# stage_release RELEASE: installs it and the extension in $WORK/RELEASE, and sets BIN.
# These builds find their files by the path they were installed at, so a copy would not do.
stage_release() {
	local prefix=$WORK/$1

	say "Building pep440 for PostgreSQL $1 from conda-forge, which is kept in .cache/conda"
	quietly micromamba create --yes --root-prefix "$ROOT/.cache/conda" --prefix "$prefix" \
		--always-copy --override-channels --channel conda-forge "postgresql=$1"
	chmod -R a+rX "$prefix"
	BIN=$prefix/bin

	# Use the system's compiler, which may lack the warnings and a header of conda-forge's.
	sed -i 's/^CC = .*/CC = cc/; /^CFLAGS = /s/ -W[^ ]*//g' "$prefix/lib/pgxs/src/Makefile.global"
	sed -i '/^#define HAVE_XLOCALE_H /d' "$prefix/include/server/pg_config.h"
	build_and_install "$BIN/pg_config" "$ROOT" "$prefix/build" ""
}

# Runs the server tests on each, and adds it to SERVERS for the later suites.
newer_server_tests() {
	local release

	for release in "${NEWER_SERVERS[@]}"; do
		if ! command -v micromamba >/dev/null; then
			skipped "PostgreSQL $release, which is installed with micromamba"
			continue
		fi
		stage_release "$release"
		SERVERS+=("$BIN")
		server_tests "$BIN/pg_config" "$release"
	done

	if download_experimental; then
		stage_experimental
		SERVERS+=("$BIN")
		server_tests "$BIN/pg_config" experimental
	else
		skipped "PostgreSQL $EXPERIMENTAL_MAJOR, whose packages in Debian's experimental cannot be had"
	fi
}
