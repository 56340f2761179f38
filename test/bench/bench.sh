# shellcheck shell=bash
# Setting up the benchmark.  docs/performance.md describes it.

# Before the server is staged, so that the copy has semver too.
need_bench_packages() {
	[[ -f $("$PG_CONFIG" --sharedir)/extension/semver.control ]] ||
		need_packages "postgresql-$(major_version)-semver"
	[[ -z ${CALLGRIND:-} ]] || need_packages valgrind
	need_clients
	export PEP440_CLIENTS_PYTHON=$PYTHON
	need_python cluster "$ROOT/test/cluster/requirements.txt"
}

bench() {
	local build=$WORK/unabbreviated pgxs

	pgxs=$("$PG_CONFIG" --pgxs)
	mkdir "$build"
	cp "$ROOT/test/bench/unabbreviated.c" "$build"
	quietly "$MAKE" -C "$build" -f "$pgxs" install \
		PGXS="$pgxs" MODULES=unabbreviated DESTDIR="$WORK/default" with_llvm=no
	run_python -m "bench.$([[ -n ${CALLGRIND:-} ]] && echo instructions || echo timings)"
}
