#!/bin/sh
# Usage: find-python.sh MODULE...
# Prints the first interpreter that has the modules: the first on PATH may not see the system's.

for python in python3 /usr/bin/python3; do
    if "$python" -c 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' \
        "$@" 2>/dev/null; then
        command -v "$python"
        exit 0
    fi
done
echo "No python3 has all of these modules: $*" >&2
exit 1
