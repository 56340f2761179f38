# shellcheck shell=bash
# Downloading from other suites of this machine's Debian mirror, with apt's own
# settings but a state in a folder.  The machine's packages are left alone.

# Prints the mirror and the release that it is used for, or nothing.
debian_mirror() {
	# shellcheck disable=SC2016 # That is apt's own syntax.
	apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Label: Debian' | sed -n 1p
}

# private_apt FOLDER ARGUMENT...: FOLDER may hold "preferences".
private_apt() {
	quietly apt-get -qq -o Dir::Etc::SourceList="$1/sources.list" \
		-o Dir::Etc::SourceParts=/dev/null -o Dir::Etc::Preferences="$1/preferences" \
		-o Dir::Etc::PreferencesParts=/dev/null -o Dir::State="$1/state" \
		-o Dir::State::Status=/dev/null -o Dir::Cache="$1/cache" \
		-o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=true "${@:2}"
}

# private_apt_sources FOLDER "TYPE MIRROR SUITE"...
private_apt_sources() {
	local line keyring=/usr/share/keyrings/debian-archive-keyring.gpg

	mkdir -p "$1"/{state/lists,cache/archives}/partial
	for line in "${@:2}"; do
		echo "${line%% *} [signed-by=$keyring] ${line#* } main"
	done >"$1/sources.list"
	private_apt "$1" update --error-on=any
}
