# shellcheck shell=bash
# The Debian package, in $SYSTEM.

read -r LAST_RELEASE LAST_COMMIT < <(tail -n 1 "$ROOT/test/releases.txt")

# make_package SOURCE NAME: leaves it in the system's /tmp.
make_package() {
	local file

	file=$(make -s -C "$1" deb PG_CONFIG="$PG_CONFIG") && cp "$file" "$SYSTEM/tmp/$2.deb"
}

# A server whose files are in /usr/local, where Debian's tools do not look.
follows_another_pg_config() {
	local file

	install /dev/stdin "$WORK/pg_config" <<-SCRIPT
		#!/bin/sh
		case \$1 in
		--pkglibdir) echo /usr/local/pgsql/lib ;;
		--sharedir) echo /usr/local/pgsql/share ;;
		*) exec '$PG_CONFIG' "\$@" ;;
		esac
	SCRIPT
	file=$(make -s -C "$WORK/new" deb PG_CONFIG="$WORK/pg_config") &&
		dpkg-deb --extract "$file" "$WORK/other" &&
		ls "$WORK"/other/usr/local/pgsql/{lib/pep440.so,share/extension/pep440.control} &&
		dpkg-deb --field "$file" Depends | grep "^postgresql-$MAJOR,"
}

package_tests() {
	say "== The Debian package"
	mkdir "$WORK/old" "$WORK/new"
	git -C "$ROOT" archive "$LAST_COMMIT" | tar -C "$WORK/old" -x
	git -C "$ROOT" ls-files -z --cached --others --exclude-standard |
		tar -C "$ROOT" --null --ignore-failed-read --files-from - -c | tar -C "$WORK/new" -x
	cp -R "$WORK/new" "$SYSTEM/tmp/pep440"
	quietly make_package "$WORK/old" old
	quietly make_package "$WORK/new" new
	quietly inside 'apt-get update'

	single "$LAST_RELEASE's package upgrades, under a running server with data" inside '
		apt-get install ./old.deb
		dpkg-query --show "postgresql-[0-9][0-9]" >server
		pg_virtualenv psql -X --file pep440/test/install/upgrade.sql
		dpkg-query --show "postgresql-[0-9][0-9]" | diff server -'
	counted "pg_buildext installcheck" inside '
		apt-get install make
		cd pep440
		debian/tests/installcheck'
	single "the package is purged whole" inside "
		apt-get purge postgresql-$MAJOR-pep440
		! find /usr -name '*pep440*' | grep ."
	counted "debian/ builds and tests a source package, with only what it declares" inside "
		apt-get build-dep ./pep440
		tar --exclude debian -czf pep440_\$(dpkg-parsechangelog -l pep440/debian/changelog -S Version |
			sed 's/-.*//').orig.tar.gz pep440
		chown -R nobody .
		cd pep440
		runuser -u nobody -- pg_buildext updatecontrol
		runuser -u nobody -- dpkg-buildpackage --no-sign 2>&1 | grep -vE '^(gcc|dh_|\s)'"
	single "make deb follows a server outside Debian's paths" follows_another_pg_config
}
