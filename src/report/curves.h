#pragma once

#include <string>
#include <vector>

#include "acoustics/distance.h"

namespace earshot::report {

/// Gain over distance for some models.
struct Curves {
  std::vector<acoustics::DistanceModel> models;
  acoustics::Rolloff rolloff;
  double from;
  double to;   ///< above `from`
  int points;  ///< rows of a table, 2 or more
  bool in_decibels;
};

std::string curves_table(const Curves& curves);
std::string curves_csv(const Curves& curves);
std::string curves_svg(const Curves& curves);

}  // namespace earshot::report
