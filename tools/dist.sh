#!/usr/bin/env bash
# make dist: a source archive of the last commit, and the Python package from it.

# shellcheck source=tools/cluster.sh
source "$(dirname "$0")/cluster.sh"
# shellcheck source=tools/release.sh
source "$ROOT/tools/release.sh"

[[ -e $ROOT/.git ]] || die "an archive is made from a git checkout, and this is not one."
[[ -z $(git -C "$ROOT" status --porcelain) ]] || say "Changes that are not committed are left out."
git -C "$ROOT" archive --prefix "pep440-$VERSION/" --output "$DIST/pep440-$VERSION.tar.gz" HEAD
echo "$DIST/pep440-$VERSION.tar.gz"

make_work_directory
need_python dist "$ROOT/tools/dist-requirements.txt"
tar -C "$WORK" -xf "$DIST/pep440-$VERSION.tar.gz"
cd "$WORK/pep440-$VERSION/clients/python"
quietly "$PYTHON" -m hatchling build --directory "$DIST"
printf '%s\n' "$DIST/pg_pep440-$VERSION"{.tar.gz,-py3-none-any.whl}
