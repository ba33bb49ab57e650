// Reads a double with strtod, as Apple's libc++ long had no std::from_chars for doubles. Both round
// correctly, so both give the same bits. The file compiles on Linux too, for its test.

#include "platform/parse_double.h"

#include <locale.h>
#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <string>

namespace earshot::platform {

std::optional<double> parse_double(std::string_view text) {
  // Refuse what strtod would accept but `parse_double` must not: spaces, a leading plus sign,
  // hexadecimal, "inf" and "nan".
  if (text.empty() || text.front() == '+' || text.find_first_not_of("0123456789.eE+-") != text.npos)
    return std::nullopt;
  static const locale_t c_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string terminated(text);
  char* end = nullptr;
  errno = 0;
  const double value = strtod_l(terminated.c_str(), &end, c_locale);
  // A denormal result sets ERANGE too, but is valid.
  const bool is_out_of_range = errno == ERANGE && (value == 0 || std::isinf(value));
  if (*end != '\0' || is_out_of_range) return std::nullopt;
  return value;
}

}  // namespace earshot::platform
