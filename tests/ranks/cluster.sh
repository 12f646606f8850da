#!/bin/sh
# cluster.sh HOSTS RATE COMMAND...: makes the machines node1, node2 and so on, as network namespaces on one switch, and runs
# a command on the switch. Each link is held to RATE, such as 1gbit, both ways. Start it under
# "unshare --user --map-root-user --mount --net --uts", so that it needs no rights and leaves nothing behind.
set -eu
PATH=$PATH:/usr/sbin:/sbin
hosts=$1 rate=$2
shift 2

mount -t tmpfs none /run
hostname head
printf '127.0.0.1 localhost\n10.77.0.254 head\n' >/run/hosts
ip link set lo up
ip link add switch type bridge
ip address add 10.77.0.254/24 dev switch
ip link set switch up

hold() {
  "$@" root tbf rate "$rate" burst 1mb latency 20ms || echo "This kernel cannot hold a link to $rate." >&2
}

for n in $(seq "$hosts"); do
  echo "10.77.0.$n node$n" >>/run/hosts
  ip netns add "node$n"
  ip link add "port$n" type veth peer name eth0 netns "node$n"
  ip link set "port$n" master switch up
  ip -n "node$n" address add "10.77.0.$n/24" dev eth0
  ip -n "node$n" link set eth0 up
  ip -n "node$n" link set lo up
  hold tc qdisc add dev "port$n"
  hold tc -n "node$n" qdisc add dev eth0
done
mount --bind /run/hosts /etc/hosts
exec "$@"
