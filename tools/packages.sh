# shellcheck shell=bash
# Finding PostgreSQL, and installing the system packages that are missing.

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "pep440: $*"
	exit 1
}

is_debian() {
	command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# Headers should be those of the installed server, while those are on offer.
with_version() {
	local version

	if [[ $1 == postgresql-server-dev-* ]] &&
		version=$(dpkg-query -W -f '${Version}' "postgresql-${1##*-}") &&
		[[ $(apt-cache madison "$1") == *" $version "* ]]; then
		echo "$1=$version"
	else
		echo "$1"
	fi
}

# need_packages PACKAGE...
# Elsewhere than Debian or Ubuntu it only names them, for the caller to go on.
need_packages() {
	local package missing=() wanted=() as_root=()

	if ! is_debian; then
		say "This needs your system's equivalents of these Debian packages: $*"
		return
	fi
	for package; do
		[[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
			missing+=("$package")
	done
	((${#missing[@]})) || return 0

	if ((EUID != 0)); then
		command -v sudo >/dev/null ||
			die "packages are missing. As root, run: apt-get install ${missing[*]}"
		as_root=(sudo)
	fi
	say "Installing missing packages: ${missing[*]}"
	"${as_root[@]}" apt-get update -qq >&2 || say "The package lists could not be updated."
	for package in "${missing[@]}"; do
		wanted+=("$(with_version "$package")")
	done

	# By default apt would upgrade, and so restart, the server along with its headers.
	"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y \
		--no-install-recommends -o APT::Get::Upgrade-By-Source-Package=false \
		-o DPkg::Lock::Timeout=600 "${wanted[@]}" >/dev/null ||
		die "the installation failed. As root, run: apt-get install ${missing[*]}"
}

newest_debian_server() {
	local server
	for server in /usr/lib/postgresql/*/bin/postgres; do
		[[ -x $server ]] && cut -d/ -f5 <<<"$server"
	done | sort -n | tail -n 1
}

# Sets PG_CONFIG to that of a server.
need_server() {
	if [[ -z ${PG_CONFIG:-} ]] && is_debian; then
		[[ -n $(newest_debian_server) ]] || need_packages postgresql
		PG_CONFIG=/usr/lib/postgresql/$(newest_debian_server)/bin/pg_config
	fi

	PG_CONFIG=$(command -v "${PG_CONFIG:-pg_config}") || true
	[[ -n $PG_CONFIG && -x $("$PG_CONFIG" --bindir)/postgres ]] ||
		die "install PostgreSQL 15.1 or later, then put pg_config on PATH or set PG_CONFIG."
	PG_CONFIG=$(realpath -s "$PG_CONFIG")
}

# The same, for a server which an extension can be built for.
need_postgresql() {
	if [[ -z ${PG_CONFIG:-} ]] && is_debian; then
		[[ -n $(newest_debian_server) ]] || need_packages postgresql
		need_packages gcc libc6-dev make libpq-dev "postgresql-server-dev-$(newest_debian_server)"
	fi
	need_server
	[[ -f $("$PG_CONFIG" --pgxs) ]] ||
		die "install PostgreSQL's server headers, libpq's headers and a C compiler."
}

major_version() {
	"$PG_CONFIG" --version | sed 's/^[^0-9]*\([0-9]*\).*/\1/'
}

# need_python NAME REQUIREMENTS_FILE [INTERPRETER]
# Sets PYTHON to that of a virtual environment under .cache with those packages.
need_python() {
	local home=$ROOT/.cache/$1 python=${3:-python3}

	if [[ -z ${3:-} ]] && is_debian; then
		need_packages python3 python3-venv
		python=/usr/bin/python3
	fi
	PYTHON=$home/bin/python
	cmp -s "$2" "$home/requirements.txt" && return

	say "Installing the Python packages in ${2#"$ROOT/"} into .cache/$1"
	"$python" -m venv --clear "$home"
	"$PYTHON" -m pip install --quiet --requirement "$2" >&2
	cp "$2" "$home/requirements.txt"
}
