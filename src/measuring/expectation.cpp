#include "measuring/expectation.h"

#include <algorithm>
#include <utility>

#include "measuring/sample_survey.h"
#include "scene/part.h"

namespace earshot::measuring {
namespace {

Spectrogram render_levels(const preflight::PreparedScene& prepared, double top,
                          const output::RendererOptions& options, SampleSurvey& survey) {
  Analyser analyser(prepared.rate(), prepared.channels(), top);
  output::render_blocks(prepared, options, [&](std::span<const float> interleaved) {
    analyser.push(interleaved);
    survey.push(interleaved);
  });
  return analyser.finish();
}

std::vector<float> gain_powers_of(const Course& course, int steps) {
  const Changes none;
  ChangedCourse gains(course, none);
  std::vector<float> powers(steps);
  for (int step = 0; step < steps; ++step)
    powers[step] = static_cast<float>(std::min(gains.power_at(step), al::kAny));
  return powers;
}

/// Whether plays with different gains can sound at once. A Course follows only one gain.
bool has_several_gains(const scene::Source& source) {
  const bool is_partly_placed =
      source.is_spatialised() && source.clip_of_several_channels() != nullptr;
  return source.pool_size > 1 &&
         (source.variation.gain != scene::Variation::Range{} || is_partly_placed);
}

}  // namespace

Expectation expect(const preflight::PreparedScene& prepared, double top,
                   const output::RendererOptions& options) {
  Expectation expectation;
  const scene::PartMaker parts(prepared.scene);
  const int steps = static_cast<int>(prepared.seconds() / kStepSeconds) + 1;
  for (int index = 0; index < std::ssize(prepared.scene.sources); ++index) {
    if (prepared.scene.sources[index].is_idle) continue;
    preflight::PreparedScene part{parts.part({&index, 1}), prepared.frames};
    ExpectedSource source;
    source.name = prepared.scene.sources[index].name;
    source.course = Course(part.scene, steps, *options.execution.cancellation);
    if (prepared.scene.space.room || source.course.feeds_effect()) {
      source.reverberant_course = std::exchange(source.course, Course());
    } else if (has_several_gains(part.scene.sources.front())) {
      source.course = Course();
    } else if (source.course.is_ever_played()) {
      // The course has the gains, so the sound is rendered at a gain of 1.
      fix_attribute(part.scene, al::Attribute::min_gain, 1);
      fix_attribute(part.scene, al::Attribute::max_gain, 1);
    }
    SampleSurvey survey(part.channels());
    source.sound = render_levels(part, top, options, survey);
    if (survey.peak() == 0) continue;
    source.gain_powers = gain_powers_of(source.course, source.sound.steps());
    expectation.is_ever_flat = expectation.is_ever_flat || survey.is_ever_flat();
    expectation.sources.push_back(std::move(source));
  }
  if (expectation.sources.empty()) return expectation;
  for (int step = 0; step < expectation.sources.front().sound.steps(); ++step) {
    Powers sum{};
    for (const ExpectedSource& source : expectation.sources)
      add_to(sum, source.sound[step], source.gain_powers[step]);
    expectation.mix.append(sum);
  }
  return expectation;
}

ExpectedSource expect_whole(const preflight::PreparedScene& prepared, double top,
                            const output::RendererOptions& options) {
  ExpectedSource whole;
  SampleSurvey survey(prepared.channels());
  whole.sound = render_levels(prepared, top, options, survey);
  whole.gain_powers.assign(whole.sound.steps(), 1);
  return whole;
}

}  // namespace earshot::measuring
