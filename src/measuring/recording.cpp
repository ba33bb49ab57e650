#include "measuring/recording.h"

#include <fmt/format.h>

#include "audiofile/reader.h"
#include "scene/limits.h"

namespace earshot::measuring {
namespace {

/// Passes blocks of interleaved frames to `receive`, until the file ends or `most` frames have
/// passed. Returns how many did.
template <class Receive>
Frame stream(audiofile::Reader& reader, Frame most, const Cancellation& cancellation,
             const Receive& receive) {
  std::vector<float> block(std::size_t{8192} * reader.channels());
  Frame total = 0;
  while (total < most) {
    cancellation.throw_if_requested();
    const Frame frames = reader.read(block);
    if (frames == 0) break;
    receive(std::span<const float>(block).first(frames * reader.channels()));
    total += frames;
  }
  return total;
}

}  // namespace

Recording::Recording(const inputs::Input& input, const Cancellation& cancellation)
    : file_(input.open(audiofile::require_sound_beginning)),
      cancellation_(&cancellation),
      rate_(audiofile::Reader(file_).rate()) {
  if (rate_ < scene::kMinRate || rate_ > scene::kMaxRate) {
    throw InputError(fmt::format("{} has a rate of {} Hz; record at a rate from {} to {} Hz",
                                 shown(), rate_, scene::kMinRate, scene::kMaxRate));
  }
}

Recording::Contents Recording::read(double top) const {
  audiofile::Reader reader(file_);
  Analyser analyser(rate_, reader.channels(), top);
  SampleSurvey survey(reader.channels());
  const Frame frames = stream(reader, kNever, *cancellation_, [&](std::span<const float> block) {
    analyser.push(block);
    survey.push(block);
  });
  return {analyser.finish(), survey, static_cast<double>(frames) / rate_, reader.truncation()};
}

Spectrogram Recording::align(double top, const Clock& clock, int steps) const {
  audiofile::Reader reader(file_);
  Analyser analyser(rate_, reader.channels(), top, clock);
  const auto end = static_cast<Frame>(clock.at((steps + 1) * kStepSeconds) * rate_);
  stream(reader, end, *cancellation_, [&](std::span<const float> block) { analyser.push(block); });
  return analyser.finish();
}

}  // namespace earshot::measuring
