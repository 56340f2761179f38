# shellcheck shell=bash
# pg_regress on a server that checks its assertions, built from Debian's source.

build_assert_server() {
	configure_server --enable-cassert --enable-debug CFLAGS=-O1
	quietly "$MAKE" -j "$(processors)" all
	quietly "$MAKE" install
}

assert_tests() {
	local pg_config name

	need_built_server assert build_assert_server
	pg_config=$BUILT/bin/pg_config
	stage "$pg_config" assert
	export LD_LIBRARY_PATH=$BIN/../lib
	use_cluster assert.data
	[[ $("$BIN/psql" -XAtc 'SHOW debug_assertions') == on ]] || die "assertions are off."

	name="pg_regress on $("$pg_config" --version) with assertions"
	counted "$name" installcheck "$pg_config" assert
	PGOPTIONS="-c force_parallel_mode=regress" \
		counted "$name, in forced parallel mode" installcheck "$pg_config" assert
	PGOPTIONS="-c debug_discard_caches=1" \
		counted "$name, discarding caches" installcheck "$pg_config" assert REGRESS="planner guards"
}
