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

/// The left channel without its runs of zeros, so that a dropout on a busy machine makes no
/// difference. A lone zero is part of the sound.
Signal without_gaps(const Audio& audio) {
  const Signal left = audio.channel(0);
  Signal signal;
  for (std::size_t i = 0; i < left.size(); ++i) {
    const bool is_inside = i > 0 && i + 1 < left.size() && left[i - 1] != 0 && left[i + 1] != 0;
    if (left[i] != 0 || is_inside) signal.push_back(left[i]);
  }
  return signal;
}

TEST_CASE_FIXTURE(Terminal, "play --solo sends what render --solo writes, on a terminal or off") {
  // Sources 30 to 39 lie across the end of the mixer's 32 groups.
  std::string sources;
  for (int i = 0; i < 40; ++i) {
    sources += splice(
        R"($ {"name": "s$", "sound": {"signal": "noise", "seed": $, "amplitude": 0.05}, "position": [$, 0, -1]})",
        i > 0 ? "," : "", i, i, i / 10.0 - 3.5);
  }
  write("s.json", splice(R"({"output": {"duration": 0.3}, "sources": [$]})", sources));
  beside_shell("dash",
               R"(choice='--solo s3* --mute s35'; set -f; earshot render s.json $choice; monitor
      earshot play s.json $choice 2> log; press "earshot play s.json $choice; echo status \$?\n"; shows 'status 0'; end_monitor)");
  CHECK_CONTAINS(read("screen"), "30 off");
  CHECK(read("log").starts_with("played on"));
  const Signal once = without_gaps(decode("s.wav"));
  Signal twice = once;
  twice.insert(twice.end(), once.begin(), once.end());
  REQUIRE(once.size() > 14000);
  CHECK(bool{without_gaps(decode("heard.wav")) == twice});
}

/// Two tones, each at 0.25 in the left channel.
constexpr const char* kTwoTones =
    R"({"output": {"duration": 600}, "buses": {"tones": {}}, "sources": [
    {"name": "$", "bus": "tones", "sound": {"signal": "sine", "frequency": 100.3, "amplitude": 0.25, "duration": 10}, "looping": true, "position": [-1, 0, 0]},
    {"name": "high", "sound": {"signal": "sine", "frequency": 157.1, "amplitude": 0.25, "duration": 10}, "looping": true, "position": [-1, 0, 0]}]})";

TEST_CASE_FIXTURE(Terminal, "soloing and muting by key leave no step in a tone") {
  write("s.json", splice(kTwoTones, "low"));
  beside_shell("dash", R"(hear() { until_grown heard.f32 $((384000 / 2)); }
      monitor; start 'play s.json --solo low'; shows ' S .*dB +1.0 +left 90 +low \[tones\]'; until_true 'has_sound < heard.f32'
      press c; shows ' dB .*high'; press s; shows '>S .*bus.*\[tones\]'; shows 'off .*high'
      press '\033[6~\033[Ac'; shows '> .*low'; shows ' dB .*high'; press m; shows '> M .*off .*low'
      press 'm\033[Bs'; shows '>S .*high'; shows 'off .*low'; hear; press q; until_succeeded; end_monitor)");
  const Signal heard = without_gaps(decode("heard.wav"));
  const auto end = std::ssize(heard);
  CHECK(frequency_of(heard, end - 4800, end) == doctest::Approx(157.1).epsilon(0.01));
  CHECK(max_error(heard, end - 4800, end, 0) == doctest::Approx(0.25).epsilon(0.01));
  // A sine's slope changes by its amplitude times the square of its radians a frame. A fade that a
  // key cuts short adds the fade's steepest slope. Even a fade of 64 frames would add far more.
  Signal slope(heard.size() - 1);
  for (std::size_t i = 0; i < slope.size(); ++i) slope[i] = heard[i + 1] - heard[i];
  const double tones = 0.25 * std::pow(2 * kPi / kRate, 2) * (100.3 * 100.3 + 157.1 * 157.1);
  CHECK(largest_step(slope) < tones + 2 * 0.25 * 1.5 / 1024);
}

TEST_CASE_FIXTURE(Terminal, "a solo outlasts a reload, and waits for a source that has vanished") {
  write("s.json", splice(kTwoTones, "low"));
  write("renamed.json", splice(kTwoTones, R"(\u001b[2J\n)"));
  beside_shell(
      "dash",
      R"(cp s.json first.json; start 'play s.json --watch'; shows high; press '\033[Bs'; shows 'off .*high'
      after_reload() { press ''; mv $1 s.json; until_true "tail -c +$((seen + 1)) screen | sed -n '/reloaded/,\$p' | grep -aE '$2'"; }
      after_reload renamed.json ' dB .*high'; shows 'warning: there is no source .low. to solo'
      after_reload first.json 'off .*high'; shows '>S .*low'; press q; until_succeeded)");
  CHECK_CONTAINS(read("screen"), R"(\x1b[2J\x0a [tones])");
}

TEST_CASE_FIXTURE(Terminal, "the list of a thousand sources fits a terminal that is resized") {
  std::string sources;
  for (int i = 0; i < 1000; ++i) {
    sources += splice(
        R"($ {"name": "a bird that has a very long name $", "sound": "s", "looping": true, "gain": 0})",
        i > 0 ? "," : "", i);
  }
  write("s.json",
        splice(
            R"({"output": {"duration": 600}, "sounds": {"s": {"signal": "sine"}}, "sources": [$]})",
            sources));
  beside_shell("dash",
               R"(stty -F $(cat tty) rows 24 cols 80; start 'play s.json'; shows '1-13 of 1000'
      press '\033[6~\033[6~'; shows '15-27 of 1000'; stty -F $(cat tty) rows 6 cols 21
      press ''; shows '>   a bird \.\.name 26'; press ''; shows 'name 26'; press q; until_succeeded; tail -c +$((seen - 200)) screen > last)");
  CHECK_CONTAINS(read("last"), "\x1b[3A");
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
