#include "support/random_scene.h"

#include <array>

#include "math/random.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

constexpr double kSeconds = 0.25;

/// Draws go through named values or braces, since the order of a call's arguments is not fixed.
class SceneMaker {
 public:
  SceneMaker(std::uint64_t seed, int sources) : seed_(seed), random_(seed), sources_(sources) {}

  std::string scene() {
    const Parts parts{world(), listener(), list(sources_, [this](int i) { return source(i); }),
                      list(4 * sources_, [this](int) { return event(); })};
    return splice(R"({"output": {"duration": $, "resampler": "$", "layout": "$"},
        "world": {$}, "listener": {$}, "sources": [$], "events": [$]})",
                  kSeconds, scene::kResamplers[seed_ % 3].name,
                  scene::kLayouts[seed_ % scene::kLayouts.size()].name, parts[0], parts[1],
                  parts[2], parts[3]);
  }

 private:
  using Parts = std::vector<std::string>;

  static std::string list(int count, const std::function<std::string(int)>& make) {
    std::string result;
    for (int i = 0; i < count; ++i) result += (i > 0 ? ", " : "") + make(i);
    return result;
  }

  std::string pick(const Parts& choices) {
    return choices[random_.below(static_cast<int>(choices.size()))];
  }
  std::string number(double low, double high) {
    return fmt::format("{}", random_.between(low, high));
  }
  std::string flag() { return pick({"true", "false"}); }
  std::string point() {
    return '[' + list(3, [this](int) { return number(-9, 9); }) + ']';
  }

  std::string track(const std::function<std::string()>& value) {
    if (random_.below(3) == 0) return value();
    double time = 0;
    const Parts parts{list(4,
                           [&](int) {
                             time += random_.below(6) == 0 ? 0 : random_.between(0, kSeconds / 2);
                             return splice("[$, $]", time, value());
                           }),
                      pick({"linear", "step", "spline"}), flag()};
    return splice(R"({"keys": [$], "interpolation": "$", "loop": $})", parts[0], parts[1],
                  parts[2]);
  }

  std::string number_track(double low, double high) {
    return track([&] { return number(low, high); });
  }

  std::string position() {
    const Parts orbit{point(), number(0.05, 2)};
    return pick(
        {track([this] { return point(); }), splice(R"({"azimuth": $})", number_track(-400, 400)),
         splice(R"({"orbit": {"center": $, "radius": 3, "period": $}})", orbit[0], orbit[1])});
  }

  std::string world() {
    const Parts parts{flag(), pick({"343.3", "90"}), pick({"1", "1", "0", "2"}),
                      std::string(scene::kModels[random_.below(7)].name)};
    return splice(R"("distance_delay": $, "speed_of_sound": $, "doppler_factor": $,
        "distance_model": "$")",
                  parts[0], parts[1], parts[2], parts[3]);
  }

  std::string listener() {
    const Parts parts{position(), number_track(-200, 200)};
    return splice(R"("position": $, "orientation": {"yaw": $})", parts[0], parts[1]);
  }

  std::string attribute() {
    return pick({R"("gain": )" + number_track(0, 2), R"("pitch": )" + number_track(0.2, 3),
                 R"("direction": )" + point(), R"("velocity": )" + point(),
                 R"("relative": )" + flag(), R"("distance_delay": )" + flag(),
                 R"("offset": )" + number(0, 0.0003),
                 splice(R"("distance_model": "$")", scene::kModels[random_.below(7)].name)});
  }

  std::string source(int index) {
    const Parts parts{pick({"8000", "44100", "48000", "96000"}),
                      pick({"0.0005", "0.03", "0.2"}),
                      flag(),
                      number(0, kSeconds / 2),
                      position(),
                      attribute()};
    return splice(
        R"({"name": "s$", "sound": {"signal": "noise", "seed": $, "rate": $, "duration": $},
        "looping": $, "start": $, "position": $, "cone_inner_angle": 60, $})",
        index, index, parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
  }

  std::string event() {
    const std::string at = number(0, kSeconds);
    if (random_.below(2 * sources_) == 0) {
      return splice(R"({"at": $, $})", at,
                    pick({splice(R"("world": true, "set": {$})", world()),
                          splice(R"("listener": true, "set": {$})", listener())}));
    }
    const int source = random_.below(sources_);
    const std::string what =
        pick({splice(R"("do": "$")", pick({"play", "pause", "stop", "rewind", "reset_delay"})),
              R"("do": "play")", splice(R"("set": {$})", attribute()),
              splice(R"("set": {"looping": $})", flag()),
              splice(R"("set": {"position": $})", position())});
    return splice(R"({"at": $, "source": "s$", $})", at, source, what);
  }

  std::uint64_t seed_;
  Random random_;
  int sources_;
};

}  // namespace

std::string random_scene(std::uint64_t seed, int sources) {
  return SceneMaker(seed, sources).scene();
}

}  // namespace earshot::test
