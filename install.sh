#!/usr/bin/env bash
# Installs or upgrades the appliance from this checkout; see docs/install.md.
#
# A virtual environment cannot be moved, so each is built where it will stay, under $VERSIONS,
# and $LIVE is a link to the one in use. Until a new one has stayed up, $UNDO holds what is needed
# to put the old one back.
set -euo pipefail
shopt -s nullglob
umask 022

ROOT=${BCI_INSTALL_ROOT:-} # for tests
LIVE=$ROOT/opt/bci-appliance
VERSIONS=$LIVE.versions
UNDO=$VERSIONS/undo
CONFIG=$ROOT/etc/bci-appliance/config.toml
UNITS=$ROOT/etc/systemd/system
COMMAND=$ROOT/usr/local/bin/bci
PYTHON=$ROOT/usr/bin/python3
DAEMON=bci-appliance.service
GUARD=bci-undo-upgrade.service
TRIAL_S=${BCI_INSTALL_TRIAL_S:-30} # twice the unit's watchdog
CHECKOUT=$(dirname "$(realpath "$0")")

PACKAGES=(
    python3-venv python3-dev gcc libc6-dev ca-certificates # evdev has no wheel
    alsa-utils espeak-ng libusb-1.0-0 dbus kmod udev
)
# Each extra, by a distribution that shows it to be installed.
declare -A EXTRAS=([gpio]=gpiod [evdev]=evdev [lsl]=pylsl [models]=huggingface_hub)

usage() {
    cat <<END
Usage: sudo ./install.sh [--board NAME] [--[no-]gadget] [--[no-]kiosk] [--[no-]network] [--no-models]

Installs the appliance, or upgrades it. If the new version does not stay up, the old one returns.

  --board NAME  the amplifier, for a first config (default: cyton)
  --gadget      make the box's own USB port a keyboard and mouse (default: as before)
  --kiosk       show the board on the box's own screen (default: as before)
  --network     serve paired phones and tablets on the home network (default: ask, or as before)
  --no-models   do not fetch the neural voice and language model
END
}

say() { printf '\n== %s\n' "$*"; }
fail() { printf '\n%s\n' "$*" >&2 && exit 1; }
misuse() { printf '%s\n\n%s\n' "$*" "$(usage)" >&2 && exit 2; }

read_flags() {
    flags=() wants_models=true
    while (($#)); do
        case $1 in
        --gadget | --no-gadget | --kiosk | --no-kiosk | --board=?*) flags+=("$1") ;;
        --network | --no-network) flags+=("$1") ;;
        --board) [[ ${2:-} == [!-]* ]] || misuse "--board needs a name."; flags+=("$1=$2"); shift ;;
        --no-models) wants_models=false ;;
        -h | --help) usage && exit ;;
        *) misuse "Unknown option: $1" ;;
        esac
        shift
    done
}

offer_network() {
    local answer
    [[ -t 0 && ! -f $CONFIG && " ${flags[*]} " != *-network\ * ]] || return 0
    echo "A family sets the box up from a phone, on the home network. Only paired devices are served."
    read -rp "Put the pages on the home network? [Y/n] " answer || answer=n
    [[ $answer == [nN]* ]] || flags+=(--network)
}

check_system() {
    [[ $(id -u) == 0 ]] || fail "This changes the system, so it needs root: sudo ./install.sh"
    [[ -f $CHECKOUT/pyproject.toml ]] || fail "install.sh must stay in its checkout."
    command -v apt-get >/dev/null || fail "This needs Debian or Raspberry Pi OS."
    [[ $(getconf LONG_BIT) == 64 ]] || fail "This needs a 64-bit system."
    [[ -d $ROOT/run/systemd/system ]] || fail "systemd is not running here."
    [[ $CHECKOUT/ != "$(realpath -m "$LIVE")"/* ]] || fail "Move the checkout out of $LIVE first."
    [[ ! -e $LIVE || -f $LIVE/pyvenv.cfg ]] || fail "$LIVE is not an installation. Move it away."
}

# Building, which leaves the version in use alone

install_packages() {
    local name missing=()
    for name; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$name" 2>&1) == installed* ]] || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    say "Installing ${missing[*]}"
    export DEBIAN_FRONTEND=noninteractive
    dpkg --configure --pending || true # after an interrupted run
    apt-get update -qq || true         # the lists at hand may do
    apt-get install -qq -y -o DPkg::Lock::Timeout=300 "${missing[@]}" ||
        fail "The system's packages could not be installed. Check the network."
}

had_extra() { compgen -G "$LIVE/lib/python*/site-packages/${EXTRAS[$1]}-*.dist-info" >/dev/null; }

install_extras() {
    local IFS=,
    nice "$new/bin/python" -m pip install --quiet --no-cache-dir "${CHECKOUT}[$*]"
}

# On ARM, most boards need a BrainFlow that was compiled on the box, which pip cannot get again.
keep_own_brainflow() {
    local mark
    for mark in "$LIVE"/lib/python*/site-packages/brainflow-*.dist-info/direct_url.json; do
        cp -a "${mark%/*}" "${mark%/*/*}/brainflow" "$new"/lib/python*/site-packages/
    done
}

build() {
    local extra extras=(gpio evdev)
    for extra in lsl models; do
        if had_extra $extra; then extras+=("$extra"); fi
    done
    say "Building the new version, which takes some minutes"
    new=$(mktemp -d "$VERSIONS/$(date +%Y%m%d-%H%M%S)-XXXX")
    chmod 755 "$new"
    "$PYTHON" -m venv "$new"
    keep_own_brainflow
    install_extras "${extras[@]}" || fail "It could not be built. Check the network and the disk."
    if $wants_models && ! had_extra models && ! install_extras models; then
        echo "The libraries of the neural models could not be installed. The box works without."
    fi
}

meet_needs() {
    local needs packages extras
    needs=$("$new/bin/bci" install --needs "${flags[@]}") || fail "The new version cannot be used."
    read -ra packages <<<"$(sed -n 's/^packages://p' <<<"$needs")"
    read -ra extras <<<"$(sed -n 's/^extras://p' <<<"$needs")"
    install_packages "${packages[@]}"
    ((${#extras[@]} == 0)) || install_extras "${extras[@]}" || fail "Missing: ${extras[*]}."
}

# The daemon would come up all the same, on its last good settings.
check_config() {
    if [[ -f $CONFIG ]] && "$LIVE/bin/bci" config check "$CONFIG" &>/dev/null; then
        "$new/bin/bci" config check "$CONFIG" >/dev/null ||
            fail "The new version refuses a config that the old one accepts."
    fi
}

# Switching, and switching back

# Turns a plain environment at $LIVE into a link to it, in one step. Its scripts name $LIVE, so
# it works whenever the link leads to it.
adopt_plain_environment() {
    [[ -d $LIVE && ! -L $LIVE ]] || return 0
    local place
    place=$new-plain
    ln -s "$place" "$place"
    "$PYTHON" - "$LIVE" "$place" <<'END' || fail "$LIVE could not be moved to $VERSIONS."
import ctypes, os, sys
AT_FDCWD, RENAME_EXCHANGE = -100, 2
one, other = map(os.fsencode, sys.argv[1:])
sys.exit(ctypes.CDLL(None).renameat2(AT_FDCWD, one, AT_FDCWD, other, RENAME_EXCHANGE))
END
}

# `bci install` may have been run from an environment elsewhere. That is then the old version.
adopt_other_environment() {
    local place
    place=$(readlink "$COMMAND") || return 0
    place=${place%/bin/bci}
    [[ -e $LIVE || ! -f $place/pyvenv.cfg ]] || point_at "$place"
}

point_at() {
    ln -sfn "$1" "$VERSIONS/link"
    mv -T "$VERSIONS/link" "$LIVE"
}

# What `bci install` writes, and the settings that a daemon leaves for its next start.
system_files() {
    find "$ROOT"/etc/{systemd,udev,pam.d,sysusers.d,tmpfiles.d,modules-load.d} \
        "$ROOT/var/lib/bci-appliance/last-good" ! -type d \
        \( -name '*bci-appliance*' -o -path '*/last-good/*' \) 2>/dev/null || true
}

save_old() {
    local draft=$VERSIONS/undo.draft
    rm -rf "$draft"
    mkdir -m 700 "$draft"
    system_files >"$draft/names"
    tar -cPf "$draft/files.tar" -T "$draft/names"
    [[ ! -f $CONFIG ]] || cp -aL "$CONFIG" "$draft/config.toml"
    readlink "$LIVE" >"$draft/version"
    cp "$0" "$draft/install.sh"
    sync -f "$VERSIONS"
    mv -T "$draft" "$UNDO"
}

# The guard waits for our lock, and runs at boot, so it acts after a kill or a power cut.
start_guard() {
    cat >"$UNITS/$GUARD" <<END
[Unit]
Description=Undo an unfinished upgrade of bci-appliance
ConditionPathExists=$UNDO

[Service]
ExecStart=/bin/bash $UNDO/install.sh --undo

[Install]
WantedBy=multi-user.target
END
    systemctl enable --quiet $GUARD
    sync -f "$UNITS"
    systemctl restart $GUARD
}

forget_old() {
    sync -f "$UNITS" "$VERSIONS"
    mv -T "$UNDO" "$VERSIONS/undo.draft"
    rm -rf "$VERSIONS/undo.draft" "${UNITS:?}/$GUARD" "$UNITS/multi-user.target.wants/$GUARD"
    sync -f "$VERSIONS"
    systemctl daemon-reload
}

restore_old() {
    local file unit
    point_at "$(<"$UNDO/version")"
    while read -r file; do
        [[ $file != "$UNITS/${file##*/}" ]] || systemctl stop "${file##*/}" || true
        rm -f "$file"
    done < <(system_files | grep -vxFf "$UNDO/names")
    tar -xPf "$UNDO/files.tar"
    if [[ -f $UNDO/config.toml ]] && ! cmp -s "$UNDO/config.toml" "$CONFIG"; then
        cp -a --backup --suffix=.undone "$UNDO/config.toml" "$CONFIG"
    fi
    systemctl daemon-reload
    udevadm control --reload || true
    for unit in "$UNITS"/bci-appliance*.service; do
        case ${unit##*/} in
        "$DAEMON") systemctl restart $DAEMON ;;
        *-gadget.service) systemctl start --no-block "${unit##*/}" ;; # anew, it would unplug
        *) systemctl restart --no-block "${unit##*/}" ;;
        esac || true
    done
    forget_old
}

# Whether one and the same run of the daemon answers for so many seconds.
stays_up() {
    local run until=$((SECONDS + $1))
    run=$(systemctl show --property=InvocationID --value $DAEMON)
    while "$LIVE/bin/bci" status >/dev/null; do
        [[ $(systemctl show --property=InvocationID --value $DAEMON) == "$run" ]] || return 1
        ((SECONDS < until)) || return 0
        sleep 1
    done
    return 1
}

switch() {
    say "Starting the new version"
    adopt_plain_environment
    if [[ -e $LIVE ]]; then
        old=$(readlink "$LIVE")
        save_old
        start_guard
    fi
    sync -f "$VERSIONS"
    point_at "$new"
    if ! { "$LIVE/bin/bci" install "${flags[@]}" &&
        say "Watching it for $TRIAL_S seconds" && stays_up "$TRIAL_S"; }; then
        journalctl --unit $DAEMON --lines 15 --no-pager >&2 || true
        fail "The new version did not come up and stay up. The end of its log is above."
    fi
}

remove_versions_but() {
    local version
    for version in "$VERSIONS"/[0-9]*; do
        [[ $version -ef $1 || $version -ef $2 ]] || rm -rf "$version"
    done
}

# Runs at any exit before the new version has stayed up. The terminal may be gone.
give_up() {
    trap '' INT TERM HUP PIPE
    set +e
    local outcome="The version in use, if any, was not touched."
    if [[ -d $UNDO ]]; then
        (set -e && restore_old) &>"$VERSIONS/undo.log"
        if [[ -d $UNDO ]]; then
            outcome="The old version could not be put back; see $VERSIONS/undo.log."
        elif stays_up 0; then
            outcome="The old version is back, and running."
        else
            outcome="The old version is back, but does not answer either. Run: sudo bci doctor"
        fi
    elif [[ $new -ef $LIVE ]]; then
        outcome="There is no older version to go back to. Run: sudo $LIVE/bin/bci doctor"
    fi
    [[ $new -ef $LIVE ]] || rm -rf "$new"
    echo "$outcome" >&2
}

fetch_models() {
    say "Fetching the neural models"
    (cd / && nice runuser -u bci -- "$LIVE/bin/bci" models fetch) ||
        echo "The box works without them. To try again: sudo bci models fetch"
}

# Last of all, since the code is good for only a few minutes.
print_first_code() {
    [[ " ${flags[*]} " == *" --network "* ]] || return 0
    say "Scan this with a caregiver's phone, to set the box up"
    "$LIVE/bin/bci" pair --caregiver || true
    echo "For another code: sudo bci pair --caregiver"
}

main() {
    read_flags "$@"
    check_system
    offer_network
    mkdir -p "$VERSIONS"
    exec 9<"$VERSIONS"
    flock --nonblock 9 || fail "Another install.sh is at work. Wait for it to end."
    [[ ! -d $UNDO ]] || restore_old
    adopt_other_environment

    new='' old=''
    trap give_up EXIT
    trap 'exit 1' INT TERM HUP PIPE
    install_packages "${PACKAGES[@]}"
    systemctl start dbus.service # Its package leaves that to the next boot.
    build
    meet_needs
    check_config
    switch
    trap - EXIT

    [[ ! -d $UNDO ]] || forget_old
    [[ $(readlink "$COMMAND") != "$old/bin/bci" ]] || ln -sf "$LIVE/bin/bci" "$COMMAND"
    remove_versions_but "$new" "$old"
    if $wants_models; then fetch_models; fi
    say "Version $("$LIVE/bin/bci" --version) is installed and running. Next: sudo bci doctor"
    print_first_code
}

undo() {
    exec 9<"$VERSIONS"
    flock 9
    [[ ! -d $UNDO ]] || restore_old
}

if [[ $* == --undo ]]; then undo; else main "$@"; fi
