# shellcheck shell=bash
# The core's own tests, on this machine and on emulated ones.

CORE_HELPERS=("$ROOT"/test/core/{host,model,*invariants}.c)

# A big-endian machine and a 32-bit one: GNU triplet, Debian's name, qemu's name.
OTHER_MACHINES=("s390x-linux-gnu s390x s390x" "arm-linux-gnueabihf armhf arm")

# Older sanitizers crash at random under the address layout of newer kernels.
without_aslr() {
	if setarch -R true 2>/dev/null; then
		setarch -R "$@"
	else
		"$@"
	fi
}

# compile_core COMPILER...: with its test helpers, into the current directory.
compile_core() {
	printf '%s\0' "$ROOT"/src/core/*/*.c "${CORE_HELPERS[@]}" |
		xargs -0 -n 1 -P "$(processors)" "$@" -c
}

# core_programs NAME RUNNER COMPILER...: builds and runs them.
core_programs() (
	local program compile=("${@:3}" -std=c11 -O1 -g -I"$ROOT/src")

	mkdir "$WORK/core-$1"
	cd "$WORK/core-$1" || exit
	compile_core "${compile[@]}"
	for program in golden unit property; do
		"${compile[@]}" "$ROOT/test/core/$program.c" ./*.o -o "$program"
		counted "core, $1: $program" "$2" "./$program" <"$ROOT/expected/golden.out"
	done
)

core_tests() {
	local compiler=(cc "-fsanitize=address,undefined" -fno-sanitize-recover=all)

	if ! "${compiler[@]}" -o "$WORK/probe" -x c - <<<'int main(void) { return 0; }' 2>/dev/null ||
		! without_aslr "$WORK/probe"; then
		say "The sanitizers do not work here, so the core is tested without them."
		compiler=(cc)
	fi
	core_programs native without_aslr "${compiler[@]}"
}

musl_tests() {
	need_packages musl-tools
	core_programs musl env musl-gcc -static
}

cross_tests() {
	local machine triplet debian qemu

	for machine in "${OTHER_MACHINES[@]}"; do
		read -r triplet debian qemu <<<"$machine"
		need_packages qemu-user "gcc-$triplet" "libc6-dev-$debian-cross"
		core_programs "$debian" "qemu-$qemu" "$triplet-gcc" -static
	done
}
