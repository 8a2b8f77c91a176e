#!/bin/bash
# A sweep over frequencies, ports or plane waves, in as many groups of ranks as memory allows:
#     sbatch [--ntasks=N ...] sweep.sbatch SCENE DIR [options of vmom run]
#SBATCH --job-name=vmom-sweep
#SBATCH --ntasks=32
#SBATCH --mem-per-cpu=2G
#SBATCH --time=02:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append

scene=${1:?name the scene} out=${2:?name the output folder} late=
export OPENBLAS_NUM_THREADS=1

# SLURM sends USR1 ahead of the time limit. vmom then saves and exits 4, and the job queues again.
${VMOM_LAUNCHER:-srun --mpi=pmix} "${VMOM:-vmom}" run "$scene" -o "$out" --resume "${@:3}" &
trap 'late=1; kill -USR1 $!' USR1
wait $! || wait $! # the signal cuts the first wait short
status=$?
if [[ $late && $status -ge 4 ]]; then scontrol requeue "$SLURM_JOB_ID"; fi
exit $status
