# shellcheck shell=bash
# Building and running the fuzz targets, under ASan and UBSan.

ALL_TARGETS="version specifier requirement repair translate poetry legacy marker filename
	overlap machine line_repair range osv cast"

# The seeds, and each again with a part repeated up to the size limits.
write_corpus() {
	local line count=0 digits segments clauses

	digits=$(printf '9%.0s' {1..1015})
	segments=$(printf '.1%.0s' {1..505})
	clauses=$(printf '!=1a,%.0s' {1..2720})
	mkdir -p "$1"
	while IFS= read -r line; do
		printf '%s' "$line" >"$1/seed$count"
		count=$((count + 1))
	done < <(
		cat "$ROOT/test/fuzz/seeds.txt"
		echo "${digits}a|1+1$segments"
		echo ">${digits}a9|==1+1$segments|1$segments"
		echo "<=${digits}.9,>${digits}rc9|${digits}.9"
		echo "$clauses|>1|1"
	)
}

# fuzz LIBFUZZER_OPTION...: an input that fails is left in results/.
fuzz() {
	local target build=$WORK/fuzz major
	local flags=(-std=c11 -O1 -g -I"$ROOT/src" "-fsanitize=fuzzer,address,undefined"
		-fno-sanitize-recover=all)

	need_packages clang
	major=$(clang -dumpversion)
	need_packages "libclang-rt-${major%%.*}-dev"
	mkdir -p "$build" "$ROOT/results"
	(cd "$build" && compile_core clang "${flags[@]}")

	for target in ${FUZZ_TARGETS:-$ALL_TARGETS}; do
		clang "${flags[@]}" -DTARGET="check_$target" "$ROOT/test/fuzz/target.c" \
			"$build"/*.o -o "$build/$target"
		write_corpus "$build/$target.corpus"
		single "fuzz $target" fuzz_one "$build/$target" "$@"
		tail -n 1 "$build/$target.log"
	done
}

fuzz_one() {
	local length=17000

	# That is past a specifier's limit.  Of an OSV entry it would be thousands of
	# events, each repaired, and two versions at their limit find as much.
	[[ $1 != */osv ]] || length=2200
	without_aslr "$1" -max_len=$length -timeout=10 -rss_limit_mb=1024 -malloc_limit_mb=8 \
		-artifact_prefix="$ROOT/results/${1##*/}-" "${@:2}" "$1.corpus" 2>"$1.log" || {
		tail -n 40 "$1.log"
		return 1
	}
}
