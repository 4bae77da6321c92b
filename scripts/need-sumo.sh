#!/bin/sh
# Installs SUMO if it is missing. With --with-tools, SUMO's tools folder is
# needed too: the tests use its example scenarios and its Python client.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

binary=
if [ -x "${SUMO_HOME:-/nonexistent}/bin/sumo" ]; then
	binary=$SUMO_HOME/bin/sumo
elif has sumo; then
	binary=$(command -v sumo)
fi

missing=SUMO
if [ -n "$binary" ]; then
	[ "${1:-}" = --with-tools ] || exit 0
	prefix=$(dirname "$(dirname "$binary")")
	for home in "${SUMO_HOME:-/nonexistent}" "$prefix" "$prefix/share/sumo"; do
		[ ! -d "$home/tools/game" ] || exit 0
	done
	missing="SUMO's tools folder"
fi

sudo=
[ "$(id -u)" -eq 0 ] || sudo="sudo "
if has apt-get; then
	install="${sudo}apt-get update && ${sudo}env DEBIAN_FRONTEND=noninteractive apt-get install -y sumo sumo-tools"
elif has dnf; then
	install="${sudo}dnf install -y sumo"
elif has brew; then
	install="brew tap dlr-ts/sumo && brew install sumo"
else
	install=
fi

echo "$missing is missing.${install:+ Installing it with: $install}" >&2
if [ -z "$install" ] || ! sh -c "$install"; then
	echo "Install SUMO from https://sumo.dlr.de/docs/Downloads.php, set SUMO_HOME, and try again." >&2
	exit 1
fi
