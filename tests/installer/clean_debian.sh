#!/usr/bin/env bash
# Installs, uses and removes a .deb in a new, minimal Debian. Run as root on Debian:
#   tests/installer/clean_debian.sh dist/*.deb
set -euo pipefail

if [ "$$" != 1 ]; then
    # In namespaces of its own, so that no mount or process outlives the check.
    scratch=$(mktemp -d)
    trap 'rm -rf --one-file-system "$scratch"' EXIT
    unshare --mount --pid --fork --kill-child --mount-proc \
        bash "$0" "$(realpath "$1")" "$scratch/root"
    exit
fi

package=$1 root=$2 home="/home/José da Conceição"
project="$home/Mes données/Côte d'Ivoire.tfrproj"
export DEBIAN_FRONTEND=noninteractive

step() { printf '\n== %s\n' "$1"; }
fail() { echo "FAILED: $1" >&2; exit 1; }
as_root() { LC_ALL=C.UTF-8 chroot "$root" "$@"; }
as_user() {
    chroot --userspec=1000:1000 "$root" env -i --chdir="$home" \
        HOME="$home" DISPLAY="$DISPLAY" LANG=C.UTF-8 PATH=/usr/bin:/bin "$@"
}
install() { as_root apt-get install -y --no-install-recommends "$@" >/dev/null; }

step "Making a minimal Debian"
apt-get update >/dev/null
apt-get install -y --no-install-recommends debootstrap xdotool xvfb >/dev/null
release=$(. /etc/os-release && echo "$VERSION_CODENAME")
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Codename: $release" | sed -n 1p)
debootstrap --variant=minbase "$release" "$root" "$mirror" >/dev/null
mount --types proc proc "$root/proc"
mount --rbind /dev "$root/dev"
as_root useradd --uid 1000 --create-home --home-dir "$home" jose

step "Installing the package, with nothing but what it declares"
cp "$package" "$root/tmp/tfrdesk.deb"
as_root apt-get update >/dev/null
install /tmp/tfrdesk.deb
tools=$(find "$root"/usr/{,local/}bin -regex '.*/\(python.*\|cc\|c\+\+\|gcc.*\|g\+\+.*\|clang.*\|ld\)')
[ -z "$tools" ] || fail "the system has a Python or a compiler: $tools"
mount --bind --read-only "$root/opt/tfrdesk" "$root/opt/tfrdesk"

# The screen stays outside, or its own libraries could hide one that the package forgot.
exec {screen}< <(Xvfb -displayfd 1 -screen 0 1440x900x24 -nolisten tcp 2>/dev/null)
read -r number <&"$screen"
export DISPLAY=":$number"

step "Self-testing as an ordinary user"
progress=$(as_user tfrdesk --self-test) || fail "$progress"
echo "$progress"
[[ $progress != *Compiling* ]] || fail "the model was compiled"

step "Running each sample through to a workbook, with nothing to compile"
samples=/opt/tfrdesk/_internal/tfrdesk/sample_projects
run() {
    progress=$(as_user tfrdesk "$@" 2>&1) || fail "$progress"
    [[ $progress != *Compiling* ]] || fail "a model was compiled: tfrdesk $*"
    [ -s "$root${!#}" ] || fail "nothing was written: tfrdesk $*"
}
for name in georgia_2010 kanamari_2010 simulated_districts; do
    run estimate "$samples/$name.tfrproj" --out "$home/$name.xlsx"
done
run reproduction "$samples/india_2003.tfrproj" --out "$home/india.xlsx"
for model in recommended published; do
    run mortality --deaths "$samples/simulated_counties.tfrproj" --model "$model" \
        --out "$home/$model.xlsx"
done

step "Making a project"
as_user mkdir "$(dirname "$project")"
run estimate "$samples/kanamari_2010.tfrproj" --out "$project"
before=$(sha256sum <"$root$project")

step "Opening it as a file manager would"
install libglib2.0-bin
as_user gio open "$project"
window=$(LC_ALL=C.UTF-8 timeout 60 xdotool search --sync --onlyvisible --name "Ivoire.*TFR Desk") ||
    fail "no window opened the project"
xdotool getwindowname "$window"
pid=$(xdotool getwindowpid "$window")
kill "$pid"
for _ in {1..50}; do umount "$root/opt/tfrdesk" 2>/dev/null && break || sleep 0.2; done

step "Removing the package"
as_root apt-get purge -y tfrdesk >/dev/null
left=$(
    find "$root" -xdev \( -path "$root/opt/*" -o -path "$root/usr/*" \) -iname '*tfrdesk*'
    grep -rls tfrdesk "$root"/usr/share/{applications,mime} || true
)
[ -z "$left" ] || fail "these were left behind: $left"
[ "$(sha256sum <"$root$project")" = "$before" ] || fail "the user's project was changed"

step "All is well"
