# shellcheck shell=bash
# The Dockerfile, over a base made from $SYSTEM in place of the official image.

builder() {
	BUILDAH_ISOLATION=chroot TMPDIR=$WORK isolated \
		buildah --storage-driver vfs --root "$WORK/images" --runroot "$WORK/images.run" "$@"
}

make_base() {
	builder from --name base scratch &&
		builder add base "$SYSTEM" / &&
		builder config --env "PG_MAJOR=$MAJOR" --cmd postgres \
			--env "PATH=/usr/sbin:/usr/bin:/sbin:/bin:/usr/lib/postgresql/$MAJOR/bin" base &&
		builder commit base "postgres:$MAJOR"
}

# build_image ARGUMENT=VALUE
build_image() {
	builder build --pull-never --build-arg "$1" --tag pep440 "$ROOT" &&
		builder from --pull-never --name pep440 pep440
}

refuses_a_base_without_a_server() {
	builder run base rm -r /usr/lib/postgresql && builder commit --rm base bare &&
		! build_image BASE_IMAGE=bare &>"$WORK/refusal" &&
		grep '^pep440: BASE_IMAGE has no PostgreSQL' "$WORK/refusal"
}

has_the_packages_of_its_base() {
	diff <(inside 'dpkg-query --show') <(builder run pep440 dpkg-query --show) &&
		builder run pep440 bash -c '! type cc gcc clang make && ! test -e /pep440'
}

answers() {
	builder run --user postgres pep440 bash -ec '
		initdb --no-sync --auth trust /tmp/data >&2
		pg_ctl start --pgdata /tmp/data --log /tmp/log -o "-h \"\" -k /tmp/data" >&2
		psql --host /tmp/data -XAtq --set ON_ERROR_STOP=1' >"$WORK/answer" <<-'SQL' || return
			CREATE EXTENSION pep440;
			SELECT string_agg(v::text, ' ' ORDER BY v)
			FROM unnest('{1.10, 2.0, 1.3, 1.9, 1.10RC1}'::pep440[]) AS v WHERE v ~= '1.4';
		SQL
	diff - "$WORK/answer" <<<'1.9 1.10rc1 1.10'
}

image_tests() {
	say "== The image"
	quietly make_base
	single "the image refuses a base without a server" refuses_a_base_without_a_server
	single "the image builds" build_image "PG_MAJOR=$MAJOR"
	single "the image has no compiler, and its base's server" has_the_packages_of_its_base
	single "the image answers a query on the type" answers
	rm -rf "$WORK/images"
}
