#!/usr/bin/env bash
# make psql: a prompt on a throwaway cluster that holds the demo's releases.

# shellcheck source=tools/cluster.sh
source "$(dirname "$0")/cluster.sh"
# shellcheck source=tools/demo/load.sh
source "$ROOT/tools/demo/load.sh"

start_with_releases
if $IS_PORTABLE; then
	say "Try: SELECT * FROM releases WHERE pep440_key_matches(key, '~=1.4');"
else
	say "Try: SELECT * FROM releases WHERE version ~= '1.4';"
fi
say "The cluster is deleted when you leave with \\q."

# At the prompt, Ctrl-C cancels a query.
trap : INT
"$BIN/psql"
