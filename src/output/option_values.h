#pragma once

#include <array>
#include <string>

#include "propagation/site.h"
#include "scene/overrides.h"
#include "simd/target.h"
#include "text/words.h"

/// Reads the values of a render's options from text, for the command line and the C API alike. A
/// wrong value throws InputError.
namespace earshot::output {

/// The components of the sound that a render can be limited to, by the names that `--only` takes.
inline constexpr auto kComponentNames = std::to_array<text::Named<propagation::Components>>({
    {"direct", {.early = false, .late = false}},
    {"early", {.direct = false, .late = false}},
    {"late", {.direct = false, .early = false}},
});

inline constexpr int kMaxThreads = 1024;

/// Instants a second.
inline constexpr double kMinTraceRate = 0.001;
inline constexpr double kMaxTraceRate = 1e6;

/// The value of `--set`, which is PATH=VALUE.
scene::Change parse_change(const std::string& given);

/// The names that `--simd` takes on this CPU, separated by commas.
std::string simd_names();

/// The value of `--simd`.
simd::Target parse_simd(const std::string& given);

}  // namespace earshot::output
