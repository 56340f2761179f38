# shellcheck shell=bash
# What the source archive and the Debian package share.

# shellcheck disable=SC2034 # For dist.sh and deb.sh.
VERSION=$(sed -n 's/^ *"version": "\(.*\)",$/\1/p' "$ROOT/META.json")
DIST=$ROOT/dist
mkdir -p "$DIST"
