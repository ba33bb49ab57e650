#pragma once

#include <string>
#include <vector>

#include "fitting/curve.h"

namespace earshot::report {

/// One line of a plot, or one column of a table.
struct Curve {
  std::string name;
  /// An attenuation over distance, with a source's gain and limits. The gain and the limits count
  /// only when differences are shown.
  fitting::Curve shape;
};

/// What `earshot curve` shows: gain over distance, for several distance models or for several
/// sources of a scene.
struct Curves {
  std::vector<Curve> curves;
  std::string title;
  /// Models are coloured by their distance law. Sources each get a colour of their own.
  bool are_models = true;
  double from;  ///< the first distance
  double to;    ///< the last distance, which is above `from`
  int points;   ///< rows of a table, 2 or more
  bool in_decibels;
  /// Whether to show each later curve minus the first, in dB. There are then two curves or more.
  bool shows_difference = false;
};

// The curves as a table of aligned text, as CSV, and as an SVG plot.
std::string curves_table(const Curves& curves);
std::string curves_csv(const Curves& curves);
std::string curves_svg(const Curves& curves);

}  // namespace earshot::report
