# Sourced by the scripts in this folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
. "$root/tooling/mirror.sh"

# require PACKAGE...: installs these alone, with the care that ./run takes.
require() (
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

# unpack SUITE 'PACKAGE...' FOLDER: unpacks Debian packages and what they need, by an apt with a state of its own.
unpack() {
  local tree=$3 state=$3/apt archive
  local apt=(apt-get -qq -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
    -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=/dev/null
    -o Dir::Etc::PreferencesParts=/dev/null -o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)")
  [ -n "$(mirror Debian)" ] || { echo "apt has no Debian mirror; run \`apt-get update\`" >&2 && exit 1; }
  rm -rf "$tree"
  mkdir -p "$state"/{lists,archives}/partial
  touch "$state/status"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(mirror Debian) $1 main" >"$state/sources.list"
  "${apt[@]}" update
  # shellcheck disable=SC2086
  "${apt[@]}" install --yes --download-only --no-install-recommends $2
  # A program that loads the package must keep its own C library, unless the package needs a newer one.
  if archive=$(compgen -G "$state/archives/libc6_*.deb") && dpkg --compare-versions "$(dpkg-deb -f "$archive" Version)" le \
    "$(dpkg-query -W -f '${Version}' "libc6:$(dpkg --print-architecture)")"; then
    rm "$state"/archives/{libc6,libgcc-s1}_*.deb
  fi
  for archive in "$state"/archives/*.deb; do dpkg-deb -x "$archive" "$tree"; done
  rm -r "$state"
}
