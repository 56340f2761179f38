# shellcheck shell=bash
# pg_regress on a server that checks its assertions, built from Debian's source.

ASSERT_MAJOR=15
ASSERT_HOME=$ROOT/.cache/postgresql-$ASSERT_MAJOR-assert

build_assert_server() {
	local source=$WORK/source mirror release

	is_debian || die "this builds Debian's source package, so it needs apt."
	need_packages bison flex bzip2
	say "Building PostgreSQL $ASSERT_MAJOR with assertions into .cache, which takes minutes"
	read -r mirror release < <(debian_mirror) || die "apt has no mirror of Debian."
	mkdir "$source"
	private_apt_sources "$source" "deb-src $mirror $release"
	(
		cd "$source" || exit
		private_apt "$source" source --download-only "postgresql-$ASSERT_MAJOR"
		tar --strip-components 1 -xf ./*.orig.tar.bz2
		quietly ./configure --prefix "$ASSERT_HOME" --enable-cassert --enable-debug \
			--without-readline --without-zlib CFLAGS=-O1
		quietly make -j "$(getconf _NPROCESSORS_ONLN)" all
		quietly make install
	)
	touch "$ASSERT_HOME/complete"
}

assert_tests() {
	local pg_config=$ASSERT_HOME/bin/pg_config name

	[[ -f $ASSERT_HOME/complete ]] || build_assert_server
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
