#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fitting/curve.h"
#include "inputs/sound_library.h"
#include "scene/overrides.h"
#include "scene/scene.h"

/// The curves of gain over distance that `curve` and `fit` take from a scene.
namespace earshot::cli {

/// Reads a scene without playing it, and prints its errors and warnings. Empty after an error.
std::optional<scene::Scene> read_for_curves(const std::string& file,
                                            const scene::Overrides& overrides,
                                            inputs::SoundLibrary& library);

/// The sources with these names, in that order, or all sources if there are no names. Throws
/// InputError for an unknown name, and for a take. A take is a recording of an OpenAL program's
/// calls, so its settings are not fixed.
std::vector<const scene::Source*> choose_sources(const scene::Scene& scene,
                                                 std::span<const std::string> names);

/// The source's gain. Empty if the gain changes over time, or is 0, which suggests that an event
/// sets it later.
std::optional<double> fixed_gain_of(const scene::Source& source);

/// A source's curve at the start of the scene. It includes the source's gain, if that is fixed. The
/// curve's gains are limited to the range from `floor` to the source's `max_gain`. If those two
/// conflict, `floor` wins.
fitting::Curve curve_of(const scene::Scene& scene, const scene::Source& source, double floor);

/// The attenuation's maximum distance, or the last point of its drawn curve. If it has neither, the
/// result is `references` times its reference distance.
double last_corner(const acoustics::Attenuation& attenuation, double references);

}  // namespace earshot::cli
