#pragma once

#include <optional>
#include <string_view>

namespace earshot::platform {

/// The double nearest to a decimal number such as "-1.5e3", in any locale. The result is empty if
/// the text has anything else in it, even a space or a leading plus sign, or if the number is too
/// large for a double or so small that it would become zero.
std::optional<double> parse_double(std::string_view text);

}  // namespace earshot::platform
