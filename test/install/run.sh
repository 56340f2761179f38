#!/usr/bin/env bash
# make test-install: the Debian package and the image, on a new system from debootstrap.

# shellcheck source=tools/cluster.sh
source "$(dirname "$0")/../../tools/cluster.sh"
# shellcheck source=test/tally.sh
source "$ROOT/test/tally.sh"
# shellcheck source=test/install/system.sh
source "$ROOT/test/install/system.sh"
# shellcheck source=test/install/package.sh
source "$ROOT/test/install/package.sh"
# shellcheck source=test/install/image.sh
source "$ROOT/test/install/image.sh"

is_debian || die "these tests run on Debian."
((EUID == 0)) || die "these tests need root, for debootstrap and chroot."
[[ -e $ROOT/.git ]] || die "these tests build an older release, and so need a git checkout."
make_work_directory
need_postgresql
need_packages debootstrap buildah git
MAJOR=$(major_version)

make_system
image_tests
package_tests
report
