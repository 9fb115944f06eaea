# Shared by the scripts: installs what is missing, and makes the checkout importable as `unmixkit`.
# shellcheck shell=bash

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
VENV=${UNMIXKIT_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/unmixkit/venv}
export QT_QPA_PLATFORM=${QT_QPA_PLATFORM:-offscreen}

# Without OpenBLAS, Debian's NumPy runs on the slow reference BLAS.
QGIS_PACKAGES=(qgis python3-qgis qgis-providers python3-gdal gdal-bin python3-scipy python3-matplotlib
    python3-venv libopenblas0-pthread)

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

# need_tools NAME: the venv, with scripts/requirements-NAME.txt installed and first on PATH.
need_tools() {
    local requirements=$ROOT/scripts/requirements-$1.txt stamp=$VENV/installed-$1.txt
    need_packages "${QGIS_PACKAGES[@]}"
    # Only Debian's own Python has PyQGIS, and GDAL is built against its NumPy, which pip must not replace.
    [ -x "$VENV/bin/pip" ] || /usr/bin/python3 -m venv --system-site-packages "$VENV"
    if ! cmp -s "$requirements" "$stamp"; then
        /usr/bin/python3 -c 'import numpy, scipy; print(f"numpy=={numpy.__version__}\nscipy=={scipy.__version__}")' \
            >"$VENV/constraints.txt"
        "$VENV/bin/pip" install -q -c "$VENV/constraints.txt" -r "$requirements"
        cp "$requirements" "$stamp"
    fi
    export PATH=$VENV/bin:$PATH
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
