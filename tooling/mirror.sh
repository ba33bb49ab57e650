# Sourced by the scripts that fetch files from Debian's archive.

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
