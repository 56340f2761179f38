# shellcheck shell=bash
# $SYSTEM: a folder with this machine's release of Debian and its PostgreSQL, and no compiler.

# isolated COMMAND...: its mounts and its processes end with it.
isolated() {
	unshare --mount --pid --fork --kill-child --mount-proc "$@"
}

# inside SCRIPT: runs it in $SYSTEM, from its /tmp.
inside() {
	unshare --mount --pid --fork --kill-child --mount-proc --root "$SYSTEM" --wd /tmp \
		/usr/bin/env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 \
		DEBIAN_FRONTEND=noninteractive bash -euxo pipefail -c "$1"
}

# archives FORMAT FILTER...: the archives that this machine's apt reads.
archives() {
	apt-get indextargets --format "$1" 'Identifier: Packages' 'Origin: Debian' 'Component: main' \
		"${@:2}" | sort -u
}

# shellcheck disable=SC2016 # The formats are apt's.
make_system() {
	local release mirror

	SYSTEM=$WORK/system
	release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
	quietly apt-get update || say "The package lists could not be updated."
	mirror=$(archives '$(REPO_URI)' "Codename: $release" | head -n 1)
	[[ -n $mirror ]] || die "apt reads no archive of Debian $release."

	say "Installing Debian $release and PostgreSQL $MAJOR in a temporary folder"
	(
		eval "$(apt-config shell http_proxy Acquire::http::Proxy https_proxy Acquire::https::Proxy)"
		export http_proxy https_proxy
		quietly isolated debootstrap --variant=minbase "$release" "$SYSTEM" "$mirror"
	)
	{
		apt-config dump | sed -nE '/^Acquire::(Check-|https?::|Retries|Languages)/p'
		echo 'APT::Install-Recommends "false"; APT::Get::Assume-Yes "true";'
	} >"$SYSTEM/etc/apt/apt.conf.d/test"
	echo force-unsafe-io >"$SYSTEM/etc/dpkg/dpkg.cfg.d/test"

	# As in the official image, packages make no cluster and start no server.
	printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$SYSTEM/usr/sbin/policy-rc.d"
	quietly inside "
		apt-get update
		apt-get install postgresql-common
		echo 'create_main_cluster = false' >>/etc/postgresql-common/createcluster.conf
		apt-get install postgresql-$MAJOR
		apt-get clean
		rm -r /var/lib/apt/lists/*"

	# With the security archive, a newer server may be on offer, as it is to an image that has aged.
	archives 'deb $(REPO_URI) $(RELEASE) main' >"$SYSTEM/etc/apt/sources.list"
}
