#!/bin/sh
# Runs tests of the kernels as aarch64 code, under QEMU: Debian's Python for arm64 with the wheels for that platform.
# It needs Debian or Ubuntu with qemu-user-static, and no root. Usage: tests/aarch64.sh FOLDER [ARGUMENTS OF PYTEST]
set -eu
project=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1/lists/partial" "$1/archives/partial" "$1/root"
folder=$(cd "$1" && pwd)
shift

if [ ! -e "$folder/ready" ]; then
    : > "$folder/status"
    for action in update "install --download-only --no-install-recommends python3 libstdc++6"; do
        apt-get -qqy -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::Cache="$folder" \
            -o Dir::State="$folder" -o Dir::State::status="$folder/status" -o Debug::NoLocking=1 $action
    done
    for package in "$folder"/archives/*.deb; do dpkg-deb -x "$package" "$folder/root"; done
    version=$(readlink "$folder/root/usr/bin/python3" | cut -c7-)
    "$project/.venv/bin/python" -m pip install -q --no-compile --target "$folder/site" --python-version "$version" \
        --platform manylinux_2_28_aarch64 --platform manylinux_2_27_aarch64 --platform manylinux2014_aarch64 \
        --only-binary :all: galois "llvmlite>=0.50" numpy platformdirs pytest python-flint
    touch "$folder/ready"
fi

# The kernels need only `core`, laid out as it installs.
mkdir -p "$folder/site/commutant"
ln -sfn "$project/core" "$folder/site/commutant/core"
cd "$project"
[ $# -gt 0 ] || set -- -k "limits or few_cyclic or every_processor or in_their_last or each_width or lucky or minor or draws or screen_agrees"
PYTHONPATH="$folder/site:tests/support" XDG_CACHE_HOME="$folder/cache" OPENBLAS_NUM_THREADS=1 \
    qemu-aarch64-static -cpu neoverse-n1 -L "$folder/root" "$folder/root/usr/bin/python3" -P -m pytest -q -c /dev/null \
    --noconftest -p no:cacheprovider tests/core/kernels/test_finite_fields.py tests/core/kernels/test_rationals.py \
    tests/core/families/test_sources.py "$@"
