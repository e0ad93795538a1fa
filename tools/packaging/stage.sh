# Shared by the packaging scripts. Source it from the top of the checkout.
source tools/prepare.sh

# Builds with these Meson options and installs into $stage, a folder that is removed at exit. Sets $version too.
stage_installation() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    stage=$work/stage
    umask 022
    build_in "$work/build" -Dtests=false -Dstrip=true "$@" >&2
    meson install -C "$work/build" --quiet --destdir "$stage"
    version=$("$work/build/tessera" --version | cut -d' ' -f2)
}
