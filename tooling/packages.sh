# Sourced by ./run: installs Debian packages beside those that are there, and never removes one.

# "a|b" is the first that can be installed. RtAudio takes the headers of either JACK, which conflict.
# Left to itself, apt picks JACK 1 even where that removes JACK 2.
build_packages=(g++ cmake make pkg-config libcli11-dev libfmt-dev libhwy-dev libmysofa-dev
  'libjack-jackd2-dev|libjack-dev' librtaudio-dev libasound2-dev libmpg123-dev libogg-dev libpulse-dev
  libebur128-dev libsleef-dev libsndfile1-dev nlohmann-json3-dev zlib1g-dev)
test_packages=(doctest-dev libfftw3-dev alsa-utils sound-theme-freedesktop sox ffmpeg time
  parallel libopenal-dev 'openal-info|openal-tools' libalut-dev libsfml-dev python3-pyglet
  love python3-fife pulseaudio-utils python3-jsonschema python3-numpy git dpkg-dev file
  fonts-dejavu-core python3-selenium python3-netcdf4 libasound2-plugins python3-pytest python3-dask python3-venv)
browser_packages=(chromium chromium-driver)
# shellcheck disable=SC2034  # ./run uses it
lint_packages=(clang-format clang-tidy shellcheck node-typescript mypy)

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

# Prints those of its arguments that are not installed for this machine's architecture.
missing_packages() {
  local architecture present package
  architecture=$(dpkg --print-architecture)
  present=$(dpkg-query -W -f '${db:Status-Status} ${Architecture} ${Package}\n' |
    sed -nE "s/^installed (all|$architecture) //p")
  for package in "$@"; do
    grep -qxF -- "${package//|/$'\n'}" <<<"$present" || echo "$package"
  done
}

is_installed() { [ -z "$(missing_packages "$@")" ]; }

can_be_root() { [ "$(id -u)" = 0 ] || command -v sudo >/dev/null; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# One broken source fails the update, while the others may still hold all that is needed.
update_lists() {
  [ -z "${lists_updated:-}" ] && can_be_root || return 0
  lists_updated=1
  quietly as_root apt-get update || say "going on with the package lists that apt has"
}

apt_install=(apt-get install --no-install-recommends -o APT::Get::AutomaticRemove=false)

# Prints apt's plan, in lines of "Remv NAME [OLD]", "Inst NAME (NEW ...)" and "Inst NAME [OLD] (NEW ...)".
simulate() { LC_ALL=C "${apt_install[@]}" --simulate "$@" </dev/null 2>&1; }

# Prints the installed packages that a plan removes, or upgrades because a new package refuses to
# stand beside them. An upgrade that a new package depends on, as headers do on their library, is none.
displaced_by() {
  local plan=$1 new name relation version old
  awk '$1 == "Remv" || $1 == "Purg" { print $2 }' <<<"$plan"
  grep -q '^Inst [^ ]* \[' <<<"$plan" || return 0
  mapfile -t new < <(sed -nE 's/^Inst ([^ ]+) \(([^ ]+) .*/\1=\2/p' <<<"$plan")
  apt-cache show "${new[@]}" | sed -nE 's/^(Breaks|Conflicts): //p' | tr , '\n' | tr -d '()' |
    while read -r name relation version; do
      old=$(awk -v name="$name" '$1 == "Inst" && $2 == name && gsub(/[][]/, "", $3) { print $3 }' <<<"$plan")
      if [ -n "$old" ] && { [ -z "$relation" ] || dpkg --compare-versions "$old" "$relation" "$version"; }; then
        echo "$name"
      fi
    done
}

# Prints the first package of "a|b" that displaces nothing, or else a.
choose() {
  local package plan
  if [[ $1 == *'|'* ]]; then
    for package in ${1//|/ }; do
      if plan=$(simulate "$package") && [ -z "$(displaced_by "$plan")" ]; then
        echo "$package"
        return
      fi
    done
  fi
  echo "${1%%|*}"
}

# Installs the missing packages, all or none, and says why if it cannot.
try_install() {
  local package plan displaced upgraded missing chosen=()
  mapfile -t missing < <(missing_packages "$@")
  [ ${#missing[@]} -gt 0 ] || return 0
  update_lists
  for package in "${missing[@]}"; do chosen+=("$(choose "$package")"); done
  if ! can_be_root; then
    say "as root, run: apt-get install --no-remove --no-install-recommends ${chosen[*]}"
    return 1
  fi
  if ! plan=$(simulate "${chosen[@]}"); then
    echo "$plan" >&2
    say "apt cannot install ${chosen[*]}"
    return 1
  fi
  displaced=$(displaced_by "$plan" | sort -u | xargs)
  if [ -n "$displaced" ]; then
    say "not installing ${chosen[*]}: apt would remove or replace $displaced"
    return 1
  fi
  upgraded=$(sed -nE 's/^Inst ([^ ]+) \[.*/\1/p' <<<"$plan" | xargs)
  say "installing ${chosen[*]}${upgraded:+, which need updates of $upgraded}"
  quietly as_root env DEBIAN_FRONTEND=noninteractive "${apt_install[@]}" --yes --no-remove \
    -o Dpkg::Options::=--force-confold "${chosen[@]}"
}

# Prints the program or the Python module of a Debian package, if this system lacks it. CMake finds the libraries.
missing_from() {
  local program
  case $1 in
    g++) program=${CXX:-c++} ;;
    make) [[ ${CMAKE_GENERATOR:-} == Ninja* ]] && program=ninja || program='make' ;;
    pkg-config) program=${PKG_CONFIG:-pkg-config} ;;
    alsa-utils) program=aplay ;;
    node-typescript) program=tsc ;;
    pulseaudio-utils) program=pactl ;;
    openal-info*) program=openal-info ;;
    clang* | cmake | ffmpeg | file | git | love | mypy | parallel | shellcheck | sox | time) program=$1 ;;
    python3-*)
      program=${1#python3-}
      python3 -c "import ${program/netcdf/netCDF}" </dev/null >/dev/null 2>&1 || echo "Python's $program"
      return
      ;;
    *) return ;;
  esac
  type -P "${program%% *}" >/dev/null || echo "$program"
}

# Without apt, names what is missing. That stops the run only if nothing could be built.
report_missing() {
  local package name names='' outcome=say
  for package in "$@"; do
    name=$(missing_from "$package")
    [ -n "$name" ] || continue
    names+=", $name"
    case $package in g++ | cmake | make | pkg-config) outcome=fail ;; esac
  done
  [ -z "$names" ] || "$outcome" "missing, and there is no apt to install them: ${names#, }"
}

install_packages() {
  if has_apt; then
    try_install "$@" || fail "cannot go on without those packages"
  else
    report_missing "$@"
  fi
}

# The tests that start this program find it missing, and CTest lists them as skipped.
do_without() {
  [ -z "${CI:-}" ] || fail "$1 is missing, and CI skips no test"
  say "$1 is missing: the tests that need it will be skipped"
}

# Takes more packages to install.
prepare_tests() {
  install_packages "${build_packages[@]}" "${test_packages[@]}" "$@"
  has_apt || return 0
  try_install "${browser_packages[@]}" || do_without chromium
  provide_pulseaudio || do_without pulseaudio
  provide_jackd || do_without jackd
  provide_pipewire || do_without pipewire
}
