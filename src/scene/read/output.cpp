#include "scene/read/output.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "math/portable.h"
#include "scene/limits.h"
#include "scene/read/microphones.h"
#include "scene/read/values.h"
#include "spatial/sphere_mesh.h"

namespace earshot::scene {
namespace {

sound::Speaker read_speaker(const Field& field) {
  // The low-frequency channel is a speaker with no direction.
  if (field.is_text() && text::equal_ignoring_case(field.text(), "lfe")) return {};
  if (!field.is_object()) field.fail_expected(R"({"azimuth": 30, "elevation": 0} or "lfe")");
  const Fields fields(field, {"azimuth", "elevation"});
  const Field* elevation = fields.find("elevation");
  return {portable::direction_of(fields.need("azimuth", "30").number(-360, 360),
                                 elevation != nullptr ? elevation->number(-90, 90) : 0)};
}

std::vector<sound::Speaker> read_speakers(const Field& list) {
  if (list.size() > sound::kMaxChannels)
    list.fail(fmt::format("more than the limit of {} speakers", sound::kMaxChannels));
  std::vector<sound::Speaker> speakers;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const sound::Speaker speaker = read_speaker(list[i]);
    for (std::size_t other = 0; other < i; ++other) {
      if (speaker.direction && length(speakers[other].direction.value_or(Vec3{}) -
                                      *speaker.direction) < spatial::SphereMesh::kSameDirection) {
        list[i].fail(fmt::format("speaker {} has this direction already", other));
      }
    }
    speakers.push_back(speaker);
  }
  if (std::ranges::none_of(
          speakers, [](const sound::Speaker& speaker) { return speaker.direction.has_value(); })) {
    list.fail(R"(a layout needs a speaker with a direction, such as {"azimuth": 30})");
  }
  return speakers;
}

void read_layout(const Field& field, spatial::OutputFormat& device) {
  if (field.is_object()) {
    const Fields fields(field, {"microphones"});
    if (fields.all_known())
      read_microphones(fields.need("microphones", R"([{"position": [0, 0, 0]}])"), device);
  } else if (field.is_list()) {
    device.speakers = read_speakers(field);
    device.layout = spatial::Layout::custom;
  } else if (const auto* unquoted =
                 field.is_number() ? text::find_named(kLayouts, fmt::format("{}", field.number()))
                                   : nullptr) {
    device.layout = unquoted->value;  // such as 5.1, written without quotes
  } else {
    device.layout = field.choice(kLayouts, "layout");
  }
}

/// Loads the HRTF of the overrides, or else the scene's, or else the default one. `named` is the
/// scene's key `hrtf`, or null if the scene has none.
void load_hrtf(const Field* named, spatial::Binaural method, const Overrides& overrides,
               Reading& reading, Diagnostics& diagnostics) {
  spatial::OutputFormat& device = reading.scene.output.device;
  const bool is_overridden = !overrides.hrtf.empty();
  const Location place = named != nullptr && !is_overridden ? named->location() : Location{};
  std::optional<inputs::Input> file;
  if (named != nullptr && !is_overridden) file = reading.read_input(*named);
  try {
    if (is_overridden) {
      file = reading.resolver.resolve(overrides.hrtf, {});
      if (!file->is_in_memory()) reading.scene.inputs.push_back({overrides.hrtf, file->name()});
    }
    const inputs::LoadedHrtf loaded = reading.library.load_hrtf(
        file ? *file : inputs::default_sofa(), device.rate, method, reading.cancellation);
    device.hrtf = loaded.hrtf;
    for (const std::string& warning : loaded.warnings) diagnostics.warn(place, warning);
  } catch (const InputError& error) {
    throw Fault(place, error.what());
  }
}

}  // namespace

void read_output(const Field& field, const Overrides& overrides, Reading& reading) {
  const Fields fields(field, {"rate", "layout", "format", "duration", "resampler", "hrtf",
                              "binaural", "limiter", "still_sources", "wav_header"});
  Output& output = reading.scene.output;
  spatial::OutputFormat& device = output.device;
  fields.with("rate", [&](const Field& f) {
    device.rate = static_cast<int>(f.integer(kMinRate, kMaxRate));
  });
  device.rate = overrides.rate.value_or(device.rate);
  fields.with("layout", [&](const Field& f) { read_layout(f, device); });
  device.layout = overrides.layout.value_or(device.layout);
  fields.with("resampler",
              [&](const Field& f) { device.interpolation = f.choice(kResamplers, "resampler"); });
  device.interpolation = overrides.resampler.value_or(device.interpolation);
  fields.with("limiter", [&](const Field& f) { device.limiter = f.flag(); });
  fields.with("format",
              [&](const Field& f) { output.encoding = f.choice(audiofile::kEncodings, "format"); });
  if (overrides.encoding) output.encoding = overrides.encoding;
  output.wav_header = reading.defaults.wav_header;
  fields.with("wav_header", [&](const Field& f) {
    output.wav_header = f.choice(audiofile::kWavHeaders, "header");
  });
  fields.with("duration", [&](const Field& f) { output.duration = read_time(f, device.rate); });
  if (overrides.duration) output.duration = std::llround(*overrides.duration * device.rate);

  output.still_sources = reading.defaults.still_sources;
  fields.with("still_sources",
              [&](const Field& f) { output.still_sources = f.choice(kStillSources, "method"); });

  spatial::Binaural method = reading.defaults.binaural;
  fields.with("binaural", [&](const Field& f) { method = f.choice(kBinauralMethods, "method"); });
  if (device.layout == spatial::Layout::binaural)
    return load_hrtf(fields.find("hrtf"), method, overrides, reading, field.diagnostics());
  // The scene's own `hrtf` gets no warning if the layout was overridden.
  if (!overrides.hrtf.empty() || (fields.find("hrtf") != nullptr && !overrides.layout)) {
    field.warn("an HRTF is given, but only the `binaural` layout uses one");
  }
}

}  // namespace earshot::scene
