# Sourced by the scripts in this folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# require PACKAGE...: installs these alone, with the care that ./run takes.
require() (
  build=$root/build
  . "$root/tooling/common.sh"
  . "$root/tooling/packages.sh"
  install_packages "$@"
)

# build NAME 'TARGET...' CMAKE_OPTION...: builds in build/NAME.
build() {
  cmake -S "$root" -B "$root/build/$1" "${@:3}" >/dev/null
  # shellcheck disable=SC2086
  cmake --build "$root/build/$1" --parallel "$(nproc)" --target $2 >/dev/null
}

# mirror LABEL: where this machine's apt gets the Debian archive of that label.
mirror() {
  local uri
  # shellcheck disable=SC2016
  uri=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Label: $1" | sed -n 1p)
  if [[ $uri == mirror+file:* ]]; then # a file that lists mirrors
    uri=${uri#mirror+file:}
    uri=$(awk '/^[a-z]/ { print $1; exit }' "${uri%/}")
  fi
  echo "$uri"
}
