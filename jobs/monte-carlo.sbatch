#!/bin/bash
# The parts of a Monte Carlo campaign. submit-monte-carlo.sh submits them with their merge; by hand,
#     sbatch --array=1-PARTS monte-carlo.sbatch SCENE DIR PARTS [options of vmom run]
# Part I works in DIR/parts/I, and --array=I repeats that one alone.
#SBATCH --job-name=vmom-monte-carlo
#SBATCH --ntasks=8
#SBATCH --mem-per-cpu=1G
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append

scene=${1:?name the scene} out=${2:?name the output folder} parts=${3:?give the number of parts}
part=${SLURM_ARRAY_TASK_ID:?submit this script with --array} late=
export OPENBLAS_NUM_THREADS=1

# SLURM sends USR1 ahead of the time limit. vmom then saves and exits 4, and the job queues again.
${VMOM_LAUNCHER:-srun --mpi=pmix} "${VMOM:-vmom}" run "$scene" -o "$out/parts/$part" \
    --part "$part/$parts" --resume "${@:4}" &
trap 'late=1; kill -USR1 $!' USR1
wait $! || wait $! # the signal cuts the first wait short
status=$?
if [[ $late && $status -ge 4 ]]; then scontrol requeue "${SLURM_ARRAY_JOB_ID}_$part"; fi
exit $status
