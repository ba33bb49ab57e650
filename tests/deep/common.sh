# Sourced by the scripts in this folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# require PACKAGE...: installs these alone, with the care that ./run takes.
require() (
  build=$root/build
  . "$root/scripts/common.sh"
  . "$root/scripts/packages.sh"
  install_packages "$@"
)

# build NAME 'TARGET...' CMAKE_OPTION...: builds in build/NAME.
build() {
  cmake -S "$root" -B "$root/build/$1" "${@:3}" >/dev/null
  # shellcheck disable=SC2086
  cmake --build "$root/build/$1" --parallel "$(nproc)" --target $2 >/dev/null
}
