# shellcheck shell=bash
# The Python package, installed beside the oldest and the current drivers.

# The current Django needs Python 3.12, which Debian 12 does not package.
newer_python() {
	local newer

	for newer in python3 python3.{14,13,12} "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.1[2-9]*/bin/python3; do
		if "$newer" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 12))' 2>/dev/null; then
			echo "$newer"
			return
		fi
	done
	return 1
}

# client_tests_with NAME REQUIREMENTS_FILE [INTERPRETER]
client_tests_with() (
	need_python "$1" "$ROOT/test/clients/$2" "${3:-}"
	"$PYTHON" -B -m pip install --quiet --no-build-isolation --no-deps --force-reinstall \
		"$ROOT/clients/python" >&2
	python_tests clients
)

client_tests() {
	local newer

	need_packages pgbouncer
	client_tests_with clients-oldest requirements-oldest.txt
	if newer=$(newer_python); then
		client_tests_with clients requirements.txt "$newer"
	else
		skipped "the clients' current releases, which need Python 3.12 or later"
	fi
}
