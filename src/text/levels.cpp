#include "text/levels.h"

#include <fmt/format.h>

#include "math/portable.h"

namespace earshot::text {

std::string dbfs(double amplitude) {
  return fmt::format("{:.1f} dBFS", portable::gain_to_decibels(amplitude));
}

}  // namespace earshot::text
