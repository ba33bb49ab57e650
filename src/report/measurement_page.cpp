// The page of `earshot measure --report`. Its charts are plain SVG, so it needs no script. Each
// point of a chart is a Deviation: a source's expected and measured gain at one step of time.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "math/portable.h"
#include "measuring/wording.h"
#include "report/measurement.h"
#include "report/page.h"
#include "text/escape.h"

namespace earshot::report {
namespace {

using measuring::Deviation;

/// What a chart draws the gain over.
struct Abscissa {
  std::string_view title;
  std::string_view unit;
  double (*value)(const Deviation&);
  bool is_logarithmic = false;
};

constexpr Abscissa kOverDistance{"distance", " m",
                                 [](const Deviation& at) { return at.place.distance; }, true};
constexpr Abscissa kOverAngle{"angle off the source's axis", "&#176;",
                              [](const Deviation& at) { return at.place.aperture / 2; }};
constexpr Abscissa kOverTime{"time", " s",
                             [](const Deviation& at) { return at.step * measuring::kStepSeconds; }};

/// Round values from `low` to `high`: multiples of 1, 2 or 5 times a power of ten.
std::vector<double> even_ticks(double low, double high) {
  double spacing = 1e-9;
  // The factors 2, 2.5 and 2 step through 1, 2, 5, 10 and so on, until 7 spacings cover the range.
  for (int i = 0; spacing * 7 < high - low; ++i) spacing *= i % 3 == 1 ? 2.5 : 2;
  std::vector<double> ticks;
  const double first = std::ceil(low / spacing - 1e-6);
  for (int i = 0; i < 8 && (first + i) * spacing <= high + spacing / 1e6; ++i)
    ticks.push_back((first + i) * spacing + 0.0);  // -0 becomes 0
  return ticks;
}

/// The values from `low` to `high` that are 1, 2 or 5 times a power of ten.
std::vector<double> logarithmic_ticks(double low, double high) {
  std::vector<double> ticks;
  // The factors 2, 2.5 and 2 step through 1, 2, 5, 10 and so on. The 1.001 allows for rounding.
  double tick = 1e-9;
  for (int i = 0; tick <= high * 1.001; tick *= i++ % 3 == 1 ? 2.5 : 2) {
    if (tick * 1.001 >= low) ticks.push_back(tick);
  }
  return ticks;
}

/// One chart of a source's expected and measured gain.
class MeasuredChart {
 public:
  /// There must be at least one deviation.
  MeasuredChart(std::vector<Deviation> deviations, const Abscissa& abscissa)
      : deviations_(std::move(deviations)), abscissa_(abscissa) {
    std::ranges::stable_sort(deviations_, {}, abscissa.value);
    high_ = std::max(abscissa.value(deviations_.back()), 1e-6);
    low_ = std::min(abscissa.value(deviations_.front()), 0.99 * high_);
    is_logarithmic_ = abscissa.is_logarithmic && high_ > 10 * low_;
    if (is_logarithmic_) low_ = std::max(low_, high_ / 1e4);
    for (const Deviation& deviation : deviations_) {
      loudest_ = std::max({loudest_, deviation.expected_db + 1, deviation.measured_db + 1});
      quietest_ = std::min({quietest_, deviation.expected_db - 1, deviation.measured_db - 1});
    }
  }

  [[nodiscard]] std::string html(const Deviation* worst) const {
    std::string marks = grid() + fmt::format(R"(<path class="expected" d="{}"/>)", expected_line());
    marks += fmt::format(R"(<path class="buried" d="{}"/><path class="measured" d="{}"/>)",
                         dots(/*buried=*/true), dots(/*buried=*/false));
    if (worst != nullptr) {
      marks += fmt::format(R"(<circle cx="{:.0f}" cy="{:.0f}" r="8"/>)",
                           x_of(abscissa_.value(*worst)), y_of(worst->measured_db));
    }
    return fmt::format(
        R"(<figure><figcaption class="note">gain over {0}</figcaption>)"
        R"(<svg viewBox="0 0 600 300" role="img" aria-label="gain over {0}">{1}</svg></figure>)"
        "\n",
        abscissa_.title, marks);
  }

 private:
  // The edges of the plot's area, in pixels.
  static constexpr double kLeft = 56;
  static constexpr double kRight = 578;
  static constexpr double kTop = 12;
  static constexpr double kBottom = 274;

  [[nodiscard]] double x_of(double value) const {
    const double share =
        is_logarithmic_ ? portable::log(std::max(value / low_, 1.0)) / portable::log(high_ / low_)
                        : (value - low_) / (high_ - low_);
    return kLeft + share * (kRight - kLeft);
  }
  [[nodiscard]] double y_of(double level) const {
    return kBottom + (level - quietest_) / (loudest_ - quietest_) * (kTop - kBottom);
  }
  [[nodiscard]] std::string point(const Deviation& deviation, double level) const {
    return fmt::format("{:.0f} {:.1f}", x_of(abscissa_.value(deviation)), y_of(level));
  }

  [[nodiscard]] std::string grid() const {
    std::string svg;
    for (const double level : even_ticks(quietest_, loudest_)) {
      svg += fmt::format(
          R"(<path class="grid" d="M{0} {1:.0f}H{2}"/><text x="{3}" y="{1:.0f}" dy="4" text-anchor="end">{4:g} dB</text>)",
          kLeft, y_of(level), kRight, kLeft - 6, level);
    }
    for (const double value : (is_logarithmic_ ? logarithmic_ticks : even_ticks)(low_, high_)) {
      svg += fmt::format(
          R"(<path class="grid" d="M{0:.0f} {1}V{2}"/><text x="{0:.0f}" y="{3}" text-anchor="middle">{4:g}{5}</text>)",
          x_of(value), kTop, kBottom, kBottom + 16, value, abscissa_.unit);
    }
    return svg;
  }

  [[nodiscard]] std::string expected_line() const {
    std::string path;
    std::string last;
    for (const Deviation& deviation : deviations_) {
      std::string next = point(deviation, deviation.expected_db);
      if (next != last) path += (path.empty() ? 'M' : 'L') + next;
      last = std::move(next);
    }
    return path + "h0";
  }

  /// An SVG path of the measured gains that are buried (lost in noise or silence), or of the
  /// others. Each dot is a line of no length, "h0", with round ends.
  [[nodiscard]] std::string dots(bool buried) const {
    std::set<std::string> points;
    for (const Deviation& deviation : deviations_) {
      if (deviation.is_buried == buried) points.insert(point(deviation, deviation.measured_db));
    }
    std::string path;
    for (const std::string& place : points) path += 'M' + place + "h0";
    return path;
  }

  std::vector<Deviation> deviations_;  ///< from left to right
  Abscissa abscissa_;
  bool is_logarithmic_ = false;
  double low_ = 0;
  double high_ = 0;
  double quietest_ = INFINITY;
  double loudest_ = -INFINITY;
};

double range_of(const std::vector<Deviation>& deviations, const Abscissa& abscissa) {
  if (deviations.empty()) return 0;
  const auto [least, most] = std::ranges::minmax(deviations, {}, abscissa.value);
  return abscissa.value(most) - abscissa.value(least);
}

/// Keeps the deviations at which `other` has its median value, so that only `shown` changes the
/// gain. If those miss much of the range of `shown`, as when a source turns while it moves, this
/// returns all the deviations.
std::vector<Deviation> with_other_fixed(std::vector<Deviation> all, const Abscissa& shown,
                                        const Abscissa& other) {
  std::ranges::stable_sort(all, {}, other.value);
  const double usual = other.value(all[all.size() / 2]);
  std::vector<Deviation> fixed = all;
  std::erase_if(fixed, [&](const Deviation& deviation) {
    return std::abs(other.value(deviation) - usual) > 0.001 * usual + 0.01;
  });
  return range_of(fixed, shown) > 0.9 * range_of(all, shown) ? fixed : all;
}

std::string charts_of(const measuring::SourceResult& source) {
  const auto chart = [&](const std::vector<Deviation>& shown, const Abscissa& abscissa) {
    const bool has_worst =
        !source.passes && std::ranges::count(shown, source.worst.step, &Deviation::step) > 0;
    return MeasuredChart(shown, abscissa).html(has_worst ? &source.worst : nullptr);
  };
  const std::vector<Deviation>& all = source.deviations;
  std::string charts;
  if (range_of(all, kOverDistance) > 0.01 * all.front().place.distance)
    charts += chart(with_other_fixed(all, kOverDistance, kOverAngle), kOverDistance);
  if (range_of(all, kOverAngle) > 1)
    charts += chart(with_other_fixed(all, kOverAngle, kOverDistance), kOverAngle);
  return fmt::format(
      R"(<p class="note"><span class="key-expected">The line is the scene's gain</span>, and )"
      R"(<span class="key-measured">the dots are the recording's</span>. A grey dot is an upper bound, )"
      R"(where the source is lost in noise or silence.{}</p><div class="measured-gains">{}{}</div>)",
      source.passes ? "" : " The ring marks the worst error.", charts, chart(all, kOverTime));
}

std::string list_of(const std::vector<std::string>& lines) {
  std::string items;
  for (const std::string& line : lines) items += fmt::format("<li>{}</li>", text::html(line));
  return lines.empty() ? "" : fmt::format(R"(<ul class="findings">{}</ul>)", items);
}

}  // namespace

std::string measurement_page(const measuring::Measurement& measurement, std::string_view title) {
  std::string body =
      fmt::format("<p class=\"note\">{}</p>{}\n", text::html(measuring::summary_of(measurement)),
                  list_of(measuring::notes_of(measurement)));
  for (const measuring::SourceResult* source : results_of(measurement)) {
    std::vector<std::string> lines = measuring::notes_of(*source);
    lines.insert(lines.begin(), measuring::finding_of(*source));
    body +=
        fmt::format(R"(<section><h2><span class="status {0}">{0}</span> {1}</h2>{2}{3}</section>)"
                    "\n",
                    source->passes ? "passed" : "failed", text::html(measuring::title_of(*source)),
                    list_of(lines), source->deviations.empty() ? "" : charts_of(*source));
  }
  return html_page(title, body);
}

}  // namespace earshot::report
