# shellcheck shell=bash
# Compiling and linking for macOS on Arm, with zig, which carries its C headers.
# Nothing can be run, so of the server only the headers are made.

build_macos_headers() {
	configure_server --host aarch64-apple-darwin --with-system-tzdata=/usr/share/zoneinfo \
		CC=macos-cc CFLAGS=-O0 PG_SYSROOT=none
	install_parts
}

# With no server to link against, the server's symbols are left to the loader.
build_for_macos() {
	build_and_install "$WORK/pg_config" "$ROOT" "$WORK/build" "" \
		COPT="-Werror" LINK.shared="macos-cc -shared -undefined dynamic_lookup" BE_DLLLIBS= &&
		file "$WORK"/built/lib/pep440.* | grep 'Mach-O 64-bit arm64'
}

macos_tests() {
	need_packages file
	need_python zig "$ROOT/test/elsewhere/requirements.txt"
	mkdir "$WORK/bin"
	printf '#!/usr/bin/env bash\nexec %q cc -target aarch64-macos "$@"\n' \
		"$("$PYTHON" -c 'import ziglang; print(ziglang.__path__[0])')/zig" >"$WORK/bin/macos-cc"
	chmod +x "$WORK/bin/macos-cc"
	export PATH=$WORK/bin:$PATH ZIG_GLOBAL_CACHE_DIR=$ROOT/.cache/zig/cache

	need_built_server macos build_macos_headers
	stage_foreign_server
	single "pep440 compiles and links for macOS, without a warning" build_for_macos
}
