#include "engine/renderer.h"

#include <algorithm>
#include <utility>

#include "engine/real_time_memory.h"
#include "math/float_environment.h"
#include "simd/target.h"

namespace earshot::engine {
namespace {

/// Whether the command holds this kind of context action.
template <class Action>
bool is(const al::Command& command) {
  return std::get_if<Action>(std::get_if<al::ContextAction>(&command.action)) != nullptr;
}

}  // namespace

Renderer::Renderer(al::CommandLog& log, const mixer::Execution& execution, propagation::Site site)
    : log_(&log),
      execution_(execution),
      site_(std::move(site)),
      own_memory_(execution.real_time ? std::make_unique<RealTimeMemory>() : nullptr),
      memory_(own_memory_ ? own_memory_.get() : std::pmr::new_delete_resource()),
      contexts_(memory_) {}

std::unique_ptr<mixer::Mixer> Renderer::make_mixer(const spatial::OutputFormat& format) const {
  const StandardFloatEnvironment float_environment;
  const simd::ScopedTarget target(execution_.target);
  return std::make_unique<mixer::Mixer>(format, execution_, memory_);
}

void Renderer::set_mixer(std::unique_ptr<mixer::Mixer> mixer, al::Device& state) {
  state.outbox().commit();
  take_commands();
  for (const auto& context : contexts_) context->restart_voices(mixer->panner().format().rate);
  mixer_ = std::move(mixer);
  state.set_output({mixer_->panner().format().rate, mixer_->kernels()});
}

ContextRenderer& Renderer::context(al::ContextName name) {
  return **std::ranges::find(contexts_, name, &ContextRenderer::name);
}

void Renderer::take_context_command(const al::Command& command) {
  if (is<al::CreateContext>(command)) {
    contexts_.push_back(make_pooled<ContextRenderer>(memory_, command.context,
                                                     mixer_->panner().format().rate,
                                                     EmitterEnvironment{&site_,
                                                                        memory_,
                                                                        execution_.real_time,
                                                                        {.device_lead = clock_},
                                                                        execution_.cancellation}));
  } else if (is<al::DestroyContext>(command)) {
    contexts_.erase(std::ranges::find(contexts_, command.context, &ContextRenderer::name));
  } else if (!is<al::Note>(command)) {
    context(command.context).take(command.source, std::get<al::ContextAction>(command.action));
  }
}

void Renderer::warm_up() {
  const StandardFloatEnvironment float_environment;
  const simd::ScopedTarget target(execution_.target);
  take_commands();
  for (const auto& context : contexts_) context->warm_up(*mixer_);
}

void Renderer::take_commands() {
  log_->refresh();
  for (const al::Command* command = log_->front(); command != nullptr && command->frame <= clock_;
       command = log_->front()) {
    if (const auto* action = std::get_if<al::SourceAction>(&command->action)) {
      context(command->context).take(command->source, *action);
    } else {
      take_context_command(*command);
    }
    log_->pop_at(clock_);
  }
  log_->release();
  for (const auto& context : contexts_) context->report();
}

/// Frames are rendered in batches. This hands each source, in advance, its commands that are due
/// before the frame `end`. One source's command then does not split the batch for all the others.
/// Returns the frame at which the batch must end: `end`, or that of the first command that bears on
/// a whole context.
Frame Renderer::hand_out_commands(Frame end) {
  for (const al::Command* command = log_->front(); command != nullptr && command->frame < end;
       command = log_->front()) {
    const auto* action = std::get_if<al::SourceAction>(&command->action);
    if (action == nullptr) return command->frame;
    context(command->context).expect(command->frame - clock_, command->source, *action);
    log_->pop();
  }
  return end;
}

static_assert(mixer::Bus::kCapacity == kTick * kMaxInstants);

void Renderer::advance(Frame frames, float* out) {
  const StandardFloatEnvironment float_environment;
  const simd::ScopedTarget target(execution_.target);
  const bool audible = out != nullptr;
  for (const Frame end = clock_ + frames; clock_ < end;) {
    execution_.cancellation->throw_if_requested();
    take_commands();
    // A batch may overlap at most kMaxInstants ticks of 64 frames, and each context's ticks follow
    // its own clock.
    Frame most = std::min<Frame>(end - clock_, mixer::Bus::kCapacity);
    for (const auto& context : contexts_)
      most = std::min(
          {most, mixer::Bus::kCapacity - context->clock() % kTick, context->most_frames()});
    const Frame until = hand_out_commands(clock_ + most);
    const auto count = static_cast<int>(until - clock_);
    if (audible) mixer_->begin(clock_, count);
    for (const auto& context : contexts_) context->render(count, *mixer_, audible);
    log_->release();
    shared_clock_.store(clock_ = until, std::memory_order_release);
    if (!audible) continue;
    repaired_samples_ += mixer_->finish(out);
    out += std::ptrdiff_t{count} * mixer_->panner().channels();
  }
}

}  // namespace earshot::engine
