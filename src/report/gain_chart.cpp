#include "report/gain_chart.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "math/portable.h"
#include "text/escape.h"

namespace earshot::report {
namespace {

using Gains = std::vector<golden::SourceDiff::Gain>;

/// A gain in decibels, limited to a range that can be drawn.
double level_of(double gain) {
  return std::clamp(portable::gain_to_decibels(std::max(gain, 0.0)), -90.0, 600.0);
}

/// Maps times and gains to pixels, with axes that fit both the expected and the actual gains.
class GainPlot {
 public:
  explicit GainPlot(const golden::SourceDiff& source) {
    for (const Gains* gains : {&source.expected, &source.actual}) {
      for (std::size_t i = 0; i < gains->size(); ++i) {
        const auto [time, gain] = (*gains)[i];
        times_ = {std::min(times_[0], time), std::max(times_[1], time)};
        levels_ = {std::min(levels_[0], std::floor(level_of(gain) - 0.2)),
                   std::max(levels_[1], std::ceil(level_of(gain) + 0.2))};
        if (i > 0) interval_ = std::min(interval_, time - (*gains)[i - 1].time);
      }
    }
    times_[1] = std::max(times_[1], times_[0] + 0.01);
  }

  /// The data of an SVG path through the gains. The line has a gap where the source does not sound.
  [[nodiscard]] std::string line(const Gains& gains) const {
    std::string path;
    std::string last;
    for (std::size_t i = 0; i < gains.size(); ++i) {
      std::string point =
          fmt::format("{:.0f} {:.0f}", x_of(gains[i].time), y_of(level_of(gains[i].gain)));
      // After a gap a new line begins. "h0" makes it show as a dot even if it has only one point.
      if (i == 0 || gains[i].time - gains[i - 1].time > 2.5 * interval_) {
        path += 'M' + point + "h0";
      } else if (point != last) {
        path += 'L' + point;
      }
      last = std::move(point);
    }
    return path;
  }

  [[nodiscard]] std::string axes() const {
    std::string svg;
    for (const double share : {0.0, 0.5, 1.0}) {
      const double level = std::lerp(levels_[0], levels_[1], share);
      const double time = std::lerp(times_[0], times_[1], share);
      // Adding 0 to the level turns -0 into 0.
      svg += fmt::format(
          R"(<path class="grid" d="M{0} {1:.0f}H{2}"/><text x="{3}" y="{1:.0f}" dy="4" text-anchor="end">{4:g} dB</text>)"
          R"(<text x="{5:.0f}" y="{6}" text-anchor="middle">{7:.4g} s</text>)",
          kLeft, y_of(level), kRight, kLeft - 6, level + 0.0, x_of(time), kBottom + 16, time);
    }
    return svg;
  }

 private:
  // The edges of the plot's area, in pixels.
  static constexpr double kLeft = 60;
  static constexpr double kRight = 875;
  static constexpr double kTop = 10;
  static constexpr double kBottom = 108;

  [[nodiscard]] double x_of(double time) const {
    return std::lerp(kLeft, kRight, (time - times_[0]) / (times_[1] - times_[0]));
  }
  [[nodiscard]] double y_of(double level) const {
    return std::lerp(kBottom, kTop, (level - levels_[0]) / (levels_[1] - levels_[0]));
  }

  // The lowest and highest values of the axes, in seconds and in decibels.
  std::array<double, 2> times_{INFINITY, -INFINITY};
  std::array<double, 2> levels_{INFINITY, -INFINITY};
  double interval_ = INFINITY;  ///< seconds between the rows of the trace
};

}  // namespace

std::string gain_chart(const golden::SourceDiff& source, const SideNames& sides,
                       std::string_view quantity) {
  const GainPlot plot(source);
  return fmt::format(
      R"(<div class="take gains"><div><b>{0}</b><p class="note">its {1}: <span class="key-expected">{2}</span>, and )"
      R"(<span class="key-actual">{3} (dashed)</span></p></div>)"
      R"(<svg viewBox="0 0 900 130" role="img" aria-label="{1} over time">{4}<path class="expected" d="{5}"/><path class="actual" d="{6}"/></svg></div>)"
      "\n",
      text::html(source.name), quantity, sides.expected, sides.actual, plot.axes(),
      plot.line(source.expected), plot.line(source.actual));
}

}  // namespace earshot::report
