#!/usr/bin/env bash
# exports.sh SRC COMPILER_OPTION...: fails if the server looks up a function
# that MSVC would not export.
#
# MSVC exports only what has PGDLLEXPORT, and rejects a function whose first
# declaration lacks it.  The server looks up those that have a pg_finfo record,
# and _PG_init.  Its headers mark them itself only from 16, so give it 15's.

set -euo pipefail

status=0
for file in "$1"/pg/*/*.c; do
	cc -E -P -I"$1" "${@:2}" -DPGDLLEXPORT=EXPORTED "$file" | awk -v file="$file" '
		BEGIN { RS = "[;{}]" }
		match($0, /[A-Za-z_0-9]+[ \t\n]*\(/) {
			name = substr($0, RSTART, RLENGTH)
			sub(/[ \t\n]*\(/, "", name)
			if (!(name in marked))
				marked[name] = /EXPORTED/
			if (sub(/^pg_finfo_/, "", name) || (name ~ /^_PG_/ && $0 !~ /extern/))
				wanted[name]
		}
		END {
			for (name in wanted)
				if (!marked[name]) {
					print file ": the first declaration of " name " lacks PGDLLEXPORT"
					failed = 1
				}
			exit failed
		}' || status=1
done
exit $status
