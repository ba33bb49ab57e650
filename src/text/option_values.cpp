#include "text/option_values.h"

#include <fmt/format.h>

#include <cmath>

#include "errors/errors.h"
#include "text/escape.h"

namespace earshot::text {

double number_in_range(std::string_view given, double min, double max, bool whole) {
  const auto number = parse_number(given);
  if (number && *number >= min && *number <= max && (!whole || *number == std::floor(*number))) {
    return *number;
  }
  throw InputError(fmt::format("expected a {}number from {:.7g} to {:.7g}, but found {}",
                               whole ? "whole " : "", min, max, backticked(given)));
}

void fail_unknown_value(std::string_view given, std::span<const std::string_view> known) {
  throw InputError(fmt::format("unknown value {}: {}", backticked(given), suggest(given, known)));
}

}  // namespace earshot::text
