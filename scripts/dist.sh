#!/bin/sh
# Packs the last commit into an archive for each system, in dist. Arguments such
# as linux/amd64 choose among the systems. It needs git, tar and zip.
set -eu

[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
for tool in git go tar zip; do
	command -v $tool >/dev/null || { echo "make dist needs $tool; install it." >&2; exit 1; }
done
cd "$(dirname "$0")/.."
[ -e .git ] || { echo "make dist takes the version from git; run it in a clone." >&2; exit 1; }
git diff --quiet HEAD || echo "Changes that are not committed are left out." >&2

umask 022
dist=$PWD/dist
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM
mkdir "$work/dist"

# A fresh clone holds nothing but the commit, whose tag or hash Go stamps into the program.
git -c advice.detachedHead=false clone --quiet . "$work/source"
cd "$work/source"

# The licences of the code that is linked in ask to travel with the program.
copy_licences() {
	{
		echo "go $(go env GOROOT)"
		go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/slipstream
	} | sort -u | while read -r module dir; do
		mkdir -p "$1/$module"
		find "$dir/" -maxdepth 1 \( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) -exec cp -RL {} "$1/$module" \;
	done
	chmod -R u+w "$1"
}

export CGO_ENABLED=0
for target; do
	export GOOS="${target%/*}" GOARCH="${target#*/}"
	mkdir "$work/next"
	go build -trimpath -buildvcs=true -ldflags='-s -w' -o "$work/next/" ./cmd/slipstream
	version=$(go version -m "$work/next"/slipstream* | awk '$1 == "mod" { print $3 }')
	cp -R LICENSE README.md docs "$work/next"
	copy_licences "$work/next/licences"

	name=slipstream-$version-$GOOS-$GOARCH
	mv "$work/next" "$work/$name"
	if [ "$GOOS" = windows ]; then
		(cd "$work" && zip -qrX "dist/$name.zip" "$name")
	else
		tar -C "$work" --owner=0 --group=0 --numeric-owner -czf "$work/dist/$name.tar.gz" "$name"
	fi
done

cd "$work/dist"
if command -v sha256sum >/dev/null; then sha256sum slipstream-*; else shasum -a 256 slipstream-*; fi >SHA256SUMS
rm -rf "$dist"
mv "$work/dist" "$dist"
ls "$dist"
