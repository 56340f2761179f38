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
		version=$(dpkg-query -W -f '${Version}' "postgresql-${1##*-}" 2>/dev/null) &&
		[[ $(apt-cache madison "$1") == *" $version "* ]]; then
		echo "$1=$version"
	else
		echo "$1"
	fi
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	else
		sudo "$@"
	fi
}

# By default apt would upgrade, and so restart, the server along with its headers.
APT_INSTALL=(apt-get install -qq -y --no-install-recommends
	-o APT::Get::Upgrade-By-Source-Package=false -o DPkg::Lock::Timeout=600)

# changed_by APT_ARGUMENT...: the installed packages that it would replace or remove.
changed_by() {
	local plan

	plan=$(LC_ALL=C "${APT_INSTALL[@]}" --simulate "$@") || return
	awk '$1 == "Remv" || ($1 == "Inst" && $3 ~ /^\[/) { printf " %s", $2 }' <<<"$plan"
}

# Preferences for apt, under which a new package takes the version of the installed
# ones from its source.  Its latest version often needs their latest too.
installed_versions() {
	local own=

	eval "$(apt-config shell own Dir::Etc::Preferences/f)"
	[[ ! -f $own ]] || cat "$own"
	dpkg-query -W -f '${db:Status-Status} ${source:Package} ${Version}\n' |
		awk '$1 == "installed" { print "\nPackage: src:" $2 "\nPin: version " $3 "\nPin-Priority: 990" }'
}

# may_change PACKAGES
may_change() {
	local answer

	say "That would upgrade or remove these installed packages:$1"
	[[ ${PEP440_MAY_UPGRADE:-} != 1 ]] || return 0
	[[ -t 0 && -t 2 ]] && read -r -p "Go on? [y/N] " answer && [[ $answer == [Yy]* ]]
}

# install_packages PACKAGE...: changes no installed package without asking.
install_packages() (
	local package changed unavoidable preferences arguments
	local advice="As root, run: apt-get install $*"

	((EUID == 0)) || command -v sudo >/dev/null || die "packages are missing. $advice"
	say "Installing missing packages: $*"
	as_root apt-get update -qq >&2 || say "The package lists could not be updated."
	for package; do
		arguments+=("$(with_version "$package")")
	done

	changed=$(changed_by "${arguments[@]}") || die "the installation failed. $advice"
	if [[ -n $changed ]]; then
		preferences=$(mktemp)
		# shellcheck disable=SC2064 # The variable is gone by then.
		trap "rm -f $(printf %q "$preferences")" EXIT
		installed_versions >"$preferences"
		if unavoidable=$(changed_by -o Dir::Etc::Preferences="$preferences" "$@" 2>/dev/null) &&
			[[ -z $unavoidable ]]; then
			arguments=(-o Dir::Etc::Preferences="$preferences" "$@")
		elif ! may_change "$changed"; then
			die "nothing was installed. To allow it, set PEP440_MAY_UPGRADE=1."
		fi
	fi
	as_root env DEBIAN_FRONTEND=noninteractive "${APT_INSTALL[@]}" "${arguments[@]}" >/dev/null ||
		die "the installation failed. $advice"
)

# need_packages PACKAGE...
# Elsewhere than Debian or Ubuntu it only names them, for the caller to go on.
need_packages() {
	local package missing=

	if ! is_debian; then
		say "This needs your system's equivalents of these Debian packages: $*"
		return
	fi
	for package; do
		[[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
			missing+=" $package"
	done
	# shellcheck disable=SC2086 # It is a list of words.
	[[ -z $missing ]] || install_packages $missing || exit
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
	[[ $PG_CONFIG == /* ]] || PG_CONFIG=$PWD/$PG_CONFIG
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
