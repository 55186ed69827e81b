#!/usr/bin/env bash
# Runs the tests on FreeCAD 1.0, in a Debian 13 that is made in the given folder. Needs root.
# Training does not touch FreeCAD, and is left out with its gigabytes of torch.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
root=$(cd "$1" && pwd)

if [ ! -x "$root/usr/bin/apt-get" ]; then
    command -v debootstrap >/dev/null || { apt-get update && apt-get install -y debootstrap; }
    mirror=$(apt-get indextargets --format '$(REPO_URI)' | grep -v security | sed -n 1p)
    debootstrap trixie "$root" "$mirror"
fi

cp /etc/hosts /etc/resolv.conf "$root/etc/"
cp /etc/ssl/certs/ca-certificates.crt "$root/host-certificates.crt"
export {PIP_CERT,REQUESTS_CA_BUNDLE,SSL_CERT_FILE}=/host-certificates.crt

# A copy, so that each Debian keeps its own .venv.
mkdir -p "$root/hullgan"
find "$root/hullgan" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -rf {} +
(cd "$checkout" && git ls-files -z --cached --others --exclude-standard |
    tar --null --files-from - --ignore-failed-read -c) | tar -x -C "$root/hullgan"
if [ -d "${HULLGAN_REFERENCE:-}" ]; then
    rm -rf "$root/reference" && mkdir "$root/reference"
    cp -rLT "$HULLGAN_REFERENCE" "$root/reference/hulls"
    for beside in "$HULLGAN_REFERENCE"/../{tank,offsets}; do
        [ ! -d "$beside" ] || cp -rL "$beside" "$root/reference/"
    done
    export HULLGAN_REFERENCE=/reference/hulls
fi

# In a mount namespace of its own, so that nothing stays mounted.
exec unshare --mount sh -ec '
    mount -t proc proc "$0/proc"
    mount --rbind /dev "$0/dev"
    exec chroot "$0" sh -ec "
        command -v make >/dev/null && command -v git >/dev/null ||
            { apt-get update && apt-get install -y make git; }
        cd /hullgan && git init -q && make test-without-training EXTRAS=test"' "$root"
