#pragma once

#include <string>

namespace earshot::text {

/// Appends `value` with up to ten significant digits. The text is exactly that of fmt's `{:.10g}`,
/// but it is made several times faster, which matters for the many numbers of a trace.
void append_ten_digits(double value, std::string& text);

}  // namespace earshot::text
