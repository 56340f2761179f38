# shellcheck shell=bash
# Counting tests.  Each result is a line of $WORK/tally.

# counted NAME COMMAND...: for a command that prints "ok" and "not ok" lines,
# or pg_regress's older form of them.  Dying or printing none is a failure too.
counted() {
	local output=$WORK/output status=0 passed failed

	say "== $1"
	"${@:2}" 2>&1 | tee "$output" || status=$?
	passed=$(grep -cE '^ok | \.\.\. ok ' "$output") || true
	failed=$(grep -cE '^not ok | \.\.\. FAILED ' "$output") || true
	((failed > 0 || (status == 0 && passed > 0))) || failed=1
	echo "$passed $failed 0" >>"$WORK/tally"
}

# single NAME COMMAND...: for a command that is one test.
single() {
	if quietly "${@:2}"; then
		echo "ok $1"
		echo "1 0 0" >>"$WORK/tally"
	else
		echo "not ok $1"
		echo "0 1 0" >>"$WORK/tally"
	fi
}

# skipped WHAT: for tests that cannot run here.
skipped() {
	say "Skipped: $1."
	echo "0 0 1" >>"$WORK/tally"
}

# Prints the totals, and fails unless something passed and nothing failed.
report() {
	awk '{ passed += $1; failed += $2; skipped += $3 }
		END {
			printf "%d passed, %d failed", passed, failed
			print skipped ? ", " skipped " skipped" : ""
			exit !(passed && !failed)
		}' "$WORK/tally"
}
