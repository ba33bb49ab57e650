#pragma once

#include <array>

#include "propagation/site.h"
#include "text/words.h"

namespace earshot::output {

/// The components of the sound that a render can be limited to, by the names that `--only` takes.
inline constexpr auto kComponentNames = std::to_array<text::Named<propagation::Components>>({
    {"direct", {.early = false, .late = false}},
    {"early", {.direct = false, .late = false}},
    {"late", {.direct = false, .early = false}},
});

}  // namespace earshot::output
