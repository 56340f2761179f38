#!/usr/bin/env bash
# make deb: a Debian package for one major version of PostgreSQL.

# shellcheck source=tools/cluster.sh
source "$(dirname "$0")/cluster.sh"
# shellcheck source=tools/release.sh
source "$ROOT/tools/release.sh"

is_debian || die "a Debian package is made on Debian or Ubuntu."
make_work_directory
need_postgresql
need_packages dpkg-dev

server=postgresql-$(major_version)
package=$server-pep440
tree=$WORK/debian/$package
architecture=$(dpkg --print-architecture)

install_extension "$PG_CONFIG" "$tree"
rm -r "$tree/build"
library=$tree$("$PG_CONFIG" --pkglibdir)/pep440.so
strip --strip-unneeded "$library"
chmod 644 "$library"
install -D -m 644 "$ROOT/LICENSE" "$tree/usr/share/doc/$package/copyright"
cp -R "$ROOT"/{README.md,docs} "$tree/usr/share/doc/$package"
chmod -R u=rwX,go=rX "$tree"

mkdir "$tree/DEBIAN"
touch "$WORK/debian/control"
libraries=$(cd "$WORK" && dpkg-shlibdeps --warnings=0 -O "$library")
cat >"$tree/DEBIAN/control" <<EOF
Package: $package
Version: $VERSION-1
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The pep440 developers}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$tree/usr" | cut -f 1)
Depends: $server, ${libraries#*=}
Section: database
Priority: optional
Description: Python package versions and specifiers as PostgreSQL types
 Stores, indexes, sorts and matches PEP 440 versions with the answers that
 pip gives.
EOF
file=$DIST/${package}_$VERSION-1_$architecture.deb
quietly dpkg-deb --root-owner-group --build "$tree" "$file"
echo "$file"
