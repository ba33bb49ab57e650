# Bash completion for earshot. The words come from its own help, so they cannot fall behind.
_earshot() {
  local current=$2 previous=$3 words
  if [ "$COMP_CWORD" = 1 ]; then
    words=$("$1" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p')
  elif [[ $current == -* ]]; then
    words=$("$1" "${COMP_WORDS[1]}" --help | grep -oE '^  (-.,)?--[a-z-]+' | grep -oE -- '--.*')
  elif [[ $previous =~ ^--[a-z-]+$ ]]; then
    words=$("$1" "${COMP_WORDS[1]}" --help | sed -n "s/^  $previous NAME .*: \([^;(]*\).*/\1/p" | tr -d ,)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _earshot earshot
