#!/usr/bin/env bash
# includes.sh SRC: fails if a file of the core includes a header from a folder
# above its own, or one of PostgreSQL's.

set -euo pipefail

# From the bottom up.
FOLDERS=(base version specifier legacy metadata advisory)

# allowed FILE HEADER
allowed() {
	local folder own=${1#core/}

	[[ $2 == */* || ! -f ${1%/*}/$2 ]] || return 0
	[[ " ${FOLDERS[*]} " == *" ${own%/*} "* ]] || return 1
	for folder in "${FOLDERS[@]}"; do
		[[ $2 =~ ^core/$folder/[a-z_]+\.h$ ]] && return 0
		[[ $folder != "${own%/*}" ]] || return 1
	done
}

cd "$1"
status=0
while IFS=: read -r file line text; do
	[[ $text =~ include[[:space:]]*\<[a-z]+\.h\> ]] && continue
	if ! [[ $text =~ \"(.*)\" ]] || ! allowed "$file" "${BASH_REMATCH[1]}"; then
		echo "$file:$line: $text does not point down the list: ${FOLDERS[*]}"
		status=1
	fi
done < <(grep -rnE --include '*.[ch]' '^[[:space:]]*#[[:space:]]*include' core)
exit $status
