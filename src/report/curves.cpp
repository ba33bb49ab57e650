#include "report/curves.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "math/portable.h"
#include "text/escape.h"

namespace earshot::report {
namespace {

// The edges of the plot's area, in pixels.
constexpr double kLeft = 64;
constexpr double kRight = 620;
constexpr double kTop = 44;
constexpr double kBottom = 400;

double distance_at(const Curves& curves, int point, int points) {
  return curves.from + (curves.to - curves.from) * point / (points - 1);
}

/// The curves that get a column or a line. A difference from the first leaves the first out.
std::span<const Curve> shown_of(const Curves& curves) {
  return std::span(curves.curves).subspan(curves.shows_difference ? 1 : 0);
}

double value_of(const Curves& curves, const Curve& curve, double distance) {
  if (curves.shows_difference)
    return fitting::difference_db(curves.curves.front().shape, curve.shape, distance);
  const double gain = curve.shape.attenuation.gain_at(distance);
  return curves.in_decibels ? portable::gain_to_decibels(gain) : gain;
}

std::string heading_of(const Curves& curves, const Curve& curve) {
  if (curves.shows_difference)
    return fmt::format("{}_minus_{}_db", curve.name, curves.curves.front().name);
  return fmt::format("{}{}", curve.name, curves.in_decibels ? "_db" : "");
}

/// The worst difference of each shown curve from the first, or nothing if gains are shown.
std::vector<fitting::Difference> worst_of(const Curves& curves) {
  std::vector<fitting::Difference> worst;
  if (!curves.shows_difference) return worst;
  for (const Curve& curve : shown_of(curves)) {
    worst.push_back(fitting::worst_difference(curves.curves.front().shape, curve.shape,
                                              {curves.from, curves.to}));
  }
  return worst;
}

/// Says in a sentence how a curve differs from the first.
std::string describe_worst(const Curves& curves, const Curve& curve, fitting::Difference worst) {
  const std::string& first = curves.curves.front().name;
  if (std::abs(worst.db) < 0.005) return fmt::format("{} matches {} to 0.01 dB", curve.name, first);
  return fmt::format("{} is at worst {:.2f} dB {} than {}, at distance {:g}", curve.name,
                     std::abs(worst.db), worst.db > 0 ? "louder" : "quieter", first,
                     worst.distance);
}

/// Maps a range of values to pixels.
struct Axis {
  double low;
  double high;
  double low_pixel;
  double high_pixel;

  [[nodiscard]] double pixel(double value) const {
    // SVG does not accept infinity, so such a value is drawn far outside the picture.
    return low_pixel +
           std::clamp((value - low) / (high - low), -9.0, 9.0) * (high_pixel - low_pixel);
  }

  /// Up to a dozen round values for grid lines, in steps of 1, 2 or 5 times a power of ten.
  [[nodiscard]] std::vector<double> ticks() const {
    const double rough = (high - low) / 11;
    // Decibels over 20 are the logarithm to base 10.
    const double power = portable::pow(10, std::floor(portable::gain_to_decibels(rough) / 20));
    double step = power * 10;
    // Take the smallest round step that is at least `rough`.
    for (const double factor : {5, 2, 1}) step = factor * power >= rough ? factor * power : step;
    std::vector<double> values(12);
    // Adding 0 turns -0 into 0.
    for (int i = 0; i < 12; ++i) values[i] = (std::ceil(low / step) + i) * step + 0.0;
    std::erase_if(values, [&](double value) { return value > high + step * 1e-9; });
    return values;
  }
};

std::string grid(const Axis& x_axis, const Axis& y_axis) {
  std::string svg;
  for (const double value : x_axis.ticks()) {
    svg += fmt::format(
        R"(<path d="M{0:.1f} {1}V{2}" stroke="#e3e6ec"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4:g}</text>)"
        "\n",
        x_axis.pixel(value), kTop, kBottom, kBottom + 18, value);
  }
  for (const double value : y_axis.ticks()) {
    svg += fmt::format(
        R"(<path d="M{1} {0:.1f}H{2}" stroke="#e3e6ec"/><text x="{3}" y="{0:.1f}" dy="4" text-anchor="end">{4:g}</text>)"
        "\n",
        y_axis.pixel(value), kLeft, kRight, kLeft - 8, value);
  }
  return svg;
}

/// The SVG attributes of a curve's line. Each distance law has one colour: its clamped model is a
/// solid line, and its unclamped model a wide pale band. The hues of sources are a golden angle
/// apart, which keeps any number of them distinct.
std::string stroke_of(const Curves& curves, const Curve& curve) {
  if (!curves.are_models) {
    constexpr int kGoldenDegrees = 137;
    return fmt::format(R"svg(fill="none" stroke="hsl({},75%,40%)" stroke-width="2")svg",
                       (205 + kGoldenDegrees * (&curve - curves.curves.data())) % 360);
  }
  const acoustics::DistanceModel model = curve.shape.attenuation.model;
  constexpr std::array<std::string_view, 4> kColors{"#5b6575", "#0072b2", "#009e73", "#d55e00"};
  return fmt::format(
      R"(fill="none" stroke="{}" {}{})", kColors[static_cast<int>(model.law)],
      model.clamped ? R"(stroke-width="2")" : R"(stroke-width="6" stroke-opacity="0.3")",
      model.law == acoustics::DistanceLaw::exponent ? R"( stroke-dasharray="7 5")" : "");
}

/// Gains have a fixed axis. Differences have one around 0 that holds the worst of them.
Axis y_axis_of(const Curves& curves, std::span<const fitting::Difference> worst) {
  if (!curves.shows_difference)
    return {curves.in_decibels ? -60 : -0.02, curves.in_decibels ? 12 : 1.5, kBottom, kTop};
  double reach = 0.1;
  for (const fitting::Difference& each : worst) reach = std::max(reach, 1.2 * std::abs(each.db));
  return {-reach, reach, kBottom, kTop};
}

/// A ring at the worst difference, and its size and distance under the curve's entry in the legend.
/// `legend_y` is that entry's y, in pixels.
std::string worst_mark(const Axis& x_axis, const Axis& y_axis, fitting::Difference worst,
                       std::string_view stroke, double legend_y) {
  return fmt::format(
      R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" {}/><text x="{}" y="{}" font-size="11">{:+.2f} dB at {:g}</text>)"
      "\n",
      x_axis.pixel(worst.distance), y_axis.pixel(worst.db), stroke, kRight + 50, legend_y + 16,
      worst.db, worst.distance);
}

}  // namespace

std::string curves_table(const Curves& curves) {
  const auto width_of = [&](const Curve& curve) {
    return std::max<std::size_t>(heading_of(curves, curve).size(), 9) + 2;
  };
  std::string table = fmt::format("{:>10}", "distance");
  for (const Curve& curve : shown_of(curves))
    table += fmt::format("{:>{}}", text::inert(text::printable(heading_of(curves, curve))),
                         width_of(curve));
  for (int point = 0; point < curves.points; ++point) {
    const double distance = distance_at(curves, point, curves.points);
    table += fmt::format("\n{:>10.6g}", distance);
    for (const Curve& curve : shown_of(curves)) {
      table += fmt::format("{:>{}.{}f}", value_of(curves, curve, distance), width_of(curve),
                           curves.in_decibels || curves.shows_difference ? 2 : 4);
    }
  }
  const std::vector<fitting::Difference> worst = worst_of(curves);
  if (!worst.empty()) table += '\n';
  for (std::size_t i = 0; i < worst.size(); ++i)
    table +=
        '\n' + text::inert(text::printable(describe_worst(curves, shown_of(curves)[i], worst[i])));
  return table + '\n';
}

std::string curves_csv(const Curves& curves) {
  std::string csv = "distance";
  for (const Curve& curve : shown_of(curves))
    csv += ',' + text::csv_cell(heading_of(curves, curve));
  // The worst differences are the same in every row, which keeps the file one table of numbers.
  const std::vector<fitting::Difference> worst = worst_of(curves);
  std::string worst_cells;
  for (std::size_t i = 0; i < worst.size(); ++i) {
    for (const char* suffix : {"_worst_db", "_worst_at"})
      csv += ',' + text::csv_cell(shown_of(curves)[i].name + suffix);
    worst_cells += fmt::format(",{:.10g},{:.10g}", worst[i].db, worst[i].distance);
  }
  for (int point = 0; point < curves.points; ++point) {
    const double distance = distance_at(curves, point, curves.points);
    csv += fmt::format("\n{:.10g}", distance);
    for (const Curve& curve : shown_of(curves))
      csv += fmt::format(",{:.10g}", value_of(curves, curve, distance));
    csv += worst_cells;
  }
  return csv + '\n';
}

std::string curves_svg(const Curves& curves) {
  constexpr int kPoints = 600;
  const Axis x_axis{curves.from, curves.to, kLeft, kRight};
  const std::vector<fitting::Difference> worst = worst_of(curves);
  const Axis y_axis = y_axis_of(curves, worst);
  const std::string subject =
      curves.shows_difference ? "Difference from " + curves.curves.front().name : "Distance gain";
  std::string_view quantity = curves.in_decibels ? "Gain (dB)" : "Gain";
  if (curves.shows_difference) quantity = "Difference (dB)";
  std::string svg = fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 450" width="800" height="450" font-family="sans-serif" font-size="13" fill="#1d2430">
<rect width="800" height="450" fill="#fff"/>
<clipPath id="plot"><path d="M{0} {1}H{2}V{3}H{0}z"/></clipPath>
<text x="{0}" y="26" font-size="15" font-weight="bold">{4}</text>
<text x="{5}" y="440" text-anchor="middle">Distance</text>
<text transform="translate(18 {6}) rotate(-90)" text-anchor="middle">{7}</text>
{8})svg",
      kLeft, kTop, kRight, kBottom, text::markup(subject + ": " + curves.title),
      (kLeft + kRight) / 2, (kTop + kBottom) / 2, quantity, grid(x_axis, y_axis));
  double legend_y = kTop + 12;
  for (const Curve& curve : shown_of(curves)) {
    std::string points;
    for (int point = 0; point < kPoints; ++point) {
      // Starts just above 0. At 0 some formulas are undefined and give a gain of 1, which would
      // draw a spike.
      const double distance = std::max(distance_at(curves, point, kPoints), curves.to * 1e-9);
      points += fmt::format("{:.1f},{:.1f} ", x_axis.pixel(distance),
                            y_axis.pixel(value_of(curves, curve, distance)));
    }
    svg += fmt::format(R"svg(<polyline points="{0}" {1} clip-path="url(#plot)"/>
<path d="M{2} {3}h31" {1}/><text x="{4}" y="{3}" dy="4">{5}</text>
)svg",
                       points, stroke_of(curves, curve), kRight + 12, legend_y, kRight + 50,
                       text::markup(curve.name));
    if (curves.shows_difference) {
      svg += worst_mark(x_axis, y_axis, worst[&curve - shown_of(curves).data()],
                        stroke_of(curves, curve), legend_y);
    }
    legend_y += curves.shows_difference ? 26 : 24;
  }
  return svg + "</svg>\n";
}

}  // namespace earshot::report
