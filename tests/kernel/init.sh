#!/bin/busybox sh
# The guest's first process. It builds a root in memory round the host's own /usr, Python and
# checkout, all shared read-only, and hands over to systemd.
set -e
/bin/busybox --install -s /bin
mkdir -p /new /lower /layers
while read -r module; do insmod "/modules/$module"; done </modules/order

share() {
    mkdir -p "$2"
    mount -t 9p -o ro,trans=virtio,version=9p2000.L,cache=loose,msize=262144 "$1" "$2"
}

mount -t tmpfs -o mode=755 root /new
mount -t tmpfs layers /layers
mkdir /layers/upper /layers/work /new/usr
share usr /lower
mount -t overlay -o lowerdir=/lower,upperdir=/layers/upper,workdir=/layers/work usr /new/usr
while read -r tag folder; do share "$tag" "/new$folder"; done </shares

for folder in bin sbin lib lib64; do ln -s "usr/$folder" "/new/$folder"; done
mkdir -p /new/dev /new/proc /new/sys /new/run /new/root /new/var/tmp /new/tmp
chmod 700 /new/root
cp -a /etc /new/
mount -t devtmpfs dev /new/dev
exec switch_root /new /usr/lib/systemd/systemd
