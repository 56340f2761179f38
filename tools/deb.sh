#!/usr/bin/env bash
# make deb: builds debian/ for the server of PG_CONFIG, in a copy of the sources.

# shellcheck source=tools/cluster.sh
source "$(dirname "$0")/cluster.sh"
# shellcheck source=tools/release.sh
source "$ROOT/tools/release.sh"

is_debian || die "a Debian package is made on Debian or Ubuntu."
make_work_directory
need_postgresql
need_packages debhelper
# This package brings the headers of every major on offer, and newer systems do without it.
command -v dh_pgxs_test >/dev/null || need_packages postgresql-server-dev-all

major=$(major_version)
export PG_SUPPORTED_VERSIONS=$major
export DEB_BUILD_OPTIONS="${DEB_BUILD_OPTIONS:-} nocheck noautodbgsym"
[[ $("$PG_CONFIG" --pkglibdir) == "/usr/lib/postgresql/$major/lib" ]] ||
	export PEP440_OTHER_PG_CONFIG=$PG_CONFIG

mkdir "$WORK/pep440"
cd "$WORK/pep440"
cp -R "$ROOT"/{Makefile,pep440.control,src,sql,debian,README.md,docs} .
find . \( -name '*.o' -o -name '*.bc' \) -delete

# Debian's tools take DEBEMAIL as an address, or as "Name <address>".
name=${DEBFULLNAME:-} address=${DEBEMAIL:-}
if [[ $address =~ ^(.*[^ ])\ *\<(.*)\>$ ]]; then
	name=${name:-${BASH_REMATCH[1]}} address=${BASH_REMATCH[2]}
fi
NAME=${name:-The pep440 developers} ADDRESS=$address perl -pi -e '
	s/^Maintainer: \K.*/$ENV{NAME} . ($ENV{ADDRESS} && " <$ENV{ADDRESS}>")/e;
	s/^ -- \K.*<>/$ENV{NAME} <$ENV{ADDRESS}>/' debian/control.in debian/changelog

# The package needs the minor release of its headers.  pg_buildext assumes the
# archive's latest, so installing the package would upgrade and restart the server.
"$PG_CONFIG" --version | sed -nE "s/^PostgreSQL ($major\.[0-9]+).*/$major \1/p" >debian/minor_versions

pg_buildext updatecontrol
quietly dpkg-buildpackage --build=binary --no-sign --no-pre-clean --no-check-builddeps

file=postgresql-$major-pep440_$VERSION-1_$(dpkg --print-architecture).deb
cp "$WORK/$file" "$DIST"
echo "$DIST/$file"
