#pragma once

#include <string>

namespace earshot::text {

/// Formats a linear amplitude, where full scale is 1, as "-6.0 dBFS", or "-inf dBFS".
std::string dbfs(double amplitude);

}  // namespace earshot::text
