#include "response/convolved_sources.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "math/float_environment.h"
#include "preflight/stillness.h"
#include "response/convolution_plan.h"
#include "scene/part.h"

namespace earshot::response {

ConvolvedSources::ConvolvedSources(const scene::Scene& scene, const player::Player& player,
                                   player::OwnAl& openal, const mixer::Execution& execution,
                                   const propagation::Components& components) {
  if (!preflight::may_convolve(scene)) return;
  const StandardFloatEnvironment float_environment;
  const scene::PartMaker parts(scene);
  const Frame tail_frames = traced_tail_frames(scene);
  // The scene's threads share out whole sources, so each source's own engines use one thread. Each
  // of those engines would have its own allowance for caches, so none has any.
  const mixer::Execution own_execution{.target = execution.target,
                                       .cancellation = execution.cancellation,
                                       .sinc_filters = execution.sinc_filters
                                                           ? execution.sinc_filters
                                                           : std::make_shared<dsp::SincBank>(),
                                       .caches_sounds = false};
  // Plans differ only in whether they have the direct sound and the tail, so four sites serve all
  // the sources.
  std::array<std::shared_ptr<const propagation::Site>, 4> sites;
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    execution.cancellation->throw_if_requested();
    scene::Scene alone = parts.part(std::array{index});
    std::optional<ConvolutionPlan> plan = plan_convolution(alone, tail_frames);
    if (!plan) continue;
    auto& [direct, early, late] = plan->components;
    direct = direct && components.direct;
    early = early && components.early;
    late = late && components.late;
    if (!direct && !early && !late) continue;
    for (const al::SourceName name : player.names_of(index))
      openal.rendered().leave_out(name, plan->components);
    std::shared_ptr<const propagation::Site>& site = sites[(direct ? 1 : 0) + (late ? 2 : 0)];
    if (!site) site = std::make_shared<propagation::Site>(player::site_of(scene, plan->components));
    waiting_.push_back(std::make_unique<ConvolvedSource>(std::move(alone), site, plan->gain_changes,
                                                         own_execution));
  }
  if (waiting_.empty()) return;
  std::ranges::stable_sort(waiting_, std::greater(), &ConvolvedSource::first_frame);
  openal.rendered().set_addition(
      [this](Frame from, Frame to, mixer::Mixer& mixer) { add(from, to, mixer); });
}

void ConvolvedSources::warm_up() {
  const StandardFloatEnvironment float_environment;
  for (const auto& source : waiting_) {
    if (source->first_frame() != kNever) source->warm_up();
  }
}

void ConvolvedSources::add(Frame from, Frame to, mixer::Mixer& mixer) {
  // To the mixer, which shares out only work that is worth it, a source counts as this many voices.
  constexpr std::size_t kVoices = 8;
  for (; !waiting_.empty() && waiting_.back()->first_frame() < to; waiting_.pop_back())
    groups_[begun_++ % groups_.size()].push_back(std::move(waiting_.back()));
  std::array<int, mixer::Mixer::kGroups> numbers{};
  std::size_t used = 0;
  std::size_t voices = 0;
  for (int number = 0; number < mixer::Mixer::kGroups; ++number) {
    std::erase_if(groups_[number], [](const auto& source) { return source->has_ended(); });
    if (!groups_[number].empty()) numbers[used++] = number;
    voices += kVoices * groups_[number].size();
  }
  const auto play = [&](int number, mixer::Output& output) {
    for (const auto& source : groups_[number]) source->add(from, to, output);
  };
  mixer.add(from, std::span(numbers).first(used), voices, std::cref(play));
}

}  // namespace earshot::response
