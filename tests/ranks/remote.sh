#!/bin/sh
# Stands for ssh between the machines of cluster.sh: remote.sh [OPTIONS] HOST COMMAND...
PATH=$PATH:/usr/sbin:/sbin
while [ "${1#-}" != "$1" ]; do shift; done
host=$1
shift
exec ip netns exec "$host" unshare --uts sh -c "hostname $host; $*"
