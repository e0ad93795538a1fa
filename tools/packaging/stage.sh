# Shared by the packaging scripts. Source it from the top of the checkout.
source tools/prepare.sh

# Builds with these Meson options and installs into $stage, a folder that is removed at exit. Sets $version too.
stage_installation() {
    work=$(mktemp -d)
    build=$(mktemp -d build-XXXXXX)
    trap 'rm -rf "$work" "$build"' EXIT
    stage=$work/stage
    umask 022
    build_in "$build" -Dtests=false -Dstrip=true "$@" >&2
    meson install -C "$build" --no-rebuild --quiet --destdir "$stage" >&2
    version=$("$build/tessera" --version | cut -d' ' -f2)
}
