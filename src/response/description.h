// What `earshot response` prints about a source's impulse response.

#pragma once

#include <string>
#include <string_view>

#include "response/figures.h"

namespace earshot::response {

struct Description {
  std::string_view source;
  double at;  ///< the time of the source's place, in seconds
  const ImpulseResponse& response;
  Figures figures;

  /// A table with a column for each band, and then the reason for each figure that is left out.
  [[nodiscard]] std::string text() const;
  /// The same as one line of JSON, without its line break.
  [[nodiscard]] std::string json() const;
};

}  // namespace earshot::response
