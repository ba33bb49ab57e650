#pragma once

#include "cli/arguments.h"
#include "player/performance.h"
#include "player/program.h"

/// What the commands that play a scene have in common.
namespace earshot::cli {

/// --rate, --layout, --format, --duration and --resampler.
void declare_overrides(Arguments& arguments, scene::Overrides& overrides);

/// --threads, --block and --simd.
void declare_execution(Arguments& arguments, player::PerformanceOptions& options);

/// Reads a scene, and prints its errors and warnings. Empty if there was an error.
std::optional<player::Program> load_program(const std::filesystem::path& file,
                                            const scene::Overrides& overrides,
                                            scene::SoundLibrary& library);

/// Throws InputError if one of `outputs` is a file that the scene reads, or is another of them.
void refuse_clashes(const std::vector<std::filesystem::path>& outputs, const scene::Scene& scene);

}  // namespace earshot::cli
