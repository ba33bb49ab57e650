#include "foreign/foreign_device.h"

#include <fmt/format.h>

#include "al/formats.h"
#include "dsp/quantize.h"
#include "text/escape.h"

namespace earshot::foreign {
namespace {

/// The ALC token of a layout. For a layout that loopback devices do not have it is 0, which every
/// library refuses.
ALCint channels_token(spatial::Layout layout) {
  switch (layout) {
    case spatial::Layout::mono: return ALC_MONO_SOFT;
    case spatial::Layout::stereo:
    case spatial::Layout::binaural: return ALC_STEREO_SOFT;
    case spatial::Layout::quad: return ALC_QUAD_SOFT;
    case spatial::Layout::surround51: return ALC_5POINT1_SOFT;
    case spatial::Layout::surround61: return ALC_6POINT1_SOFT;
    case spatial::Layout::surround71: return ALC_7POINT1_SOFT;
    default: return 0;
  }
}

std::vector<float> interleaved(const sound::Samples& sound) {
  std::vector<float> result(sound.frames() * sound.channels);
  std::vector<float> plane(sound.frames());
  for (int channel = 0; channel < sound.channels; ++channel) {
    sound.copy(channel, 0, sound.frames(), plane.data());
    for (std::size_t frame = 0; frame < plane.size(); ++frame)
      result[frame * sound.channels + channel] = plane[frame];
  }
  return result;
}

/// Converts an AmbiX sound field to OpenAL's B-format: first order, channels in the FuMa order W,
/// X, Y, Z, and W 3 dB down.
sound::Samples as_b_format(const sound::Samples& field) {
  const Frame frames = field.frames();
  sound::Samples fuma{field.rate, 4, std::vector<float>(4 * frames), field.mask};
  for (int channel = 0; channel < 4; ++channel)
    field.copy(std::array{0, 3, 1, 2}[channel], 0, frames, &fuma.planes[channel * frames]);
  for (float& w : std::span(fuma.planes).first(frames)) w /= std::numbers::sqrt2_v<float>;
  return fuma;
}

}  // namespace

ForeignDevice::ForeignDevice(const OpenAlLibrary& loaded, const spatial::OutputFormat& format,
                             int sources)
    : library(loaded), device_(alcLoopbackOpenDeviceSOFT(nullptr)) {
  const bool binaural = format.layout == spatial::Layout::binaural;
  const std::vector<std::array<ALCint, 2>> attributes{
      {ALC_FREQUENCY, format.rate},
      {ALC_FORMAT_CHANNELS_SOFT, channels_token(format.layout)},
      {ALC_FORMAT_TYPE_SOFT, ALC_FLOAT_SOFT},
      {ALC_MONO_SOURCES, sources},
      {ALC_HRTF_SOFT, binaural ? ALC_TRUE : ALC_FALSE},
      {ALC_OUTPUT_LIMITER_SOFT, format.limiter ? ALC_TRUE : ALC_FALSE},
      {ALC_MAX_AUXILIARY_SENDS, al::kMaxSends},
      {0, 0}};
  if (device_ != nullptr) context_ = alcCreateContext(device_, attributes.front().data());
  if (context_ == nullptr) {
    if (device_ != nullptr) alcCloseDevice(device_);
    throw Unsupported(fmt::format("{} lacks {} output in floats at {} Hz; try --layout stereo",
                                  text::backticked(library.name()), scene::name_of(format.layout),
                                  format.rate));
  }
  alcMakeContextCurrent(context_);
  if (!binaural) return;
  ALCint has_hrtf = ALC_FALSE;
  alcGetIntegerv(device_, ALC_HRTF_SOFT, 1, &has_hrtf);
  if (has_hrtf == ALC_TRUE) {
    note("uses its own HRTF, not the scene's");
  } else {
    note_missing("lacks an HRTF at this rate, so it gives plain stereo");
  }
}

ForeignDevice::~ForeignDevice() {
  alcMakeContextCurrent(nullptr);
  alcDestroyContext(context_);
  alcCloseDevice(device_);
}

bool ForeignDevice::require(const char* extension, std::string_view consequence) {
  const bool present = alIsExtensionPresent(extension) != AL_FALSE;
  if (!present) note_missing(fmt::format("lacks {}, so {}", extension, consequence));
  return present;
}

bool ForeignDevice::prefer(const char* extension, std::string_view consequence) {
  const bool present = alIsExtensionPresent(extension) != AL_FALSE;
  if (!present) note(fmt::format("lacks {}, so {}", extension, consequence));
  return present;
}

bool ForeignDevice::require_of_device(const char* extension, std::string_view consequence) {
  return alcIsExtensionPresent(device_, extension) != ALC_FALSE || require(extension, consequence);
}

void ForeignDevice::check(std::string_view what) {
  const auto error = static_cast<al::Error>(alGetError());
  if (error == al::Error::none) return;
  const std::string refusal = fmt::format("refused {} with {}", what, al::name_of(error));
  error == al::Error::invalid_enum ? note_missing(refusal) : note(refusal);
}

std::string ForeignDevice::sentence_of(std::string_view shortcoming) const {
  return fmt::format("{} {}", text::printable(library.name()), shortcoming);
}

void ForeignDevice::note(std::string_view shortcoming) { notes_.insert(sentence_of(shortcoming)); }

void ForeignDevice::note_missing(std::string_view shortcoming) {
  note(shortcoming);
  missing_.insert(sentence_of(shortcoming));
}

ALuint ForeignDevice::upload(const sound::Samples& sound) {
  if (sound.frames() * sound.channels > std::numeric_limits<ALsizei>::max() / 4)
    throw InputError("a sound is too long for an OpenAL buffer, which ends at 2 GiB");
  const bool is_field = sound.mask == sound::kMaskField;
  if (is_field && sound.channels > 4)
    note_missing("takes sound fields of the first order, so the higher ones are left out");
  ALuint buffer = 0;
  alGenBuffers(1, &buffer);
  const std::vector<float> samples =
      is_field ? interleaved(as_b_format(sound)) : interleaved(sound);
  const auto count = static_cast<ALsizei>(samples.size());
  const int bits = prefer("AL_EXT_FLOAT32", "sounds are rounded to 16 bits") ? 32 : 16;
  const al::SampleFormat* format =
      al::find_format(is_field ? sound::ChannelSet{4, sound.mask} : sound.channel_set(), bits);
  std::vector<ALshort> shorts(bits == 16 ? count : 0);
  if (bits == 16) dsp::encode(samples, bits, /*is_signed=*/true, shorts.data());
  alBufferData(buffer, format != nullptr ? format->token : AL_NONE,
               bits == 16 ? static_cast<const void*>(shorts.data()) : samples.data(),
               count * (bits / 8), sound.rate);
  check(
      fmt::format("a sound of {} at {} Hz", text::count_of(sound.channels, "channel"), sound.rate));
  return buffer;
}

void ForeignDevice::set_loop(ALuint buffer, const std::array<Frame, 2>& loop, Frame frames) {
  if (loop[0] == loop[1] || loop == std::array<Frame, 2>{0, frames} ||
      !require("AL_SOFT_loop_points", "sounds loop whole"))
    return;
  const std::array points{static_cast<ALint>(loop[0]), static_cast<ALint>(loop[1])};
  alBufferiv(buffer, AL_LOOP_POINTS_SOFT, points.data());
  check("loop points");
}

int ForeignDevice::find_resampler(sound::Interpolation interpolation) {
  if (!prefer("AL_SOFT_source_resampler", "it uses its own default resampler")) return -1;
  const auto name_at = reinterpret_cast<LPALGETSTRINGISOFT>(alGetProcAddress("alGetStringiSOFT"));
  // Any resampler that is better than `sinc` is looked for as `sinc`.
  const std::string_view wanted =
      text::name_in(scene::kResamplers, std::min(interpolation, sound::Interpolation::sinc));
  // The library lists its resamplers from worst to best, and may have several of one kind.
  for (int index = alGetInteger(AL_NUM_RESAMPLERS_SOFT) - 1; name_at != nullptr && index >= 0;
       --index) {
    const char* name = name_at(AL_RESAMPLER_NAME_SOFT, index);
    if (name != nullptr && text::lowercase(name).find(wanted) != std::string::npos) return index;
  }
  note(fmt::format("lacks a {} resampler, so it uses its default", wanted));
  return -1;
}

}  // namespace earshot::foreign
