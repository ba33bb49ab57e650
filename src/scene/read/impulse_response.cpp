#include "scene/read/impulse_response.h"

#include <fmt/format.h>

#include "effects/effect.h"
#include "scene/limits.h"
#include "sound/filter_rate.h"
#include "sound/resampler.h"
#include "spatial/panner.h"

namespace earshot::scene {
namespace {

/// If neither the file nor the scene says what a response's channels are, more than two channels
/// are taken as an AmbiX sound field, with a warning. Throws Fault if no such field has that many
/// channels. A WAV channel mask of speakers is ignored here, as many programs write one for any
/// four channels.
inputs::Sound assume_ambix(const Field& name, const inputs::SoundFile& file,
                           const inputs::Sound& response) {
  const int channels = response->channels;
  if (file.channels || response->mask == sound::kMaskField || channels <= 2) return response;
  if (channels != 4 && channels != 9 && channels != 16)
    name.fail(fmt::format(R"(it has {} channels, but a response is mono, stereo, or AmbiX with 4, )"
                          R"(9 or 16; for others add "channels": "speakers" or "fuma")",
                          channels));
  name.warn(fmt::format(R"({} is not marked as ambisonic, and its {} channels are taken as AmbiX; )"
                        R"(add "channels": "ambix", "fuma" or "speakers")",
                        file.input.shown(), channels));
  return std::make_shared<sound::Samples>(sound::Samples{response->rate, channels, response->planes,
                                                         sound::kMaskField, response->store});
}

}  // namespace

inputs::Sound read_response(const Fields& fields, Reading& reading) {
  const Field& name = fields.need("file", "\"hall.wav\"");
  inputs::SoundFile file{reading.read_input(name)};
  fields.with("channels", [&](const Field& f) {
    file.channels = f.choice(inputs::kChannelKinds, "kind of channels");
  });
  inputs::LoadedSound loaded;
  try {
    loaded = reading.load(file);
  } catch (const InputError& error) {
    name.fail(error.what());
  }
  if (loaded.warning) name.warn(*loaded.warning);
  inputs::Sound labelled = assume_ambix(name, file, loaded.sound);
  const sound::Samples& response = *labelled;
  if (response.channels > effects::Effect::kMostChannels)
    name.fail(fmt::format("it has {} channels, and the limit for a response is {}",
                          response.channels, effects::Effect::kMostChannels));
  if (response.mask != sound::kMaskField &&
      !spatial::can_route(response.channel_set(), reading.scene.output.device))
    name.fail(fmt::format(
        "the file does not say which speakers its {} channels are for; give it a channel mask, or "
        "use a layout that lists as many speakers",
        response.channels));
  if (response.frames() > Frame{kMaxResponseSeconds} * response.rate)
    name.fail(
        fmt::format("it is longer than the limit of {} s for a response", kMaxResponseSeconds));
  if (response.rate > reading.rate() * dsp::SincBank::kMaxStep)
    name.fail("its rate is too far above the output's");
  if (response.rate == reading.rate()) return labelled;
  return std::make_shared<sound::Samples>(
      sound::filter_at_rate(response, reading.rate(), reading.cancellation));
}

}  // namespace earshot::scene
