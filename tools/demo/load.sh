# shellcheck shell=bash
# Starting a cluster with a table of releases: the user's file, or the sample.

IS_PORTABLE=true
[[ ${PORTABLE:-0} != 0 ]] || IS_PORTABLE=false

# Writes the file as UTF-8, however an editor or a spreadsheet saved it.
decode() {
	case $(od -An -N2 -tx1 <"$1" | tr -d ' ') in
	fffe | feff) iconv -f UTF-16 -t UTF-8 <"$1" ;;
	??00) iconv -f UTF-16LE -t UTF-8 <"$1" ;;
	00??) iconv -f UTF-16BE -t UTF-8 <"$1" ;;
	*)
		if iconv -f UTF-8 -t UTF-16 <"$1" &>/dev/null; then
			cat <"$1"
		else
			say "The file is not UTF-8, so it is read as Windows-1252."
			iconv -f WINDOWS-1252 -t UTF-8 <"$1"
		fi
		;;
	esac
}

# Makes each line one value for COPY, and drops byte-order marks.
as_copy_text() {
	local mark=$'\xEF\xBB\xBF' cr=$'\r' tab=$'\t'

	LC_ALL=C sed -e "s/^$mark//" -e "s/$cr*\$//" -e 's/\\/&&/g' -e "s/$tab/\\\\t/g" |
		LC_ALL=C tr '\r' '\n'
}

has_zero_byte() {
	(($(LC_ALL=C tr -cd '\000' <"$1" | wc -c) > 0))
}

# Sets IS_SAMPLE, and leaves the lines in $WORK/lines.
read_data() {
	local file=${PEP440_DATA:-$ROOT/tools/demo/sample.tsv}

	IS_SAMPLE=true
	[[ -z ${PEP440_DATA:-} ]] || IS_SAMPLE=false
	[[ $file != \~/* ]] || file=$HOME/${file#*/}

	# After "make -C", a relative name is first sought where make was typed.
	[[ $file == /* || ! -e ${PEP440_CALLER:-.}/$file ]] || file=${PEP440_CALLER:-.}/$file
	[[ -r $file && ! -d $file ]] || die "cannot read the file \"$file\"."

	cat <"$file" >"$WORK/raw"
	if ! decode "$WORK/raw" 2>&1 >"$WORK/decoded" | sed '/^iconv/d' >&2 ||
		has_zero_byte "$WORK/decoded"; then
		die "\"$file\" is not a text file. Save it as tab- or comma-separated UTF-8."
	fi
	as_copy_text <"$WORK/decoded" >"$WORK/lines"
}

run_sql() {
	PGCLIENTENCODING=UTF8 "$BIN/psql" -X --quiet --set ON_ERROR_STOP=1 --pset pager=off \
		--set is_sample="$IS_SAMPLE" --set portable="$IS_PORTABLE" --file "$ROOT/tools/demo/$1"
}

start_with_releases() {
	make_work_directory
	read_data
	if $IS_PORTABLE; then
		need_server
		copy_server "$PG_CONFIG" "$WORK/server"
		BIN=$WORK/server$("$PG_CONFIG" --bindir)
	else
		need_postgresql
		stage "$PG_CONFIG" server
	fi
	use_cluster data
	run_sql load.sql <"$WORK/lines"
	[[ $("$BIN/psql" -XAtc 'SELECT EXISTS (TABLE releases)') == t ]] ||
		die "no release could be read. Each line needs a project and a version," \
			"with a tab, a comma or == between."
}
