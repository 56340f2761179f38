# shellcheck shell=bash
# Throwaway clusters.  Everything lives in one private temporary directory,
# $WORK: a copy of the server with the extension installed into it, the data
# and the socket.  PostgreSQL finds its files relative to its executable, so
# the copy runs as it is and the real installation is never written to.

set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=tools/packages.sh
source "$ROOT/tools/packages.sh"

# Neither the caller's make nor the caller's database is any of our business.
unset MAKEFLAGS MFLAGS MAKELEVEL DATA DESTDIR
for variable in ${!PG*}; do
	[[ $variable == PG_CONFIG ]] || unset "$variable"
done

# GNU make, by the name that it was run with.  On the BSDs that is gmake.
MAKE=${PEP440_MAKE:-make}

processors() {
	getconf _NPROCESSORS_ONLN 2>/dev/null || getconf NPROCESSORS_ONLN 2>/dev/null || echo 1
}

# PostgreSQL refuses to run as root.
server_user() {
	if ((EUID != 0)); then
		id -un
	elif id postgres &>/dev/null; then
		echo postgres
	else
		echo nobody
	fi
}

as_server() (
	cd /
	if ((EUID != 0)); then
		"$@"
	elif setpriv --reuid 0 true 2>/dev/null; then
		setpriv --reuid "$(server_user)" --regid "$(id -g "$(server_user)")" --clear-groups "$@"
	else
		# Only util-linux has that setpriv.  su may start any shell, even csh, so
		# the words go past it in the environment.
		SHELL=/bin/sh PEP440_COMMAND=$(printf '%q ' "$@") \
			su -m "$(server_user)" -c "exec '$BASH' -c 'eval \"\$PEP440_COMMAND\"'"
	fi
)

# quietly COMMAND...: shows the output only if the command fails.
quietly() {
	local output
	output=$("$@" 2>&1) || {
		say "$output"
		return 1
	}
}

clean_up() {
	local file pid tries

	trap '' INT TERM HUP
	for file in "$WORK"/*/postmaster.pid; do
		pid=$(head -n 1 "$file" 2>/dev/null) || continue
		kill -QUIT "$pid" 2>/dev/null || continue
		for ((tries = 0; tries < 200; tries++)); do
			[[ -f $file ]] || break
			sleep 0.05
		done
	done
	rm -rf "$WORK"
}

make_work_directory() {
	local parent=${TMPDIR:-/tmp}

	# A socket's path must be short, make cannot build under a name with
	# spaces, and the server's user must be able to get there.
	[[ $parent =~ ^/[[:alnum:]/._-]{0,40}$ ]] && as_server test -x "$parent" || parent=/tmp
	WORK=$(mktemp -d "$parent/pep440.XXXXXX")
	trap clean_up EXIT
	trap 'exit 130' INT
	trap 'exit 143' TERM HUP
	((EUID != 0)) || chown "$(server_user)" "$WORK"
	umask 022
}

# copy_server PG_CONFIG PREFIX: the copy's programs are in PREFIX/$(--bindir).
copy_server() {
	local option directory entry

	for option in --bindir --pkglibdir --sharedir; do
		directory=$("$1" "$option")
		mkdir -p "$2$directory"
		if [[ $directory == /usr/bin || $directory == /usr/local/bin ]]; then
			cp "$directory"/{postgres,initdb,psql,pg_*,pgbench} "$2$directory"
			continue
		fi
		for entry in "$directory"/*; do
			case ${entry##*/} in
			bitcode | man | pep440*) ;;
			*) cp -RLf "$entry" "$2$directory" ;;
			esac
		done
		rm -f "$2$directory"/extension/pep440*
	done
	chmod -R a+rX "$2"
}

# build_and_install PG_CONFIG SOURCE BUILD DESTDIR [MAKE_ARGUMENT...]
# Builds a copy of SOURCE in BUILD.
build_and_install() {
	mkdir -p "$3"
	cp -R "$2"/{Makefile,pep440.control,src,sql,expected} "$3"
	find "$3" \( -name '*.o' -o -name '*.bc' \) -exec rm {} +
	quietly "$MAKE" -C "$3" -j "$(processors)" install \
		PG_CONFIG="$1" DESTDIR="$4" with_llvm=no "${@:5}"
}

# install_extension PG_CONFIG PREFIX [SOURCE]: builds in PREFIX/build.
install_extension() {
	build_and_install "$1" "${3:-$ROOT}" "$2/build" "$2"
}

# stage PG_CONFIG NAME: does both under $WORK/NAME, and sets BIN.
stage() {
	say "Building pep440 for $("$1" --version)"
	copy_server "$1" "$WORK/$2"
	install_extension "$1" "$WORK/$2"
	BIN=$WORK/$2$("$1" --bindir)
}

# init_cluster BIN DIRECTORY [INITDB_OPTION...]
# The directory, which only the server's user can enter, holds the socket too.
init_cluster() {
	quietly as_server "$1/initdb" --pgdata "$2" --username postgres --auth trust \
		--encoding UTF8 --locale C --no-sync "${@:3}"
	printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$2'" \
		"port = 5432" "fsync = off" >>"$2/postgresql.conf"
}

# start_cluster BIN DIRECTORY
start_cluster() {
	quietly as_server "$1/pg_ctl" start --wait --pgdata "$2" --log "$2/log" || {
		cat "$2/log" >&2
		return 1
	}
}

# use_cluster NAME: starts a new cluster from $BIN and points libpq at it.
use_cluster() {
	init_cluster "$BIN" "$WORK/$1"
	start_cluster "$BIN" "$WORK/$1"
	export PGHOST=$WORK/$1 PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
}
