// Reads a double with std::from_chars, on every system but macOS.

#include "platform/parse_double.h"

#include <charconv>
#include <cmath>

namespace earshot::platform {

std::optional<double> parse_double(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

}  // namespace earshot::platform
