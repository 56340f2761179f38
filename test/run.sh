#!/usr/bin/env bash
# Runs the suite that a make target names, on throwaway clusters.

# shellcheck source=tools/cluster.sh
source "$(dirname "$0")/../tools/cluster.sh"
# shellcheck source=test/tally.sh
source "$ROOT/test/tally.sh"
# shellcheck source=test/core/core.sh
source "$ROOT/test/core/core.sh"
# shellcheck source=test/fuzz/fuzz.sh
source "$ROOT/test/fuzz/fuzz.sh"
# shellcheck source=test/bench/bench.sh
source "$ROOT/test/bench/bench.sh"
# shellcheck source=test/clients/clients.sh
source "$ROOT/test/clients/clients.sh"
# shellcheck source=test/private_apt.sh
source "$ROOT/test/private_apt.sh"
# shellcheck source=test/debian_source.sh
source "$ROOT/test/debian_source.sh"
# shellcheck source=test/assert.sh
source "$ROOT/test/assert.sh"
# shellcheck source=test/elsewhere/windows.sh
source "$ROOT/test/elsewhere/windows.sh"
# shellcheck source=test/elsewhere/macos.sh
source "$ROOT/test/elsewhere/macos.sh"
# shellcheck source=test/servers.sh
source "$ROOT/test/servers.sh"

# installcheck PG_CONFIG NAME [MAKE_ARGUMENT...]: on failure, leaves the output in results/.
installcheck() {
	"$MAKE" -s -C "$WORK/$2/build" installcheck PG_CONFIG="$1" "${@:3}" || {
		cat "$WORK/$2/build/regression.diffs"
		cp -R "$WORK/$2/build/results" "$ROOT"
		return 1
	}
}

# server_tests PG_CONFIG NAME: for a server that has been staged as NAME.
server_tests() {
	use_cluster "$2.data"
	counted "pg_regress on $("$1" --version)" installcheck "$1" "$2"

	[[ -x $WORK/client ]] || cc -std=c11 "$ROOT/test/libpq/client.c" -o "$WORK/client" \
		-I"$("$PG_CONFIG" --includedir)" -L"$("$PG_CONFIG" --libdir)" \
		-Wl,-rpath,"$("$PG_CONFIG" --libdir)" -lpq
	"$BIN/psql" -Xqc 'CREATE EXTENSION pep440'
	counted libpq "$WORK/client"
}

run_python() (
	cd "$ROOT/test"
	export PG_CONFIG
	PEP440_WORK=$WORK PEP440_SERVERS=$(printf '%s\n' "${SERVERS[@]}") "$PYTHON" -B "$@"
)

# python_tests FOLDER...: conftest.py adds to the tally.
python_tests() {
	local status=0

	# shellcheck disable=SC2086 # PYTEST_ARGS is a list of words.
	run_python -m pytest "$@" ${PYTEST_ARGS:-} || status=$?
	((status == 0)) || grep -qvE '^[0-9]+ 0 ' "$WORK/tally" || echo "0 1 0" >>"$WORK/tally"
}

# The command's readers and reports, with the oldest libraries that its extra allows.
oldest_command_tests() (
	need_python command-oldest "$ROOT/test/command/requirements-oldest.txt"
	python_tests command/test_{advisories,gate,locks,output,requirements,sboms}.py \
		-k 'not portable and not real'
)

make_work_directory
if [[ $1 != fuzz && $1 != test-windows && $1 != test-musl && $1 != test-macos ]]; then
	need_postgresql
	[[ $1 != bench ]] || need_bench_packages
	stage "$PG_CONFIG" default
	SERVERS=("$BIN")
fi

case $1 in
test)
	core_tests
	server_tests "$PG_CONFIG" default
	;;
test-reference)
	need_packages rpm
	need_python reference "$ROOT/test/reference/requirements.txt"
	python_tests reference
	;;
test-all)
	need_packages default-jdk-headless libpostgresql-jdbc-java dpkg-dev lintian git jq
	command -v busybox >/dev/null || need_packages busybox-static
	need_python cluster "$ROOT/test/cluster/requirements.txt"
	newer_server_tests
	cross_tests
	fuzz -seed=440 -runs=30000 -max_total_time=10
	# Two at a time.  The pipe holds the output of the first until the second is done.
	{
		python_tests portable
		client_tests
		need_python tools "$ROOT/test/tools/requirements.txt"
		python_tests tools
		oldest_command_tests
	} 2>&1 | {
		python_tests cluster command docs shipping </dev/null
		cat
	}
	;;
test-assert)
	assert_tests
	;;
test-frameworks)
	need_clients
	python_tests frameworks
	;;
test-windows)
	need_postgresql
	windows_tests
	;;
test-musl)
	musl_tests
	;;
test-macos)
	macos_tests
	;;
fuzz)
	fuzz -max_total_time="${FUZZ_SECONDS:-300}"
	;;
bench)
	bench
	exit
	;;
esac
report
