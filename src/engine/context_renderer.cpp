#include "engine/context_renderer.h"

#include <algorithm>
#include <utility>

#include "propagation/traced_tails.h"

namespace earshot::engine {

ContextRenderer::ContextRenderer(al::ContextName name, int rate,
                                 const EmitterEnvironment& environment)
    : name_(name),
      environment_(environment),
      surroundings_(rate, *environment.site),
      emitters_(environment.memory),
      unreported_(environment.memory),
      rack_(environment.memory),
      busy_(rack_, environment.memory) {}

void ContextRenderer::take(al::SourceName source, const al::ContextAction& action) {
  std::visit([&](const auto& one) { this->act(source, one); }, action);
}

void ContextRenderer::take(al::SourceName source, const al::SourceAction& action) {
  Emitter& emitter = *emitter_of(source);
  if (!std::holds_alternative<al::ControlSource>(action)) return emitter.take(clock(), action);
  if (environment_.is_concurrent && !emitter.has_unreported_commands())
    unreported_.push_back(source);
  emitter.take(clock(), action);
  if (emitter.is_busy()) busy_.add(source, emitter);
}

void ContextRenderer::expect(Frame ahead, al::SourceName source, const al::SourceAction& action) {
  if (is_suspended()) return take(source, action);
  Emitter& emitter = *emitter_of(source);
  emitter.expect(clock() + ahead, action);
  // An emitter carries out expected actions as it is rendered, so even an idle one must be
  // rendered.
  if (!emitter.is_busy()) busy_.add(source, emitter);
}

void ContextRenderer::name_source(al::SourceName source, std::string_view name) {
  if (const propagation::TracedTails* tails = environment_.site->traced_tails())
    emitter_of(source)->add_tail(tails->tracer().seed_of(name));
}

void ContextRenderer::report() {
  for (const al::SourceName source : unreported_) {
    if (const Pooled<Emitter>& emitter = emitter_of(source)) emitter->report();
  }
  unreported_.clear();
}

void ContextRenderer::act(al::SourceName source, const al::CreateSource& create) {
  emitters_.resize(std::max(emitters_.size(), static_cast<std::size_t>(source)));
  std::pmr::memory_resource* memory =
      environment_.is_concurrent ? environment_.memory : &emitter_memory_;
  emitter_of(source) = make_pooled<Emitter>(memory, create.progress, environment_);
}

void ContextRenderer::act(al::SourceName source, const al::DeleteSource& /*action*/) {
  busy_.adopt(source, std::move(emitter_of(source)), clock());
}

void ContextRenderer::act(al::SourceName /*source*/, const al::ReplacePlaylist& replace) {
  std::swap(*replace.played, *replace.replacement);
}

// `commanded_jumps_` counts the changes that make travel times jump, and `commanded_switches_`
// those that may turn distance delay on or off. Emitters notice such a change by its count.
void ContextRenderer::act(al::SourceName /*source*/, const al::SetListener& set) {
  commanded_.listener.set(set.attribute, set.setting);
  if (set.attribute == al::Attribute::position) ++commanded_jumps_;
  unpublished_ = true;
}

void ContextRenderer::act(al::SourceName /*source*/, const al::SetWorld& set) {
  commanded_.world.set(set.attribute, set.value);
  if (set.attribute == al::Attribute::speed_of_sound) ++commanded_jumps_;
  if (set.attribute == al::Attribute::distance_model) ++commanded_switches_;
  unpublished_ = true;
}

void ContextRenderer::act(al::SourceName /*source*/, const al::SetSlot& set) {
  rack_.set(set.slot, set.settings);
  unpublished_ = true;
}

void ContextRenderer::act(al::SourceName /*source*/, const al::Enable& enable) {
  *commanded_.find(enable.capability) = enable.enabled;
  ++commanded_switches_;
  unpublished_ = true;
}

void ContextRenderer::act(al::SourceName /*source*/, const al::ResetAllDelays& /*action*/) {
  busy_.for_each([](Emitter& emitter, bool /*exists*/) { emitter.reset_delay(); });
}

void ContextRenderer::act(al::SourceName /*source*/, const al::HoldChanges& hold) {
  publish();
  const bool was_deferring = std::exchange(environment_.timing.deferring, hold.held);
  if (!was_deferring || hold.held) return;
  // Deferring has ended. An emitter that has fallen idle meanwhile applies its deferred changes
  // when it is next played.
  busy_.for_each([this](Emitter& emitter, bool exists) {
    if (exists) emitter.apply_deferred(clock());
  });
}

void ContextRenderer::act(al::SourceName /*source*/, const al::Suspend& suspend) {
  frames_to_suspension_ = suspend.after;
}

void ContextRenderer::publish() {
  if (environment_.timing.deferring || !std::exchange(unpublished_, false)) return;
  surroundings_.set(commanded_);
  surroundings_.jumps = commanded_jumps_;
  surroundings_.switches = commanded_switches_;
  rack_.publish();
}

void ContextRenderer::restart_voices(int rate) {
  const double rate_ratio = static_cast<double>(rate) / surroundings_.rate();
  busy_.for_each(
      [&](Emitter& emitter, bool /*exists*/) { emitter.drop_voices(clock(), rate_ratio); });
  rack_.clear();
  surroundings_.set_rate(rate);
}

void ContextRenderer::render(int frames, mixer::Mixer& mixer, bool audible) {
  if (is_suspended()) {
    environment_.timing.device_lead += frames;
    return;
  }
  frames_to_suspension_ -= frames;
  const Frame from = std::exchange(environment_.timing.clock, clock() + frames);
  if (audible) warm_up(mixer);
  if (audible && addition_) addition_(from, clock(), mixer);
  // `quiet_from` has a value only while no emitter is busy.
  if (busy_.quiet_from() && rack_.is_empty() && tails_.is_empty()) return;
  publish();
  rack_.prepare(from, mixer, surroundings_);
  if (!busy_.quiet_from()) surroundings_.prepare(from, clock());
  busy_.render(
      from, clock(),
      {surroundings_, mixer.panner(), environment_.memory, *environment_.cancellation,
       play_observer_ && !audible ? &play_observer_ : nullptr, audible ? nullptr : run_observer_},
      audible ? &mixer : nullptr);
  if (!audible) return;
  rack_.render(from, clock(), mixer, environment_.site->plays_late());
  tails_.render(from, clock(), mixer, surroundings_);
}

}  // namespace earshot::engine
