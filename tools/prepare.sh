# Shared by the scripts that start from a fresh Debian 12. Source it from the top of the checkout.

# Installs those of the named packages that are missing.
need_packages() {
    local package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "Not a Debian system; make sure that you have the likes of: $*" >&2
        return
    fi
    for package; do
        dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Configures the folder, with any Meson options that follow, and builds it.
build_in() {
    local folder=$1
    shift
    if [[ -f $folder/build.ninja ]]; then
        meson configure "$folder" "$@" >/dev/null
    else
        meson setup "$folder" "$@"
    fi
    meson compile -C "$folder"
}

driver_packages=(gcc libc6-dev meson ninja-build pkg-config python3 khronos-api libglvnd-dev libosmesa6-dev libx11-dev
                 libxext-dev libpng-dev spirv-headers)
