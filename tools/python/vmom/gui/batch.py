"""The sbatch script that runs a project on a cluster."""

import re
import shlex

from ..errors import InputError

WORD = r"[A-Za-z0-9_][A-Za-z0-9_.,@+-]*"
SLURM_TIME = r"([0-9]+-)?[0-9]+(:[0-9]+){0,2}"

SCRIPT = """\
#!/bin/bash
{directives}
#
# Submit it from the project's folder. Three minutes before the time limit the run saves its work,
# and the job returns to the queue to carry on.

export OPENBLAS_NUM_THREADS=1
late=
${{VMOM_LAUNCHER:-srun --mpi=pmix}} {program} run {scene} -o {output} --resume &
trap 'late=1; kill -USR1 $!' USR1
wait $! || wait $! # the signal cuts the first wait short
status=$?
if [[ $late && $status -ge 4 ]]; then scontrol requeue "$SLURM_JOB_ID"; fi
exit $status
"""


def _checked(name: str, value: str, pattern: str, example: str) -> str:
    if not re.fullmatch(pattern, value):
        raise InputError(f"{name}: must be something like {example}, got {value!r}")
    return value


def script(program: str, scene: str, output: str, *, name: str, nodes: int, ranks_per_node: int,
           time: str, partition: str, account: str) -> str:
    options = {
        "job-name": re.sub(r"[^A-Za-z0-9_.-]", "_", name),
        "nodes": str(nodes),
        "ntasks-per-node": str(ranks_per_node),
        "time": _checked("time", time, SLURM_TIME, "02:00:00"),
        "partition": partition and _checked("partition", partition, WORD, "compute"),
        "account": account and _checked("account", account, WORD, "physics"),
        "signal": "B:USR1@180",
        "open-mode": "append",
    }
    directives = [f"#SBATCH --{key}={value}" for key, value in options.items() if value]
    return SCRIPT.format(directives="\n".join([*directives, "#SBATCH --requeue"]),
                         program=shlex.quote(program), scene=shlex.quote(scene),
                         output=shlex.quote(output))
