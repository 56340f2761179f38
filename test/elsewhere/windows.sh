# shellcheck shell=bash
# pg_regress under Wine, with a server and the extension that MinGW built.
# The client is this system's psql.

MINGW=x86_64-w64-mingw32

# precompile FOLDER HEADER: with the options that make gives the compiler there.
# Every file includes windows.h, and reading it is most of the build.
precompile() {
	mkdir -p "src/include/$2.gch"
	# shellcheck disable=SC2016 # Those variables are make's.
	quietly "$MAKE" -C "$1" header HEADER="$PWD/src/include/$2" \
		--eval 'header: ; $(CC) $(CFLAGS) $(CPPFLAGS) -o $(HEADER).gch/$(notdir $(CURDIR)) $(HEADER)'
}

build_windows_parts() {
	quietly "$MAKE" -C src/backend generated-headers
	precompile src/backend postgres.h
	precompile src/backend/snowball postgres.h
	precompile src/common postgres_fe.h
	precompile src/port c.h
	install_parts src/{common,port,timezone,backend,backend/snowball,pl/plpgsql,interfaces/libpq} \
		src/bin/{initdb,pg_ctl}
}

build_windows_server() {
	configure_server --host "$MINGW" CFLAGS=-O0 ZIC=/usr/sbin/zic
	build_windows_parts
}

# Only what is marked is exported, as with MSVC.  By default MinGW exports everything.
build_for_windows() {
	build_and_install "$WORK/pg_config" "$ROOT" "$WORK/windows/build" "" \
		COPT="-Werror '-DPGDLLEXPORT=__declspec(dllexport)'" LDFLAGS_SL=-Wl,--exclude-all-symbols
}

# Wine has no Unix sockets, so the server listens on loopback and wants a password.
# Its folder lies below where clean_up looks: the process ID there is not one of Linux's.
start_under_wine() {
	cd "$WORK/windows" || return
	echo "$PGPASSWORD" >password
	wine "$WORK/built/bin/initdb.exe" --pgdata data --username postgres --pwfile password \
		--auth scram-sha-256 --encoding UTF8 --locale C --no-sync &&
		wine "$WORK/built/bin/pg_ctl.exe" start --wait --timeout 300 --pgdata data --log log \
			--options "-h $PGHOST -p $PGPORT -F"
}

windows_tests() (
	need_packages gcc-mingw-w64-x86-64-win32 wine wine64
	need_built_server windows build_windows_server
	stage_foreign_server
	say "Building pep440 for $("$WORK/pg_config" --version) on Windows"
	build_for_windows

	PGPASSWORD=$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')
	export PGPASSWORD PGHOST=127.0.0.1 PGPORT=$((20000 + RANDOM % 10000)) PGUSER=postgres
	export WINEPREFIX=$WORK/windows/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
	unset DISPLAY WAYLAND_DISPLAY
	(umask 077 && mkdir "$WINEPREFIX" "$WORK/windows/data" && : >"$WORK/windows/password")
	trap 'wineserver --kill; wineserver --wait' EXIT
	# Not through a pipe, which the server would hold open.
	start_under_wine </dev/null &>"$WORK/windows/output" || {
		cat "$WORK"/windows/{output,log} >&2
		die "the server did not start under Wine."
	}

	"$("$PG_CONFIG" --bindir)/psql" -XAtc 'SELECT version()' | grep "$MINGW"
	counted "pg_regress under Wine" installcheck "$PG_CONFIG" windows
)
