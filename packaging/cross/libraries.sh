#!/usr/bin/env bash
# Sourced with $target set to windows, aarch64 or libcxx. `need NAME...` then builds static libraries for that target
# from Debian's packages, once, into $prefix. The cache is $DRIFTMAP_CACHE, or else ~/.cache/driftmap.
cross=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
cache=${DRIFTMAP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/driftmap}
sources=$cache/sources
prefix=$cache/${target:?}
toolchain=$cross/$target.cmake
export DRIFTMAP_CROSS_PREFIX=$prefix
mkdir -p "$sources" "$prefix/built"

need() {
    local name
    for name in "$@"; do
        [ ! -e "$prefix/built/$name" ] || continue
        echo "Building $name for $target. Its log is $prefix/built/$name.log" >&2
        "build_${name//-/_}" >"$prefix/built/$name.log" 2>&1
        touch "$prefix/built/$name"
    done
}

fetch() {
    "$cross/fetch-source" "$sources" "$1" "trixie bookworm" "${@:2}"
}

# Qt's modules must all be of one version.
fetch_qt() {
    "$cross/fetch-source" "$sources" "$1" trixie
}

# install_with_cmake NAME SOURCE_FOLDER OPTION...
install_with_cmake() {
    local build=$cache/building/$target/$1
    cmake -S "$2" -B "$build" -G Ninja --toolchain "$toolchain" --install-prefix "$prefix" \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
        -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "${@:3}"
    cmake --build "$build" --parallel "$(nproc)" --target install
    rm -r "$build"
}

# from_source NAME FOLDER_WITHIN_IT OPTION...
from_source() {
    fetch "$1"
    install_with_cmake "$1" "$sources/$1/$2" "${@:3}"
}

# Libraries that are all headers suit any target as Debian has installed them.
copy_installed() {
    dpkg -L "$@" | grep -E '^/usr/(include/|.*/cmake/)' | sed 's|^/usr/||' | tar -C /usr -c --no-recursion -T - | tar -C "$prefix" -x
}

# Debian has all of packages.txt for Arm, so those are only unpacked.
build_arm_packages() {
    local state=$cache/building/arm-packages package link
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State::Status="$state/status"
        -o Dir::State::Lists="$state/lists" -o Dir::Cache="$state" -o APT::Sandbox::User="$(id -un)")
    mkdir -p "$state"/{lists,archives}/partial
    touch "$state/status"
    "${apt[@]}" update
    awk '/^\[/ { wanted = /library|program/ } wanted && /-dev$|-headers$/' "$cross/../packages.txt" |
        xargs "${apt[@]}" install --yes --download-only --no-install-recommends libc6-dev libgomp1
    for package in "$state"/archives/*.deb; do
        dpkg --extract "$package" "$prefix"
    done
    find "$prefix" -lname '/*' | while read -r link; do
        ln --symbolic --force --no-dereference "$prefix$(readlink "$link")" "$link"
    done
    grep -rlZ '"/usr[/"]' "$prefix"/usr/lib/*/cmake | xargs -0 sed -i -E "s|\"/usr([/\"])|\"$prefix/usr\1|g" # not all can be moved
    [ -e "$prefix/lib" ] || ln -s usr/lib "$prefix/lib"
    rm -r "$state"
}

# What the library needs

build_engine_headers() {
    copy_installed libeigen3-dev libfast-float-dev libnanoflann-dev opencl-c-headers
}

build_fmtlib() {
    from_source fmtlib . -DFMT_TEST=OFF -DFMT_DOC=OFF
}

build_highway() {
    from_source highway . -DHWY_ENABLE_CONTRIB=OFF -DHWY_ENABLE_EXAMPLES=OFF -DHWY_ENABLE_TESTS=OFF
    # Of its extras only this header is used, and the others take long to compile.
    install -D -m 644 -t "$prefix/include/hwy/contrib/math" "$sources/highway/hwy/contrib/math/math-inl.h"
}

# What the program needs

build_program_headers() {
    copy_installed libcli11-dev nlohmann-json3-dev
}

build_zlib() {
    fetch zlib
    install_with_cmake zlib "$cross/plain-library" -DNAME=z -DPKG_CONFIG_NAME=zlib -DSOURCES="$sources/zlib/*.c" \
        -DHEADERS="$sources/zlib/zlib.h;$sources/zlib/zconf.h" -DDEFINITIONS="_LARGEFILE64_SOURCE=1"
}

build_brotli() {
    fetch brotli
    local c=$sources/brotli/c
    install_with_cmake brotli "$cross/plain-library" -DNAME=brotlidec -DPKG_CONFIG_NAME=libbrotlidec \
        -DSOURCES="$c/common/*.c;$c/dec/*.c" -DINCLUDES="$c/include" -DHEADERS="$c/include/brotli/*.h" -DHEADER_FOLDER=brotli
}

build_expat() {
    from_source expat expat -DEXPAT_SHARED_LIBS=OFF -DEXPAT_DTD=OFF -DEXPAT_BUILD_{TOOLS,EXAMPLES,TESTS,DOCS}=OFF
}

build_giflib() {
    fetch giflib
    local gif=$sources/giflib
    install_with_cmake giflib "$cross/plain-library" -DNAME=gif -DPKG_CONFIG_NAME=libgif -DHEADERS="$gif/gif_lib.h" \
        -DSOURCES="$gif/?gif_lib.c;$gif/gifalloc.c;$gif/gif_err.c;$gif/gif_hash.c;$gif/openbsd-reallocarray.c"
}

build_hdf5() {
    from_source hdf5 . -DHDF5_BUILD_{TOOLS,UTILS,EXAMPLES,HL_LIB}=OFF -DHDF5_ENABLE_SZIP_SUPPORT=OFF \
        -DHDF5_ENABLE_Z_LIB_SUPPORT=ON -DHDF5_ENABLE_NONSTANDARD_FEATURE_FLOAT16=OFF -DHDF5_DISABLE_COMPILER_WARNINGS=ON \
        -DCMAKE_CROSSCOMPILING_EMULATOR=wine -DCMAKE_C_FLAGS_RELEASE="-O1 -DNDEBUG" -DHDF5_INSTALL_CMAKE_DIR=lib/cmake/hdf5
}

# With only the data for splitting and folding words, for code pages and for time zones.
build_icu() {
    fetch icu
    local icu=$sources/icu/source data=$cache/building/icu-data whole name
    whole=$(echo "$icu"/data/in/icudt*l.dat)
    name=$(basename "$whole" l.dat)
    mkdir -p "$data"
    icupkg --list "$whole" | grep -vE '^brkitr/|\.(nrm|icu|cnv)$|^(zoneinfo64|timezoneTypes|windowsZones|metaZones)\.res$' >"$data/unused.txt"
    icupkg --ignore-deps --remove "$data/unused.txt" "$whole" "$data/${name}l.dat"
    printf '.section .rodata\n.balign 16\n.globl %s\n%s: .incbin "%s"\n' "${name}_dat" "${name}_dat" "$data/${name}l.dat" >"$data/data.S"
    install_with_cmake icu "$cross/plain-library" -DNAME=icuuc -DPKG_CONFIG_NAME=icu-uc \
        -DSOURCES="$icu/common/*.cpp;$icu/i18n/*.cpp;$data/data.S" \
        -DINCLUDES="$icu/common;$icu/i18n" -DHEADERS="$icu/common/unicode/*.h;$icu/i18n/unicode/*.h" \
        -DHEADER_FOLDER=unicode -DDEFINITIONS="U_COMMON_IMPLEMENTATION;U_I18N_IMPLEMENTATION;U_STATIC_IMPLEMENTATION" \
        -DUSER_FLAGS=-DU_STATIC_IMPLEMENTATION -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG"
    # Its second library has gone into the first.
    cp "$prefix"/lib/pkgconfig/icu-{uc,i18n}.pc
}

# Debian's changes to it only add a build, which is not used.
build_liblzf() {
    fetch liblzf --tar-only
    install_with_cmake liblzf "$cross/plain-library" -DNAME=lzf -DPKG_CONFIG_NAME=liblzf \
        -DSOURCES="$sources/liblzf/lzf_d.c" -DHEADERS="$sources/liblzf/lzf.h"
}

build_libzip() {
    from_source libzip . -DBUILD_{TOOLS,REGRESS,OSSFUZZ,EXAMPLES,DOC}=OFF \
        -DENABLE_{COMMONCRYPTO,GNUTLS,MBEDTLS,OPENSSL,WINDOWS_CRYPTO,BZIP2,LZMA,ZSTD}=OFF
}

build_libzstd() {
    from_source libzstd build/cmake -DZSTD_BUILD_{PROGRAMS,SHARED,TESTS,COMPRESSION,DICTBUILDER}=OFF \
        -DZSTD_{LEGACY,MULTITHREAD}_SUPPORT=OFF
}

build_lz4() {
    fetch lz4
    install_with_cmake lz4 "$cross/plain-library" -DNAME=lz4 -DPKG_CONFIG_NAME=liblz4 \
        -DSOURCES="$sources/lz4/lib/lz4.c" -DHEADERS="$sources/lz4/lib/lz4.h"
}

build_pugixml() {
    from_source pugixml .
}

# With Debian's changes it cannot be built as a static library alone.
build_snappy() {
    fetch snappy --tar-only
    from_source snappy . -DSNAPPY_BUILD_{TESTS,BENCHMARKS}=OFF
}

# Qt

qt_tools=$cache/qt-tools
qt_options=(-DQT_UNITY_BUILD=ON -DQT_BUILD_{EXAMPLES,TESTS}"=OFF" -DINPUT_opengl=no -DBUILD_WITH_PCH=OFF -DQT_GENERATE_SBOM=OFF
    -DFEATURE_{concurrent,dbus,icu,glib,openssl,printsupport,sql,vulkan,zstd}"=OFF")

# moc, rcc and the like run on this machine, and must be of the same version as the libraries.
build_qt_tools() {
    fetch_qt qt6-base
    cmake -S "$sources/qt6-base" -B "$qt_tools" -G Ninja --install-prefix "$qt_tools" "${qt_options[@]}" \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-O0 -DBUILD_SHARED_LIBS=OFF -DFEATURE_{network,testlib,xcb,xml}=OFF
    cmake --build "$qt_tools" --parallel "$(nproc)" --target host_tools
}

qt_module() {
    fetch_qt "$1"
    install_with_cmake "$1" "$sources/$1" -DQT_HOST_PATH="$qt_tools" "${qt_options[@]}" \
        -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O1 -DNDEBUG" "${@:2}"
}

# Debian leaves out the headers for graphics tablets, which are not free. MinGW's GCC 12 crashes on stack probes.
build_qt6_base() {
    # Debian 12's headers for screen readers are too old for this Qt.
    local newer=$cache/building/newer-headers
    "$cross/fetch-source" "$sources" mingw-w64 trixie --tar-only
    install -D -t "$newer" "$sources"/mingw-w64/mingw-w64-headers/include/uiautomation*.h
    CPATH=$newer qt_module qt6-base -DFEATURE_system_zlib=ON -DFEATURE_{xml,tabletevent,stack_clash_protection}=OFF \
        -DCMAKE_DISABLE_FIND_PACKAGE_WrapBrotli=ON # which two of its modules would each claim
}

build_qt6_svg() {
    qt_module qt6-svg
}

build_qt6_charts() {
    qt_module qt6-charts
}
