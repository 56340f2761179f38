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

# need_package NAME REQUIREMENTS_FILE [INTERPRETER]: sets PYTHON to one that has today's package.
need_package() {
	need_python "$1" "$ROOT/test/clients/$2" "${3:-}"
	"$PYTHON" -B -m pip install --quiet --no-build-isolation --no-deps --force-reinstall \
		"$ROOT/clients/python" >&2
}

# The current releases if they can be had, and otherwise the oldest.
need_clients() {
	local newer

	if newer=$(newer_python); then
		need_package clients requirements.txt "$newer"
	else
		need_package clients-oldest requirements-oldest.txt
	fi
}

client_tests() (
	need_packages pgbouncer
	need_package clients-oldest requirements-oldest.txt
	python_tests clients
	if newer_python >/dev/null; then
		need_clients
		python_tests clients
	else
		skipped "the clients' current releases, which need Python 3.12 or later"
	fi
)
