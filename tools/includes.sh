#!/usr/bin/env bash
# includes.sh SRC: fails if a file includes a header from a folder above its
# own, or if the core includes one of PostgreSQL's.

set -euo pipefail

# From the bottom up.
FOLDERS=(core/{base,version,specifier,legacy,sort_key,metadata,advisory}
	pg/{base,types,index,planner,functions})

# allowed FILE HEADER
allowed() {
	local folder own=${1%/*}

	[[ " ${FOLDERS[*]} " == *" $own "* && $2 != *./* ]] || return 1
	if [[ $2 != core/* && $2 != pg/* ]]; then
		[[ $own == pg/* || ($2 != */* && -f $own/$2) ]]
		return
	fi
	for folder in "${FOLDERS[@]}"; do
		[[ ${2%/*} != "$folder" ]] || return 0
		[[ $folder != "$own" ]] || return 1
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
done < <(grep -rnE --include '*.[ch]' '^[[:space:]]*#[[:space:]]*include' -- *)
exit $status
