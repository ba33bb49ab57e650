#pragma once

#include <algorithm>
#include <cstring>

#include "support/sandbox.h"

namespace earshot::test {

/// A sandbox whose scripts can reach no sound server but one that they start.
struct SoundServer : Sandbox {
  /// Makes `script` run with no server and no ALSA card. `until_true COMMAND` waits for a command,
  /// and `until_grown FILE BYTES` for a file to gain that much. `interrupt PID` sends Ctrl-C
  /// and waits; on a busy machine a program may run out of time to tidy up, and die of it.
  static std::string isolated(const std::string& script) {
    return R"sh(export HOME=$PWD/.. XDG_RUNTIME_DIR=$PWD/.. ALSA_CONFIG_PATH=/dev/null JACK_NO_START_SERVER=1
        export PULSE_SERVER=unix:$PWD/../pulse/native JACK_DEFAULT_SERVER=earshot$$ DBUS_SESSION_BUS_ADDRESS=disabled:
        unset DISPLAY; trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
        until_true() { local end=$((SECONDS + 60)); while ((SECONDS < end)); do eval "$1" >/dev/null 2>&1 && return; sleep 0.05; done; echo "never true: $1" >&2; return 1; }
        interrupt() { kill -INT $1; wait $1 || [ $? = 130 ]; }
        until_grown() { until_true "[ \$(stat -c %s $1) -ge $(($(stat -c %s $1) + $2)) ]"; }
        )sh" +
           script;
  }

  /// The same with a PulseAudio server, whose process is $server and whose first sink is `test`.
  /// `add_sink NAME MAP` adds another. From `monitor [SINK]` to `end_monitor`, which waits for the
  /// sound to be over, what a sink plays goes to heard.f32 and then heard.wav, in the sink's order.
  static std::string with_pulse(const std::string& script) {
    return isolated(
        R"sh(pulseaudio -n --daemonize=no --exit-idle-time=-1 -L module-native-protocol-unix \
          -L "module-null-sink sink_name=test format=float32le rate=48000 channels=2 norewinds=1" 2>/dev/null &
        server=$!; until_true 'pactl list short sinks | grep test'
        add_sink() { pactl load-module module-null-sink sink_name=$1 channel_map=$2 format=float32le rate=48000 norewinds=1 "${@:3}" >/dev/null; }
        until_recording() { until_true 'LC_ALL=C pactl list source-outputs | grep "Corked: no"'; }
        until_playing() { until_true 'pactl list short sink-inputs | grep .'; }
        monitor() {
          heard_map=$(LC_ALL=C pactl list sinks | sed -n "/Name: ${1:-test}\$/,/Channel Map/s/.*Channel Map: //p")
          heard_channels=$(tr , '\n' <<<$heard_map | wc -l); : > heard.f32
          parec -d ${1:-test}.monitor --format=float32le --rate=48000 --channels=$heard_channels --channel-map=$heard_map --latency-msec=50 >> heard.f32 &
          monitor=$!; until_true '[ -s heard.f32 ]'
        }
        has_sound() { [ $(tr -d '\0' | wc -c) -gt 0 ]; }
        end_monitor() {
          local bytes=$((48000 * heard_channels)); until_grown heard.f32 $bytes
          until_true "has_sound < heard.f32 && ! tail -c $bytes heard.f32 | has_sound" || true
          kill $monitor; wait $monitor || true; ffmpeg -v error -y -f f32le -ar 48000 -ac $heard_channels -i heard.f32 -c:a pcm_f32le heard.wav
        }
        )sh" +
        script);
  }

  /// The same as `isolated` with a JACK server, whose process is $server. A server that ends with
  /// clients may die of SIGPIPE, and then keeps one of the machine's eight places for servers until
  /// another of its name has run. So one does at the end.
  static std::string with_jack(const std::string& driver_options, const std::string& script) {
    return isolated("driver_options='" + driver_options + R"sh('
        start_jack() {
          jackd -n $JACK_DEFAULT_SERVER --no-realtime --sync -t 10000 -d dummy $driver_options >/dev/null 2>&1 &
          server=$!; until_true 'jack_lsp | grep playback'
        }
        trap 'kill $(jobs -p) 2>/dev/null || true; wait; start_jack; kill $server; wait; rm -f /dev/shm/jack_sem.*_${JACK_DEFAULT_SERVER}_*' EXIT
        start_jack
        )sh" + script);
  }

  /// The same as `isolated` with the ALSA devices of the file alsa.conf.
  static std::string with_alsa(const std::string& script) {
    return isolated("export ALSA_CONFIG_PATH=$PWD/alsa.conf\n" + script);
  }

  /// A file of bare floats at kRate.
  [[nodiscard]] Audio raw_audio(const std::string& name, int channels) const {
    const std::string bytes = read(name);
    Audio audio{kRate, channels, Signal(bytes.size() / (sizeof(float) * channels) * channels)};
    std::memcpy(audio.interleaved.data(), bytes.data(), audio.interleaved.size() * sizeof(float));
    return audio;
  }
};

/// Whether `part` lies in `whole`, bit for bit.
inline bool holds(const Signal& whole, const Signal& part) {
  return !part.empty() &&
         std::search(whole.begin(), whole.end(), part.begin(), part.end()) != whole.end();
}

}  // namespace earshot::test
