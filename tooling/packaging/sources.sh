# Sourced by make-packages: fetches and unpacks the files that sources.txt pins.

downloads=$work/downloads

# pins NAME: the lines "SHA256 PATH" of a library's files.
pins() { awk -v name="$1" '$1 == name { print $2, $3 }' "$packaging/sources.txt"; }

# version_of NAME: the version that the library's makers gave it.
version_of() { pins "$1" | sed -nE '1s/.*[_y]([0-9]+(\.[0-9]+)+).*\.orig\..*/\1/p'; }

has_checksum() { [ -f "$2" ] && sha256sum --check --status <<<"$1  $2"; }

# fetch SHA256 PATH: apt's own downloader knows the machine's proxies. Any copy with the checksum will do.
fetch() {
  local file=$downloads/${2##*/} archive
  has_checksum "$1" "$file" && return
  [ ! -e "$file" ] || fail "$file does not have the SHA-256 that sources.txt gives; delete it, or change sources.txt"
  mkdir -p "$downloads"
  archive=$(mirror Debian)
  [ -n "$archive" ] || { update_lists && archive=$(mirror Debian); }
  [ -n "$archive" ] && quietly /usr/lib/apt/apt-helper download-file "${archive%/}/pool/main/$2" "$file.part" "SHA256:$1" &&
    mv "$file.part" "$file" && return
  rm -f "$file".part*
  fail "cannot fetch ${2##*/} from apt's Debian mirror. Debian drops a file from its mirrors once no release uses it." \
    "Put a copy in $downloads: it is in the sources archive of an Earshot release, and in Debian's snapshot archive."
}

# unpack_source NAME FOLDER
unpack_source() {
  local checksum path patch
  rm -rf "$2"
  mkdir -p "$2"
  while read -r checksum path; do
    fetch "$checksum" "$path"
    if [[ $path == *.orig.* ]]; then
      tar -xf "$downloads/${path##*/}" -C "$2" --no-same-owner --strip-components=1
    else
      tar -xf "$downloads/${path##*/}" -C "$2" --no-same-owner debian/patches
      grep '^[^#]' "$2/debian/patches/series" | while read -r patch; do
        quietly patch -d "$2" -p1 -i "debian/patches/$patch"
      done
    fi
  done < <(pins "$1")
}
