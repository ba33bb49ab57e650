#pragma once

#include <cstdint>
#include <string>

namespace earshot::test {

/// A short, valid, crowded scene that uses every kind of track and event, the same for each seed.
std::string random_scene(std::uint64_t seed, int sources);

}  // namespace earshot::test
