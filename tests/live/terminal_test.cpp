#include "playing.h"

namespace earshot::test {
namespace {

struct Terminal : SoundServer {
  /// Runs `script` beside an interactive shell on a pseudo-terminal. `press` types, and `shows`
  /// waits for a pattern in what has been printed since. `until_modes` waits for a word of stty's.
  void beside_shell(const std::string& shell, const std::string& script) const {
    must(with_pulse("shell='" + shell + R"sh('; rm -f keys screen tty pid; mkfifo keys; exec 3<>keys
        TERM=dumb script -qfec "exec $shell -i" screen <&3 >/dev/null & terminal=$!
        trap 'kill -9 $(cat pid) $terminal 2>/dev/null || true; kill $server; wait' EXIT
        press() { seen=$(stat -c %s screen); printf "$1" >&3; }
        shows() { until_true "tail -c +$((seen + 1)) screen | grep -aE '$1'"; }
        start() { press "sh -c 'echo \$\$ > pid; exec earshot $1' $2\n"; until_true '[ -s pid ]'; }
        until_modes() { until_true "stty -a -F $(cat tty) | grep -E '(^| )$1 '"; }
        until_stopped() { until_true "grep 'State:.T' /proc/$(cat pid)/status"; }
        until_succeeded() { until_true "! kill -0 $(cat pid)"; rm pid; press 'echo status $?\n'; shows 'status 0'; }
        until_true '[ -e screen ]'; press 'tty > tty\n'; until_true '[ -s tty ]'
        )sh" + script));
  }
};

TEST_CASE_FIXTURE(Terminal,
                  "a terminal shows the time and meters, and keys typed together all count") {
  write("s.json", tone(500, 600));
  beside_shell("dash", R"(start 'play s.json'; shows 'playing.*\|###########'
      press ' '; shows paused; press r; shows 'paused  0.0 / 600'
      press '\033[C\033[C\033OC\033[1;5C\033[D'; shows 'paused  15.0 /'
      press 'r\033[D\033[C\033[C'; shows 'paused  10.0 /'
      press 'CDD\033[A\033[15~\033['; shows paused; press C; shows 'paused  15.0 /'
      press '   '; shows playing; press '\033q'; shows 'played on Null Output'; until_succeeded; until_modes icanon)");
}

TEST_CASE_FIXTURE(Terminal,
                  "after Ctrl-Z the terminal has its modes back, and play goes on in fg and bg") {
  write("s.json", tone(500, 600));
  // dash leaves the terminal's modes to its jobs, where bash sets its own.
  beside_shell("dash", R"(start 'play s.json'; shows playing; until_modes -icanon
      press '\032'; until_stopped; until_modes icanon; until_modes echo
      sleep 4.5  # longer than a device may stand still
      press 'fg\n'; shows playing; until_modes -icanon; until_modes -echo
      press '\032'; until_stopped; until_true 'pactl list short sink-inputs | grep .'; monitor
      press 'bg\n'; until_true 'has_sound < heard.f32'; until_grown heard.f32 192000; until_modes icanon
      press 'echo $((6 * 7))\n'; shows 42; until_grown heard.f32 96000; tail -c +$seen screen > background; kill $monitor
      press 'fg\n'; until_modes -icanon; press ' '; shows paused; press q; until_succeeded; until_modes icanon)");
  CHECK(read("background").find("playing") == std::string::npos);
}

TEST_CASE_FIXTURE(Terminal,
                  "play takes keys once it comes to the foreground, and after a SIGSTOP") {
  write("s.json", tone(500, 600));
  beside_shell(
      "bash --norc",
      R"(start 'play s.json' '&'; until_playing; press 'fg\n'; shows playing; press ' '; shows paused
      kill -STOP $(cat pid); shows Stopped; press 'fg\n'; shows paused; press ' '; shows playing
      press '\032'; shows Stopped; press 'fg\n'; shows playing; press q; until_succeeded)");
  CHECK_CONTAINS(read("screen"), "played on Null Output");
}

TEST_CASE_FIXTURE(Terminal, "record goes on after Ctrl-Z, in bg and fg") {
  beside_shell("dash", R"(start 'record out.wav'; shows recording; press '\032'; until_stopped
      sleep 4.5  # longer than a device may stand still
      press 'bg\n'; until_grown out.wav $((5 * 384000)); press 'fg\n'; shows recording; press '\003'; until_succeeded)");
  const double seconds = static_cast<double>(decode("out.wav").frames()) / kRate;
  CHECK_CONTAINS(read("screen"), fmt::format("out.wav: {:.3f} s", seconds));
}

}  // namespace
}  // namespace earshot::test
