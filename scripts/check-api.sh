#!/bin/sh
# Fails if the Go API outside internal/ has changed in a way that breaks users of the first release.
set -eu

release=5ad3cd662c2b507a5a70add435effb50937363d6
apidiff=golang.org/x/exp/cmd/apidiff@v0.0.0-20261211212107-2c960c75c82f

cd "$(dirname "$0")/.."
if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
	echo "The API is compared with that of commit $release, which this copy lacks." >&2
	echo "In a shallow clone, fetch it with: git fetch --unshallow" >&2
	exit 1
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM
GOBIN=$work go install $apidiff

mkdir "$work/release"
git archive "$release" | tar -x -C "$work/release"
module=$(go list -m)
(cd "$work/release" && "$work/apidiff" -m -w "$work/release.api" "$module")

# apidiff exits with 0 whatever it finds. On standard error it lists each internal package that it ignores.
if ! "$work/apidiff" -m -incompatible "$work/release.api" "$module" >"$work/changes" 2>"$work/log"; then
	cat "$work/log" >&2
	exit 1
fi
if [ -s "$work/changes" ]; then
	echo "These changes break users of release $release:" >&2
	cat "$work/changes" >&2
	exit 1
fi
echo "The API is compatible with that of release $release."
