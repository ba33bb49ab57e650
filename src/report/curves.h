#pragma once

#include <string>
#include <vector>

#include "acoustics/distance.h"

namespace earshot::report {

struct Curve {
  std::string name;
  acoustics::Attenuation attenuation;
};

/// Gain over distance for some models or sources.
struct Curves {
  std::vector<Curve> curves;
  std::string title;
  bool are_models = true;  ///< otherwise each has a colour of its own
  double from;
  double to;   ///< above `from`
  int points;  ///< rows of a table, 2 or more
  bool in_decibels;
};

std::string curves_table(const Curves& curves);
std::string curves_csv(const Curves& curves);
std::string curves_svg(const Curves& curves);

}  // namespace earshot::report
