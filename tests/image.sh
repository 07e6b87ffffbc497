#!/bin/sh
# Builds the Dockerfile with buildah, and runs a census in the image as its own user. No Docker engine is needed.
# With the argument "debootstrap", no image is pulled: the base is Debian 12 with Python 3.11 and the wheels of the
# dependencies. That needs root, debootstrap, and a Python 3.11 with pip.
set -eu
project=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf --one-file-system "$folder"' EXIT
# These choices need nothing of the kernel that a container may lack.
export BUILDAH_ISOLATION=chroot
run_buildah() { buildah --storage-driver vfs --root "$folder/images" --runroot "$folder/run" "$@"; }

make_base() {
    base=$folder/base
    debootstrap --variant=minbase --include=python3-pip,python-is-python3 bookworm "$base" > "$folder/debootstrap.log"
    # Debian's Python 3.11.2 needs async-timeout, which a later 3.11 would not fetch.
    "${PYTHON:-python3}" -m pip download --quiet --dest "$base/wheels" "$project[postgres]" setuptools async-timeout
    printf '[global]\nno-index = true\nfind-links = /wheels\nbreak-system-packages = true\n' > "$base/etc/pip.conf"
    container=$(run_buildah from scratch)
    run_buildah add --quiet "$container" "$base" /
    run_buildah config --env PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$container"
    run_buildah commit --quiet --rm "$container" localhost/base > /dev/null
}

if [ "${1:-}" = debootstrap ]; then
    make_base
    set -- --from localhost/base
fi
run_buildah build --quiet --tag localhost/commutant "$@" "$project" > /dev/null
container=$(run_buildah from localhost/commutant)
test "$(run_buildah run "$container" -- id -un)" = commutant
run_buildah run "$container" -- commutant census -n 3 -q 2 --json | run_buildah run "$container" -- python -c '
import json, sys
results = json.load(sys.stdin)
assert results["verified"] and results["dimensions"] == {"3": 412, "5": 98, "9": 2}, results
print("the image counts the 512 matrices over GF(2) correctly")'
