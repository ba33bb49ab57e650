#pragma once

#include <array>

#include "al/tokens.h"

namespace earshot::al {

/// A filter object of the effects extension (EFX). Attaching it to a source copies its gains, so
/// later changes to the filter do not reach that source.
struct Filter {
  enum class Type : Token { none, low_pass, high_pass, band_pass };

  Type type = Type::none;
  std::array<double, 3> gains{1, 1, 1};  ///< the broadband gain, and the gains at 5 kHz and 250 Hz

  /// The gain that a parameter's token stands for; null if this type has no such parameter.
  double* find(Token token) {
    // Token 1 is the broadband gain, for every type but `none`. A low-pass has its gain at 5 kHz as
    // token 2. A high-pass has its gain at 250 Hz as token 2. A band-pass has 250 Hz as token 2,
    // and 5 kHz as token 3. `count` is the number of tokens of this filter's type.
    const int count = std::array{0, 2, 2, 3}[static_cast<int>(type)];
    if (token < 1 || token > count) return nullptr;
    if (token == 1) return gains.data();
    return &gains[token == 2 && type != Type::low_pass ? 2 : 1];
  }
};

}  // namespace earshot::al
