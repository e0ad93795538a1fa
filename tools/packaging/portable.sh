# Shared by the scripts whose result needs only glibc 2.28. Source it from the top of the checkout.
source tools/prepare.sh

# Has $CC compile for that glibc, whose files are in $sysroot. That lies in $toolbox, a conda environment that also has
# the tools for wheels. It is made if it is missing, where TESSERA_TOOLBOX says.
use_old_glibc() {
    toolbox=$(realpath -m "${TESSERA_TOOLBOX:-build/toolbox}")
    local machine
    machine=$(uname -m)
    sysroot=$toolbox/$machine-conda-linux-gnu/sysroot
    if [[ ! -x $toolbox/bin/auditwheel || ! -d $sysroot ]]; then
        command -v micromamba >/dev/null || {
            echo "The headers of glibc 2.28 come from conda-forge. Install micromamba, and try again." >&2
            exit 1
        }
        micromamba create -y -q -p "$toolbox" --override-channels -c conda-forge \
            "sysroot_linux-${machine/x86_/}=2.28" python=3.11 pip wheel meson-python auditwheel patchelf numpy \
            pytest >&2
    fi
    # Debian's gcc looks in its own library folder before the sysroot's. The headers of GL and X11 are the system's.
    export CC="${CC:-gcc} --sysroot=$sysroot -B$sysroot/usr/lib64 -L$sysroot/usr/lib64 -L$sysroot/lib64"
    CC+=" -idirafter /usr/include"
}
