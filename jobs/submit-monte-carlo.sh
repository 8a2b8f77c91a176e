#!/bin/bash
# Submits a campaign as a job array, and a merge that waits for all its parts:
#     [SBATCH_OPTIONS="--ntasks=16 ..."] submit-monte-carlo.sh SCENE DIR PARTS [options of vmom run]
# SBATCH_OPTIONS go to both jobs. Submitting again carries on, or adds the realizations that the
# scene now asks for.
set -eu

here=$(dirname "$0")
out=${2:?usage: $0 SCENE DIR PARTS [options of vmom run]} parts=${3:?give the number of parts}
read -ra options <<<"${SBATCH_OPTIONS:-}"

array=$(sbatch --parsable "${options[@]}" --array="1-$parts" "$here/monte-carlo.sbatch" "$@")
array=${array%%;*} # the cluster's name may follow
merge=$(sbatch --parsable "${options[@]}" --dependency="afterok:$array" --kill-on-invalid-dep=yes \
    "$here/merge.sbatch" "$out")
echo "array $array, merge ${merge%%;*}"
