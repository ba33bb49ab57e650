#include "cli/live_console.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "live/backend_choice.h"
#include "math/portable.h"

namespace earshot::cli {

void declare_sound_system(Arguments& arguments, bool& verbose) {
  const auto choose = [](const std::string& given) {
    const std::vector<std::string> names = live::backend_names();
    if (!names.empty() && std::ranges::count(names, given) == 0)
      text::fail_unknown_value(given, std::vector<std::string_view>(names.begin(), names.end()));
    live::choose_backend(given);
  };
  const std::vector<std::string> names = live::backend_names();
  arguments.option(
      "--backend", "NAME",
      "The way to the sound system: " + Arguments::joined({names.begin(), names.end()}), choose);
  arguments.flag("--verbose", verbose, "Show what the sound systems print");
}

bool Meters::is_due() const {
  return visible_ && stopwatch_.seconds() >= next_draw_ &&
         !platform::is_in_background(platform::StandardStream::error);
}

void Meters::measure(std::span<const float> interleaved, int channels) {
  if (!visible_) return;
  peaks_.resize(channels);
  for (std::size_t i = 0; i < interleaved.size(); ++i)
    peaks_[i % channels] = std::max(peaks_[i % channels], std::abs(interleaved[i]));
}

void Meters::draw(const std::string& before, const std::string& after,
                  std::span<const std::string> below) {
  constexpr double kRangeDb = 60;  // an empty bar is this far below full scale
  const int width = std::max<int>(1, 24 / std::max<int>(2, static_cast<int>(peaks_.size())));
  std::string bars = "|";
  for (float& peak : peaks_) {
    const double share = std::clamp(1 + portable::gain_to_decibels(peak) / kRangeDb, 0.0, 1.0);
    bars += fmt::format(
        "{:<{}}|",
        std::string(static_cast<std::size_t>(std::ceil(share * width)), peak > 1 ? '!' : '#'),
        width);
    peak = 0;
  }
  print_status(fmt::format("{} {} {}", before, bars, after), below);
  next_draw_ = stopwatch_.seconds() + 0.1;
}

}  // namespace earshot::cli
