#!/bin/sh
# Usage: demo.sh PROGRAM FOLDER
# Solves the example sphere, on two ranks where there are two cores, and plots it.

set -e
program=$1
folder=$2
mpirun=${MPIRUN:-mpirun}

launcher=
if [ "$(nproc 2>/dev/null || echo 1)" -ge 2 ] && command -v "${mpirun%% *}" >/dev/null; then
    launcher="$mpirun -n 2"
    # Open MPI counts two threads of one core as one slot, and is wary of root.
    export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
    if [ "$(id -u)" = 0 ]; then
        export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    fi
fi

echo $launcher "$program" run configs/sphere.yaml -o "$folder" --force
$launcher "$program" run configs/sphere.yaml -o "$folder" --force </dev/null
echo
echo "$program" plot "$folder"
"$program" plot "$folder"
echo
echo "The pictures are in $folder; open $folder/report.html in a browser to see them all."
