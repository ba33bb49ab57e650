#pragma once

#include <algorithm>

#include "support/sandbox.h"

namespace earshot::test {

/// A sandbox whose scripts can reach no sound server but one that they start.
struct SoundServer : Sandbox {
  /// Makes `script` run with no server and no ALSA card. `until_true COMMAND` waits for a command.
  static std::string isolated(const std::string& script) {
    return R"(export HOME=$PWD/.. XDG_RUNTIME_DIR=$PWD/.. ALSA_CONFIG_PATH=/dev/null JACK_NO_START_SERVER=1
        export PULSE_SERVER=unix:$PWD/../pulse/native JACK_DEFAULT_SERVER=earshot$$ DBUS_SESSION_BUS_ADDRESS=disabled:
        unset DISPLAY; trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
        until_true() { for _ in $(seq 600); do eval "$1" >/dev/null 2>&1 && return; sleep 0.05; done; return 1; }
        )" +
           script;
  }

  /// The same with a PulseAudio server, whose process is $server.
  static std::string with_pulse(const std::string& script) {
    return isolated(
        R"(pulseaudio -n --daemonize=no --exit-idle-time=-1 -L module-native-protocol-unix \
          -L "module-null-sink sink_name=test format=float32le rate=48000 channels=2 norewinds=1" 2>/dev/null &
        server=$!; until_true 'pactl list short sinks | grep test'
        until_recording() { until_true 'pactl list short source-outputs | grep .'; sleep 0.3; }
        until_playing() { until_true 'pactl list short sink-inputs | grep .'; }
        monitor() { parec -d test.monitor --format=float32le --rate=48000 --latency-msec=50 > heard.f32 & monitor=$!; until_recording; }
        end_monitor() { sleep 0.5; kill $monitor; wait $monitor || true; ffmpeg -v error -y -f f32le -ar 48000 -ac 2 -i heard.f32 -c:a pcm_f32le heard.wav; }
        )" +
        script);
  }
};

/// Whether `part` lies in `whole`, bit for bit.
inline bool holds(const Signal& whole, const Signal& part) {
  return !part.empty() &&
         std::search(whole.begin(), whole.end(), part.begin(), part.end()) != whole.end();
}

}  // namespace earshot::test
