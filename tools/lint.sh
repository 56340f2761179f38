#!/usr/bin/env bash
# make lint: formatting, static analysis and compiler warnings.

# shellcheck source=tools/cluster.sh
source "$(dirname "$0")/cluster.sh"
# shellcheck source=test/tally.sh
source "$ROOT/test/tally.sh"

make_work_directory
need_postgresql
need_packages clang-format clang-tidy shellcheck
need_python lint "$ROOT/tools/requirements.txt"
cd "$ROOT"

flags=(-Isrc -isystem "$("$PG_CONFIG" --includedir-server)" -isystem "$("$PG_CONFIG" --includedir)"
	-D_GNU_SOURCE '-DPEP440_VERSION=""' -DTARGET=check_version)
warnings=(-O2 -Wall -Wextra -Werror -S -o /dev/null)

# each_file COMMAND...: runs it for each name on standard input, in place of {}.
each_file() {
	xargs -P "$(processors)" -I {} "$@"
}

single clang-format clang-format --dry-run --Werror src/*/*/*.[ch] test/*.h test/*/*.[ch]
printf '%s\n' src/*/*/*.c test/*/*.c |
	single clang-tidy each_file clang-tidy --quiet {} -- "${flags[@]}"
printf '%s\n' src/core/*/*.c |
	single "the core is plain C11" each_file cc -std=c11 -pedantic -Isrc "${warnings[@]}" {}
printf '%s\n' src/pg/*/*.c | single "compiler warnings" each_file cc "${flags[@]}" "${warnings[@]}" {}
single "includes point down" tools/includes.sh src
single "MSVC would export what the server looks up" tools/exports.sh src "${flags[@]}"
single shellcheck shellcheck --external-sources .ci/run tools/*.sh tools/*/*.sh test/*.sh test/*/*.sh
single "ruff check" "$PYTHON" -m ruff check --quiet
single "ruff format" "$PYTHON" -m ruff format --check --quiet
single mypy "$PYTHON" -m mypy --strict --cache-dir .cache/mypy clients/python/{src,hatch_build.py} \
	test/clients/checked/models.py
PYTHONPATH=test/clients:clients/python/src single "mypy's Django plugin on a user's program" \
	"$PYTHON" -B -m mypy --strict --cache-dir .cache/mypy-django \
	--config-file test/clients/checked/plugin.ini test/clients/checked/models.py
# The variable keeps pyright from asking the network for a newer release of itself.
PYRIGHT_PYTHON_IGNORE_WARNINGS=1 single "pyright on a user's program" \
	"$PYTHON" -m pyright --pythonpath "$PYTHON" --project test/clients/checked
MYPYPATH="test" single "mypy on the benchmark" "$PYTHON" -m mypy --cache-dir .cache/mypy \
	--disallow-untyped-defs --follow-imports silent --package bench
report
