#pragma once

#include <string>

namespace earshot::text {

/// Appends what `{:.10g}` gives, several times faster.
void append_ten_digits(double value, std::string& text);

}  // namespace earshot::text
