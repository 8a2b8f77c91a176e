#!/bin/sh
# Usage: install-packages.sh GROUP...
# Installs those Debian packages of packages/GROUP.txt that are missing, and says so. Where it
# cannot, it lists them.

here=$(dirname "$0")
wanted=$(for group in "$@"; do sed 's/#.*//' "$here/packages/$group.txt"; done)

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so nothing is installed. The next steps name what is missing among" >&2
    echo "your system's equivalents of:" $wanted >&2
    exit 0
fi

present=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
missing=$(printf '%s\n' $wanted | sort -u | grep -vxF "$present")
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "These packages are missing. As root, run: apt-get install" $missing >&2
        exit 1
    fi
    as_root=sudo
fi
echo "Installing the missing packages:" $missing >&2
$as_root apt-get update -qq &&
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends $missing </dev/null
