# shellcheck shell=bash
# What the scripts share: installing packages and building. Progress goes to standard error, which leaves standard
# output to the programs that the scripts run.

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)

say() {
    printf '%s\n' "$*" >&2
}

die() {
    say "${0##*/}: $*"
    exit 1
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        say "$output"
        return 1
    }
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    else
        sudo "$@"
    fi
}

# listed_packages LIST...: the names in those files of scripts/packages/.
listed_packages() {
    (cd "$root/scripts/packages" && sort -u -- "$@" | grep .)
}

missing_packages() {
    comm -23 <(listed_packages "$@") \
        <(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u)
}

# install_packages LIST...: installs what is missing of those lists. Without apt it names them and carries on, as
# they may well be there under other names.
install_packages() {
    local names missing
    names=$(listed_packages "$@") || die "scripts/packages/ lacks one of these lists: $*"
    if ! command -v apt-get > /dev/null || ! command -v dpkg-query > /dev/null; then
        say "This system has no apt. It needs its counterparts of these Debian packages: ${names//$'\n'/ }"
        return
    fi
    mapfile -t missing < <(missing_packages "$@")
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ] && ! command -v sudo > /dev/null; then
        die "packages are missing, and so is sudo. As root, run: apt-get install ${missing[*]}"
    fi
    say "Installing ${missing[*]}"
    # One unreachable source fails the update, yet the others may have all that is needed.
    quietly as_root apt-get update || true
    quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        -o DPkg::Lock::Timeout=300 "${missing[@]}" || die "could not install ${missing[*]}"
}

# configure FOLDER [MESON_OPTION...]: sets the folder up, unless it already is for this checkout and these options.
configure() {
    local folder=$1 stamp=$1/configured-with wanted="$root ${*:2}"
    if [ -f "$folder/build.ninja" ]; then
        # Without a stamp the user set it up, and their options stay.
        [ ! -f "$stamp" ] && [ $# = 1 ] && return
        [ -f "$stamp" ] && [ "$(< "$stamp")" = "$wanted" ] && return
    fi
    rm -rf -- "$folder/meson-private" "$folder/build.ninja"
    quietly meson setup "${@:2}" "$folder" "$root" || die "could not configure $folder"
    printf '%s\n' "$wanted" > "$stamp"
}

# build FOLDER [TARGET...]: says nothing when all is up to date. Scripts that run side by side take turns.
build() {
    local lock=$1
    (
        flock 9
        [[ $(ninja -C "$1" -n "${@:2}" 2>&1) != *'no work to do'* ]] || exit 0
        say "Building in $1"
        if [ -t 2 ]; then
            ninja -C "$1" "${@:2}" >&2
        else
            quietly ninja -C "$1" "${@:2}"
        fi
    ) 9< "$lock" || die "the build in $1 failed"
}

# configure_for_tests FOLDER [MESON_OPTION...]
configure_for_tests() {
    configure "$1" -Dstrict=true -Dtests=true "${@:2}"
}
