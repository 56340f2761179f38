# shellcheck shell=bash
# Servers that no package offers, built once from Debian's source and kept in .cache.

SOURCE_MAJOR=15

# need_built_server NAME BUILDER: sets BUILT to the server's prefix.  Unless it
# is there already, BUILDER runs in the unpacked source to install it.
need_built_server() {
	local source=$WORK/source mirror release

	BUILT=$ROOT/.cache/postgresql-$SOURCE_MAJOR-$1
	[[ ! -f $BUILT/complete ]] || return 0

	is_debian || die "this builds Debian's source package, so it needs apt."
	need_packages bison flex bzip2
	say "Building PostgreSQL $SOURCE_MAJOR into ${BUILT#"$ROOT/"}, which takes minutes"
	read -r mirror release < <(debian_mirror) || die "apt has no mirror of Debian."
	mkdir "$source"
	private_apt_sources "$source" "deb-src $mirror $release"
	(
		cd "$source" || exit
		private_apt "$source" source --download-only "postgresql-$SOURCE_MAJOR"
		tar --strip-components 1 -xf ./*.orig.tar.bz2
		"$2"
	)
	touch "$BUILT/complete"
}

# configure_server OPTION...
configure_server() {
	quietly ./configure --prefix "$BUILT" --without-readline --without-zlib "$@"
}

# install_parts FOLDER...: those folders of the source, and what PGXS needs.
install_parts() {
	local folder

	quietly "$MAKE" -C src/backend generated-headers
	for folder in "$@" src/include src/makefiles config; do
		quietly "$MAKE" -C "$folder" -j "$(processors)" install
	done
	quietly "$MAKE" -C src install-local
}

# Copies $BUILT to $WORK/built, and writes $WORK/pg_config, since its own would not run here.
stage_foreign_server() {
	cp -R "$BUILT" "$WORK/built"
	cat >"$WORK/pg_config" <<-SCRIPT
		#!/bin/sh
		case \$1 in
		--version) sed -n 's/^VERSION = /PostgreSQL /p' $WORK/built/lib/pgxs/src/Makefile.global ;;
		--pgxs) echo $WORK/built/lib/pgxs/src/makefiles/pgxs.mk ;;
		--includedir-server) echo $WORK/built/include/server ;;
		--includedir | --pkgincludedir) echo $WORK/built/include ;;
		--libdir | --pkglibdir) echo $WORK/built/lib ;;
		--bindir) echo $WORK/built/bin ;;
		*) echo $WORK/built/share ;;
		esac
	SCRIPT
	chmod +x "$WORK/pg_config"
}
