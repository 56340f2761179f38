#!/usr/bin/env bash
# Joins sql/portable/parts into the scripts that users run, which are committed.
# It writes them to sql/portable, or to the folder given.
#
# A line "\ir FILE" stands for that part.  Lines of "--" comments are left out,
# since a client that joins lines would make one swallow all that follows it.

set -euo pipefail

parts=$(cd "$(dirname "$0")/../sql/portable/parts" && pwd)

# expand PART INDENT
expand() {
	local line

	while IFS= read -r line; do
		if [[ $line =~ ^([[:blank:]]*)\\ir\ (.*) ]]; then
			expand "${BASH_REMATCH[2]}" "$2${BASH_REMATCH[1]}"
		elif [[ ! $line =~ ^[[:blank:]]*-- ]]; then
			printf '%s\n' "${line:+$2$line}"
		fi
	done <"$parts/$1"
}

for script in "$parts"/pep440_*.sql; do
	name=${script##*/}
	{
		echo "/* Made by tools/join_portable.sh.  The source, with its comments, is sql/portable/parts. */"
		expand "$name" "" | cat -s
	} >"${1:-$parts/..}/$name"
done
