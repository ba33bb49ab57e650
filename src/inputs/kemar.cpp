#include "inputs/kemar.h"

#include <zlib.h>

#include "math/portable.h"

// tooling/unpack_kemar.c writes the definitions.
// NOLINTBEGIN(*-avoid-c-arrays, readability-identifier-naming)
extern "C" {
extern const int earshot_kemar_count;          ///< of directions; 0 if the build has none
extern const float earshot_kemar_positions[];  ///< for each, its azimuth, elevation and distance
extern const short earshot_kemar_samples[];    ///< for each, the left response and the right
}
// NOLINTEND(*-avoid-c-arrays, readability-identifier-naming)

namespace earshot::inputs {
namespace {

constexpr std::uintmax_t kKemarBytes = 1'173'158;
constexpr uLong kKemarChecksum = 0xd8dc96a0;  ///< the file's CRC-32
constexpr int kKemarRate = 44100;
constexpr int kKemarFrames = 512;  ///< in each response

bool is_kemar(const Input& file) {
  if (std::error_code ignored;
      file.is_in_memory() || std::filesystem::file_size(file.name(), ignored) != kKemarBytes)
    return false;
  uLong checksum = 0;
  file.read_blocks([&](std::string_view block) {
    checksum = crc32(checksum, reinterpret_cast<const Bytef*>(block.data()),
                     static_cast<uInt>(block.size()));
  });
  return checksum == kKemarChecksum;
}

}  // namespace

std::optional<spatial::HrirSet> unpacked_kemar(const Input& file) {
  if (earshot_kemar_count == 0 || !is_kemar(file)) return std::nullopt;
  spatial::HrirSet set{kKemarRate};
  const float* position = earshot_kemar_positions;
  const short* samples = earshot_kemar_samples;
  for (int index = 0; index < earshot_kemar_count; ++index, position += 3) {
    set.directions.push_back(
        normalized(portable::direction_of(position[0], position[1]) * position[2]));
    for (spatial::HrirSet::Response& ear : set.responses.emplace_back()) {
      ear.samples.assign(samples, samples + kKemarFrames);
      for (float& sample : ear.samples) sample /= 32768;
      samples += kKemarFrames;
    }
  }
  return set;
}

}  // namespace earshot::inputs
