#pragma once

#include <vector>

#include "platform/pages.h"

namespace earshot::sound {

/// Zeros to be filled in as Samples::planes. For a long sound this is faster than the vector's own
/// constructor, which spends most of its time in page faults.
inline std::vector<float> blank_planes(std::size_t samples) {
  std::vector<float> planes;
  planes.reserve(samples);
  platform::populate_pages(planes.data(), samples * sizeof(float));
  planes.resize(samples);
  return planes;
}

}  // namespace earshot::sound
