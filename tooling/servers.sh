# Sourced by ./run: gives the tests their sound servers. None is ever installed, because PulseAudio
# conflicts with PipeWire, JACK 2 with JACK 1, and a new server can take over a desktop's sound.
# One that is missing is unpacked in build/servers/NAME, with launchers in build/servers/bin.

servers=$build/servers

# download FOLDER PACKAGE...: fetches the packages, and those of their dependencies that are missing.
download() (
  plan=$(simulate --ignore-hold "${@:2}") || { echo "$plan" && exit 1; }
  mapfile -t packages < <({ printf '%s\n' "${@:2}" && awk '$1 == "Inst" { print $2 }' <<<"$plan"; } | sort -u)
  cd "$1" && apt-get download "${packages[@]}"
)

# unpack NAME PACKAGE...
unpack() {
  local tree=$servers/$1 archive
  say "unpacking ${*:2} in $tree, for the tests alone"
  mkdir -p "$tree/archives" "$servers/bin" || return
  if ! download "$tree/archives" "${@:2}" </dev/null >/dev/null 2>&1; then
    update_lists
    quietly download "$tree/archives" "${@:2}" || return
  fi
  for archive in "$tree"/archives/*.deb; do quietly dpkg-deb -x "$archive" "$tree" || return; done
  rm -r "$tree/archives"
}

# folders NAME PATTERN: the folders of a server that hold such a file, as a launcher's search path.
folders() { find "$servers/$1" -name "$2" -printf '$tree/%P\n' | sed 's|/[^/]*$||' | sort -u | paste -sd:; }

# launcher NAME PROGRAM VARIABLES OPTIONS: the last two are shell text, and may use $tree.
launcher() {
  cat >"$servers/bin/$2" <<END && chmod +x "$servers/bin/$2"
#!/bin/sh
tree=\$(dirname "\$(readlink -f "\$0")")/../$1
LD_LIBRARY_PATH="$(folders "$1" 'lib*.so*')" $3 exec "\$tree/usr/bin/$2" $4 "\$@"
END
}

# An unpacked server stops working when an upgrade takes away a library that it uses.
starts() { "$servers/bin/$1" --version </dev/null >/dev/null 2>&1; }

forget_pulseaudio() { rm -rf "$servers"/{,bin/}pulseaudio; }

provide_pulseaudio() {
  if is_installed pulseaudio; then
    forget_pulseaudio
  elif ! starts pulseaudio; then
    forget_pulseaudio
    unpack pulseaudio pulseaudio &&
      launcher pulseaudio pulseaudio '' "--dl-search-path=\"$(folders pulseaudio module-null-sink.so)\"" &&
      quietly "$servers/bin/pulseaudio" --version && return
    forget_pulseaudio
    return 1
  fi
}

forget_jackd() { rm -rf "$servers"/{,bin/}jackd "$servers"/bin/jack_* "${servers:?}/lib"; }

# A client reaches JACK 2 only through JACK 2's library, while the system's may be that of JACK 1
# or PipeWire. The live tests have build/servers/lib first in their search path.
link_jack_client() { mkdir -p "$servers/lib" && ln -sfr "$1" "$servers/lib/libjack.so.0"; }

unpack_jackd() {
  local packages=(jackd2 libjack-jackd2-0) program
  # From Debian 13, jack_lsp and the other tools have a package of their own.
  apt-cache show jack-example-tools >/dev/null 2>&1 && packages+=(jack-example-tools)
  unpack jackd "${packages[@]}" && link_jack_client "$(find "$servers/jackd" -name libjack.so.0)" || return
  for program in "$servers"/jackd/usr/bin/jack_*; do launcher jackd "${program##*/}" '' '' || return; done
  launcher jackd jackd "JACK_DRIVER_DIR=\"$(folders jackd jack_dummy.so)\"" '' &&
    quietly "$servers/bin/jackd" --version
}

provide_jackd() {
  if is_installed jackd2 && command -v jack_lsp >/dev/null; then
    forget_jackd
    link_jack_client "$(dpkg-query -L "libjack-jackd2-0:$(dpkg --print-architecture)" | grep '/libjack\.so\.0$')"
  elif ! starts jackd; then
    forget_jackd
    unpack_jackd && return
    forget_jackd
    return 1
  fi
}

forget_pipewire() { rm -rf "$servers"/{,bin/}pipewire "$servers"/bin/{pipewire-pulse,wireplumber}; }

# PipeWire is three programs: the server, its PulseAudio protocol, and WirePlumber, which routes
# streams. Their libraries are named too, so that all modules are of one version and in one tree.
# shellcheck disable=SC2016  # the launchers expand $tree
unpack_pipewire() {
  local packages=(pipewire-bin pipewire-pulse wireplumber libspa-0.2-modules) variables
  local settings=$servers/pipewire/usr/share/wireplumber profile='--profile policy'
  mapfile -t -O ${#packages[@]} packages < <(apt-cache depends --important pipewire-bin wireplumber |
    sed -nE 's/.*Depends: (lib(pipewire|wireplumber).*)/\1/p' | sort -u)
  unpack pipewire "${packages[@]}" || return
  variables="SPA_PLUGIN_DIR=\"$(folders pipewire audioconvert)\""
  variables+=" PIPEWIRE_MODULE_DIR=\"$(folders pipewire libpipewire-module-adapter.so)\""
  variables+=" WIREPLUMBER_MODULE_DIR=\"$(folders pipewire libwireplumber-module-lua-scripting.so)\""
  variables+=' PIPEWIRE_CONFIG_DIR="$tree/usr/share/pipewire" WIREPLUMBER_DATA_DIR="$tree/usr/share/wireplumber"'
  variables+=' WIREPLUMBER_CONFIG_DIR="$tree/usr/share/wireplumber"'
  # WirePlumber must leave the machine's sound cards, cameras and Bluetooth alone, and do without
  # D-Bus. From version 0.5 it has a profile for that.
  if [ -d "$settings/main.lua.d" ]; then
    sed -i '/^[a-z0-9]*_monitor.enable/d; /"enable-flatpak-portal"] = true/d' "$settings"/main.lua.d/*.lua &&
      sed -i '/name = bluetooth.lua/d' "$settings/wireplumber.conf" || return
    profile=''
  fi
  launcher pipewire pipewire "$variables" '' && launcher pipewire pipewire-pulse "$variables" '' &&
    launcher pipewire wireplumber "$variables" "$profile" &&
    quietly "$servers/bin/pipewire" --version
}

# Even an installed PipeWire is not used, as its settings would reach the machine's hardware.
provide_pipewire() {
  if ! starts pipewire; then
    forget_pipewire
    unpack_pipewire && return
    forget_pipewire
    return 1
  fi
}
