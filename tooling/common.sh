# Sourced by ./run. Standard output may be carrying audio, and standard input a scene: the tools
# get neither, and all messages go to standard error.

say() { echo "run: $*" >&2; }

fail() {
  say "$@"
  exit 3
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local log status=0
  log=$(mktemp)
  "$@" </dev/null >"$log" 2>&1 || { status=$? && cat "$log" >&2; }
  rm -f "$log"
  return "$status"
}
