# shellcheck shell=bash
# A server that is not yet released, from Debian's experimental suite.  It needs
# the libraries of sid, so those are unpacked beside it and its programs are
# pointed at them.  Nothing is installed, and it runs beside the other servers.

EXPERIMENTAL_MAJOR=19
EXPERIMENTAL_HOME=$ROOT/.cache/experimental

# Leaves the packages in cache/archives there, or fails.
download_experimental() (
	local home=$EXPERIMENTAL_HOME server=postgresql-$EXPERIMENTAL_MAJOR mirror

	is_debian && read -r mirror _ < <(debian_mirror) &&
		private_apt_sources "$home" "deb $mirror "{sid,experimental} || exit
	printf '%s\n' "Package: src:$server" "Pin: release a=experimental" "Pin-Priority: 600" \
		>"$home/preferences"
	cd "$home/cache/archives" &&
		private_apt "$home" autoclean &&
		private_apt "$home" install --yes --download-only --no-install-recommends "$server" &&
		private_apt "$home" download libpq-dev "postgresql-server-dev-$EXPERIMENTAL_MAJOR"
)

# Unpacks it and installs the extension in $WORK/experimental, and sets BIN.
stage_experimental() {
	local prefix=$WORK/experimental package program libraries makefile

	need_packages patchelf
	mkdir "$prefix"
	for package in "$EXPERIMENTAL_HOME"/cache/archives/{lib,zlib,postgresql-}*.deb; do
		[[ $package == */libperl* || $package == *_all.deb ]] ||
			dpkg-deb --extract "$package" "$prefix"
	done
	chmod -R a+rX "$prefix"

	BIN=$prefix/usr/lib/postgresql/$EXPERIMENTAL_MAJOR/bin
	libraries=$prefix/usr/lib/$(cc -print-multiarch)
	for program in "$BIN"/* "$BIN/../lib/pgxs/src/test/regress/pg_regress"; do
		[[ $(head -c 2 "$program") != "#!" ]] || continue
		patchelf --set-interpreter "$libraries"/ld-linux*.so.* "$program"
		patchelf --force-rpath --set-rpath "$libraries" "$program"
	done

	# Use the system's compiler, which may lack the options of sid's.
	say "Building pep440 for $("$BIN/pg_config" --version)"
	makefile=$BIN/../lib/pgxs/src/Makefile.global
	sed -i 's/^CC = .*/CC = cc/; /^CFLAGS = /s/ -W[^ ]*//g' "$makefile"
	build_and_install "$BIN/pg_config" "$ROOT" "$prefix/build" ""
}
