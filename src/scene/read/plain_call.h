// Nearly every line in a file of calls sets a few numbers, such as a position, and an hour of a
// game has millions of such lines. This file reads them many times faster than a JSON parser can.

#pragma once

#include <array>
#include <string_view>

#include "math/frame.h"
#include "math/vec3.h"

namespace earshot::scene {

/// A call that sets numbers and vectors of a source or the listener. Nothing in it has been checked
/// but its syntax. Its text points into the line.
struct PlainCall {
  struct Value {
    std::string_view key;
    bool is_vector;
    Vec3 numbers;  ///< rounded to floats; a single number is in `x`
  };

  static constexpr std::size_t kMostValues = 12;

  Frame frame = 0;
  std::string_view source;  ///< empty for the listener
  std::array<Value, kMostValues> values;
  std::size_t count = 0;  ///< of `values`

  /// Reads a line that is spelt exactly as Earshot saves it, such as
  /// {"at":{"frame":800},"source":"source1","set":{"position":[1,0,-2],"gain":0.5}}
  /// Returns false for any other line, which may still be a valid call.
  bool parse(std::string_view line);
};

}  // namespace earshot::scene
