#include "propagation/emitter.h"

#include <bit>
#include <utility>

namespace earshot::propagation {

static_assert(al::kAttributes.size() <= 64, "each has a bit in `held_`");

Emitter::Emitter(std::shared_ptr<al::Progress> progress, std::span<const Geometry> geometries,
                 std::pmr::memory_resource* memory)
    : paths_(make_pooled<PathSet>(memory, geometries, memory)),
      outgoing_(memory),
      expected_(memory),
      progress_(std::move(progress)) {}

void Emitter::take(Frame now, const al::SourceAction& action, const Timing& timing) {
  if (const auto* set = std::get_if<al::SetSource>(&action)) {
    newest_.set(set->attribute, set->setting);
    if (al::is_send_slot(set->attribute) && set->setting.value.x != 0)
      slots_fed_.set(static_cast<std::size_t>(set->setting.value.x) - 1);
    if (timing.holding && !set->setting.automation && is_busy()) {
      held_ |= std::uint64_t{1} << static_cast<int>(set->attribute);
    } else {
      paths_->send_change(now, set->attribute, set->setting);
    }
  } else if (const auto* control = std::get_if<al::ControlSource>(&action)) {
    using enum al::TransportCommand::Kind;
    if (control->command.kind == play || control->command.kind == play_nothing) release_held(now);
    paths_->send_command(now, *control,
                         std::max<Frame>(0, control->not_before - timing.device_lead - now));
    ++commands_taken_;
  } else {
    reset_delay();
  }
}

void Emitter::release_held(Frame now) {
  for (; held_ != 0; held_ &= held_ - 1) {
    const auto attribute = static_cast<al::Attribute>(std::countr_zero(held_));
    paths_->send_change(now, attribute, newest_.value(attribute));
  }
}

/// Outgoing sound is left to arrive from where it was sent.
void Emitter::reset_delay() { paths_->reset_delay(); }

void Emitter::drop_voices(Frame now) {
  paths_->drop_voices(now);
  for (const Pooled<PathSet>& paths : outgoing_) paths->drop_voices(now);
}

void Emitter::render(Frame from, Frame to, const RenderContext& context, mixer::Output* output) {
  for (const auto& [frame, action] : expected_) {
    play(std::exchange(from, frame), frame, context, output);
    take(frame, *action, context.timing);
  }
  expected_.clear();
  play(from, to, context, output);
  report(to, context.timing);
}

void Emitter::play(Frame from, Frame to, const RenderContext& context, mixer::Output* output) {
  if (from == to || !is_busy()) return;
  paths_->prepare(from, newest_, context);
  if (paths_->holds_up_unplaced(from)) {
    Pooled<PathSet> unplaced = paths_->split_off_unplaced(from, context.memory);
    outgoing_.push_back(std::exchange(paths_, std::move(unplaced)));
    paths_->prepare(from, newest_, context);
  }
  paths_->render(from, to, context, output);
  if (outgoing_.empty()) return;
  for (const Pooled<PathSet>& paths : outgoing_) {
    paths->prepare(from, newest_, context);
    paths->render(from, to, context, output);
    quiet_from_ = std::max(quiet_from_, paths->quiet_from());
  }
  std::erase_if(outgoing_, [](const Pooled<PathSet>& paths) { return !paths->is_busy(); });
}

void Emitter::report(Frame now, const Timing& timing) {
  al::Report report = paths_->report(now);
  report.commands_taken = commands_reported_ = commands_taken_;
  report.device_frame = now + timing.device_lead;
  progress_->write(report);
}

}  // namespace earshot::propagation
