#!/bin/bash
# Joins DIR/parts/* into results in DIR, in place of those of an earlier merge:
#     sbatch --dependency=afterok:ARRAY merge.sbatch DIR
#SBATCH --job-name=vmom-merge
#SBATCH --ntasks=1
#SBATCH --mem-per-cpu=4G
#SBATCH --time=00:30:00

out=${1:?name the output folder}
export OPENBLAS_NUM_THREADS=1

${VMOM_LAUNCHER:-srun --mpi=pmix} "${VMOM:-vmom}" merge "$out"/parts/* -o "$out" --force
