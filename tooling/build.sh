# Sourced by ./run: configures and compiles in build/, whatever state an earlier run left it in.

jobs=$(getconf _NPROCESSORS_ONLN)
unfinished=$build/configure-unfinished

cached() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt" 2>/dev/null; }

# Whether build/ was configured to the end, for this checkout, and with each NAME=VALUE.
is_configured() {
  local option
  [ ! -e "$unfinished" ] && [ -f "$build/compile_commands.json" ] &&
    [ "$(cached CMAKE_HOME_DIRECTORY)" -ef "$root" ] || return
  for option in CMAKE_BUILD_TYPE=Release "$@"; do
    [ "$(cached "${option%%=*}")" = "${option#*=}" ] || return
  done
}

run_cmake() {
  # Ubuntu 22.04 has Highway 0.16, so apt cannot supply a newer one.
  if has_apt && pkg-config --exists 'libhwy < 1.0'; then
    say "this system's Highway is too old: CMake downloads a newer one into build/"
    set -- "$@" EARSHOT_FETCH_HIGHWAY=ON
  fi
  touch "$unfinished" &&
    quietly cmake -S "$root" -B "$build" -DCMAKE_BUILD_TYPE=Release "${@/#/-D}" &&
    rm "$unfinished"
}

# A failed configure leaves its options and its findings in the cache, where they would fail the next.
configure_afresh() {
  [ ! -e "$build/CMakeCache.txt" ] || say "the configuration in build/ does not work: making a new one"
  rm -rf "$build"/{CMakeCache.txt,CMakeFiles}
  run_cmake "$@" || fail "CMake failed; once its complaint is met, run this again"
}

# Takes options as NAME=VALUE. Those that are already in the cache stay, if they work.
configure() {
  is_configured "$@" && return
  [ ! -e "$unfinished" ] && [ -f "$build/CMakeCache.txt" ] && run_cmake "$@" 2>/dev/null && return
  configure_afresh "$@"
}

compile() { cmake --build "$build" --parallel "$jobs" --target "$1" </dev/null >"$build/compile.log" 2>&1; }

# build TARGET OPTION...
build() {
  configure "${@:2}"
  [ -x "$build/earshot" ] || say "building, which takes a few minutes the first time"
  compile "$1" && return
  # Building configures again when a CMake file has changed, and that may be what failed.
  if ! run_cmake "${@:2}" 2>/dev/null; then
    configure_afresh "${@:2}"
    compile "$1" && return
  fi
  cat "$build/compile.log" >&2
  fail "the build failed"
}
