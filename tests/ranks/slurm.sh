#!/bin/sh
# slurm.sh COMMAND...: runs a command beside a Slurm of one machine with four cores. Start it as root under
# "unshare --mount --net --uts --pid --fork --mount-proc --kill-child", so that nothing of it is seen outside or lasts.
set -eu
PATH=$PATH:/usr/sbin:/sbin
mount -t tmpfs none /run
hostname head
printf '127.0.0.1 localhost\n10.77.0.254 head\n' >/run/hosts
mount --bind /run/hosts /etc/hosts
ip link set lo up
ip link add switch type bridge
ip address add 10.77.0.254/24 dev switch
ip link set switch up

export SLURM_CONF=/run/slurm.conf
mkdir /run/state /run/spool
cat >$SLURM_CONF <<CONF
ClusterName=test
SlurmctldHost=head
AuthType=auth/none
CredType=cred/none
SlurmUser=root
StateSaveLocation=/run/state
SlurmdSpoolDir=/run/spool
SlurmctldLogFile=/run/slurmctld.log
SlurmdLogFile=/run/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
MailProg=/bin/true
NodeName=head CPUs=4
PartitionName=all Nodes=head Default=YES
CONF
slurmctld
slurmd
# A job that meets the machine's first registration can be lost, so the first jobs are trials.
for _ in $(seq 30); do
  sleep 1
  [ "$(timeout 10 srun --immediate=5 echo ready 2>/dev/null)" = ready ] && break
done
"$@"
