#include "scene/saved_sounds.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "files/digest.h"

namespace earshot::scene {
namespace {

bool fits_16_bits(float sample) {
  const float steps = sample * 32768;
  return steps >= -32768 && steps < 32768 && steps == static_cast<float>(static_cast<int>(steps));
}

bool is_negative_zero(float sample) { return sample == 0 && std::signbit(sample); }

std::string digest_of_samples(const std::vector<float>& samples) {
  return files::sha256(
      {reinterpret_cast<const char*>(samples.data()), samples.size() * sizeof(float)});
}

}  // namespace

bool is_saved_sound(const std::filesystem::path& file) {
  const std::string name = file.filename().string();
  return file.parent_path().extension() == ".sounds" && name.ends_with(".wav") &&
         (name.starts_with("sound-") || name.starts_with("stream-") || name.starts_with("kept-"));
}

bool is_saved_stream(const std::filesystem::path& file) {
  return is_saved_sound(file) && file.filename().string().starts_with("stream-");
}

bool is_kept_stream(const std::filesystem::path& file) {
  return is_saved_sound(file) && file.filename().string().starts_with("kept-");
}

SavedForm::SavedForm(const sound::Samples& sound)
    : encoding(std::ranges::all_of(sound.planes, fits_16_bits) ? audiofile::Encoding::s16
                                                               : audiofile::Encoding::f32),
      format(fmt::format("{} {} {} {}", sound.rate, sound.channels, sound.mask,
                         static_cast<int>(encoding))) {
  // Integers have no negative zero, and the hash must be that of the samples as they read back.
  std::vector<float> read_back;
  if (encoding == audiofile::Encoding::s16 && std::ranges::any_of(sound.planes, is_negative_zero)) {
    read_back = sound.planes;
    std::ranges::replace_if(read_back, is_negative_zero, 0.0F);
  }
  hash = files::sha256(format + digest_of_samples(read_back.empty() ? sound.planes : read_back));
}

std::string SavedForm::file_name() const { return fmt::format("sound-{:.16}.wav", hash); }

bool differs_from_its_name(const std::filesystem::path& file, const sound::Samples& sound) {
  constexpr std::string_view kExample = "sound-0123456789abcdef.wav";
  const std::string name = file.filename().string();
  if (!is_saved_sound(file) || is_saved_stream(file) || name.size() != kExample.size())
    return false;
  const Frame frames = sound.frames();
  sound::Samples whole{sound.rate, sound.channels, std::vector<float>(frames * sound.channels)};
  for (int channel = 0; channel < sound.channels; ++channel)
    sound.copy(channel, 0, frames, whole.planes.data() + channel * frames);
  whole.mask = sound.channel_set().roles();
  return SavedForm(whole).file_name() != name;
}

}  // namespace earshot::scene
