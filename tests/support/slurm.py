"""A one-node SLURM in a temporary folder, with its own key, socket and loopback ports."""

import contextlib
import functools
import getpass
import os
import re
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from support import campaigns
from support.running import VMOM, environment

CONFIGURATION = """\
ClusterName=vmom
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={home}/munge.socket,cred_expire=5
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0,bf_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=5
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16384
PartitionName=test Nodes=localhost Default=YES State=UP
"""

wait_until = functools.partial(campaigns.wait_until, pause=0.2)


def free_ports():
    with socket.socket() as first, socket.socket() as second:
        for probe in first, second:
            probe.bind(("127.0.0.1", 0))
        return [probe.getsockname()[1] for probe in (first, second)]


def on_loopback():
    """The daemons listen where the host's name points, so they may need a name of their own."""
    if socket.gethostbyname(socket.gethostname()).startswith("127."):
        return []
    return ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh"]


class Slurm:
    def __init__(self, home):
        self.home = home
        self.ports = free_ports()
        self.daemons = []
        # Nothing may lead the commands to a real cluster, or into a job that we are running in.
        self.env = {name: value for name, value in environment().items()
                    if not name.startswith(("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_", "SINFO_"))}
        self.env.update(SLURM_CONF=str(home / "slurm.conf"), VMOM=str(VMOM),
                        PATH=self.env["PATH"] + os.pathsep + "/usr/sbin")

    def run(self, *words, env=None, cwd=None):
        done = subprocess.run([str(word) for word in words], env={**self.env, **(env or {})},
                              cwd=cwd, capture_output=True, text=True, timeout=60)
        assert done.returncode == 0, done.stdout + done.stderr + self.logs()
        return done.stdout.strip()

    def logs(self):
        return "".join(f"\n{log.name}:\n{log.read_text()[-2000:]}"
                       for log in self.home.glob("*.log"))

    def spawn(self, name, *words, prefix=()):
        with open(self.home / f"{name}.log", "w") as log:
            self.daemons.append(subprocess.Popen([*prefix, name, *words], env=self.env,
                                                 cwd=self.home, stdin=subprocess.DEVNULL,
                                                 stdout=log, stderr=log))

    def await_daemons(self, condition, what):
        def ready():
            assert all(daemon.poll() is None for daemon in self.daemons), self.logs()
            return condition()
        wait_until(ready, what, seconds=60)

    def start(self):
        home = self.home
        home.chmod(0o755)  # munged wants all to reach its socket
        (home / "spool").mkdir()
        (home / "slurm.conf").write_text(
            CONFIGURATION.format(home=home, ports=self.ports, user=getpass.getuser()))
        key = home / "munge.key"
        key.touch(mode=0o600)
        key.write_bytes(os.urandom(128))
        self.spawn("munged", "--foreground", f"--key-file={key}", f"--socket={home}/munge.socket",
                   f"--pid-file={home}/munged.pid", f"--seed-file={home}/munged.seed")
        self.await_daemons((home / "munge.socket").exists, "munged")
        self.spawn("slurmctld", "-D", prefix=on_loopback())
        self.spawn("slurmd", "-D", "-N", "localhost", prefix=on_loopback())
        self.await_daemons(lambda: self.run("sinfo", "-h", "-o", "%t") == "idle", "the node")

    def cancel_all(self):
        for job in set(self.run("squeue", "-h", "-o", "%F").split()):
            self.run("scancel", "--quiet", job)
        wait_until(lambda: not self.run("squeue", "-h"), "the jobs to end")

    def stop(self):
        for daemon in reversed(self.daemons):
            daemon.terminate()
            try:
                daemon.wait(20)
            except subprocess.TimeoutExpired:
                daemon.kill()
                daemon.wait()

    def fact(self, job, name):
        return re.search(rf"\b{name}=(\S+)", self.run("scontrol", "show", "job", job)).group(1)

    def outcome(self, job):
        """Waits for a job's last state."""
        ends = {"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT"}
        wait_until(lambda: self.fact(job, "JobState") in ends, f"job {job}")
        return self.fact(job, "JobState")


@contextlib.contextmanager
def private_slurm():
    slurm = Slurm(Path(tempfile.mkdtemp(prefix="vmom-slurm-")))
    try:
        slurm.start()
        try:
            yield slurm
        finally:
            slurm.cancel_all()
    finally:
        slurm.stop()
        shutil.rmtree(slurm.home)
