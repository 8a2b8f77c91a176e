#!/bin/bash
# One large solve, spread over all ranks:
#     sbatch [--nodes=N ...] solve.sbatch SCENE DIR [options of vmom run]
# `vmom check SCENE --ranks R` tells the memory that each of R ranks needs.
#SBATCH --job-name=vmom-solve
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --mem=0
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

scene=${1:?name the scene} out=${2:?name the output folder} late=
export OPENBLAS_NUM_THREADS=1

# SLURM sends USR1 ahead of the time limit. vmom then saves and exits 4, and the job queues again.
${VMOM_LAUNCHER:-srun --mpi=pmix} "${VMOM:-vmom}" run "$scene" -o "$out" --resume --groups 1 "${@:3}" &
trap 'late=1; kill -USR1 $!' USR1
wait $! || wait $! # the signal cuts the first wait short
status=$?
if [[ $late && $status -ge 4 ]]; then scontrol requeue "$SLURM_JOB_ID"; fi
exit $status
