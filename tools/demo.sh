#!/usr/bin/env bash
# make demo: a tour of the extension on a throwaway cluster.

# shellcheck source=tools/cluster.sh
source "$(dirname "$0")/cluster.sh"
# shellcheck source=tools/demo/load.sh
source "$ROOT/tools/demo/load.sh"

start_with_releases
if $IS_PORTABLE; then
	run_sql portable_tour.sql
else
	run_sql tour.sql
fi
