#!/usr/bin/env bash
# Builds the C++ binding of @tensorflow/tfjs-node-gpu against the libtensorflow in PyPI's
# tensorflow-cpu wheel, and runs the TensorFlow.js engine's tests through it. No GPU is needed.
#
#   bash scripts/tensorflow-binding.sh [FOLDER]
#
# The build goes to a temporary folder, or is kept in FOLDER and reused. It needs Linux on x64,
# g++, python3 with pip, and the project installed with its kernel built.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
export PATH="$root/node_modules/.bin:$PATH"

package=@tensorflow/tfjs-node-gpu
version=$(node -p "require('$root/node_modules/@tensorflow/tfjs-core/package.json').version")
# The package is made for libtensorflow 2.9.1. This is the nearest wheel for Python 3.11. Only its
# C library is used, so the machine's own Python may be of any version.
wheel=tensorflow-cpu==2.12.1

if [[ $# -gt 0 ]]; then
  mkdir -p "$1"
  work=$(cd "$1" && pwd)
else
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
fi
binding=$work/node_modules/$package
addon=$binding/lib/napi-v8/tfjs_binding.node

fetch_package() {
  echo "Installing $package $version without its download step"
  echo '{ "private": true }' >"$work/package.json"
  npm install --prefix "$work" --ignore-scripts --no-audit --no-fund --loglevel=error "$package@$version"
}

fetch_library() {
  echo "Taking libtensorflow and its headers from $wheel"
  python3 -m pip download --quiet --disable-pip-version-check --no-deps --only-binary=:all: \
    --python-version 3.11 --platform manylinux2014_x86_64 --dest "$work" "$wheel"
  python3 - "$work"/tensorflow_cpu-*.whl "$work" <<'PYTHON'
import sys, zipfile
wheel = zipfile.ZipFile(sys.argv[1])
wanted = ("tensorflow/libtensorflow", "tensorflow/include/tensorflow/", "tensorflow_cpu.libs/")
wheel.extractall(sys.argv[2], [name for name in wheel.namelist() if name.startswith(wanted)])
PYTHON
}

# The package's binding.gyp expects its own download, so its two sources are compiled directly.
compile() {
  echo "Compiling the binding for Node $(node --version)"
  local library=$work/tensorflow headers
  headers=$(find "$root/node_modules/node" -name node_api.h -printf '%h' -quit)
  # A second `npm install` prunes the packaged Node's headers.
  headers=${headers:-/usr/include/node}
  mkdir -p "$(dirname "$addon")"
  g++ -std=c++17 -O2 -w -shared -fPIC -DNAPI_VERSION=8 -DNODE_GYP_MODULE_NAME=tfjs_binding \
    -I "$headers" -I "$library/include" "$binding"/binding/*.cc -o "$addon" \
    -L "$library" -Wl,-rpath,"$library" -l:libtensorflow_cc.so.2 -l:libtensorflow_framework.so.2
}

if [[ ! -f $addon ]]; then
  fetch_package
  fetch_library
  compile
fi

cd "$root"
SDBS_TENSORFLOW=$binding vitest run test/tensorflow
