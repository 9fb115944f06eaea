# Shared by the scripts: installs what is missing, and makes the checkout importable as `unmixkit`.
# shellcheck shell=bash

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
VENV=${UNMIXKIT_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/unmixkit/venv}
export QT_QPA_PLATFORM=${QT_QPA_PLATFORM:-offscreen}

# Without OpenBLAS, Debian's NumPy runs on the slow reference BLAS.
QGIS_PACKAGES=(qgis python3-qgis qgis-providers python3-gdal gdal-bin python3-scipy libopenblas0-pthread)

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

need_packages() {
    local package missing=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This script installs Debian packages, and this system has no dpkg." >&2
        exit 1
    fi
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    echo "Installing ${missing[*]}" >&2
    # One unreachable package source is no reason to stop: the install says if it mattered.
    as_root apt-get update -qq >&2 || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# use_venv FOLDER [OPTIONS]: a venv of Debian's own Python, first on PATH.
use_venv() {
    ACTIVE=$1
    [ -x "$ACTIVE/bin/pip" ] || /usr/bin/python3 -m venv "${@:2}" "$ACTIVE"
    export PATH=$ACTIVE/bin:$PATH
}

# install_tools NAME [PIP ARGUMENTS]: scripts/requirements-NAME.txt into that venv, unless it is there.
install_tools() {
    local requirements=$ROOT/scripts/requirements-$1.txt stamp=$ACTIVE/installed-$1.txt
    cmp -s "$requirements" "$stamp" && return
    "$ACTIVE/bin/pip" install -q -r "$requirements" "${@:2}"
    cp "$requirements" "$stamp"
}

# need_tools NAME: QGIS, and those tools in a venv that sees it.
need_tools() {
    # matplotlib is for the peers, and python3-venv brings pip.
    need_packages "${QGIS_PACKAGES[@]}" python3-matplotlib python3-venv
    use_venv "$VENV" --system-site-packages
    # GDAL is built against Debian's NumPy, which pip must not replace.
    # shellcheck disable=SC2046
    install_tools "$1" $("$ACTIVE/bin/python" -c 'import numpy, scipy
print(f"numpy=={numpy.__version__} scipy=={scipy.__version__}")')
}

# A checkout can have any name, so a link named `unmixkit` in a temporary folder stands for it.
link_package() {
    PLUGINS=$(mktemp -d)
    trap 'rm -rf "$PLUGINS"' EXIT
    ln -s "$ROOT" "$PLUGINS/unmixkit"
    export PYTHONPATH=$PLUGINS${PYTHONPATH:+:$PYTHONPATH} QGIS_PLUGINPATH=$PLUGINS
}

# Debian 12's qgis_process wrapper passes an option that the program refuses; the binary behind it works.
find_qgis_process() {
    command -v qgis_process.bin || command -v qgis_process
}
