#include "player/player.h"

#include <algorithm>
#include <optional>

#include "math/float_environment.h"
#include "player/scene_sequencer.h"
#include "player/take_sequencer.h"

namespace earshot::player {
namespace {

/// AL calls may be made up to this many frames before they are to act. The limit bounds the memory
/// that waiting calls take.
constexpr Frame kLookAhead = 8192;

std::unique_ptr<Sequencer> make_sequencer(const scene::Scene& scene, AlImplementation& openal) {
  const StandardFloatEnvironment float_environment;
  if (scene.calls) return std::make_unique<TakeSequencer>(scene, openal);
  return std::make_unique<SceneSequencer>(scene, openal);
}

/// A source whose plays overlap is observed once for each play, but the trace keeps only the row of
/// the loudest. If `next` is for the same source and instant as `row`, this keeps the louder of the
/// two in `row` and returns true.
bool merge_plays(TraceRow& row, const TraceRow& next) {
  if (row.source != next.source || row.frame != next.frame) return false;
  if (next.at("gain") > row.at("gain")) row = next;
  return true;
}

}  // namespace

Player::Player(const scene::Scene& scene, AlImplementation& openal)
    : scene_(scene),
      openal_(openal),
      channels_(scene.output.device.channels()),
      sequencer_(make_sequencer(scene, openal)) {}

void Player::render(Frame frames, float* interleaved) {
  const StandardFloatEnvironment float_environment;
  const bool looks_ahead = sequencer_->allows_look_ahead();
  for (const Frame end = clock_ + frames; clock_ < end;) {
    const Frame from = clock_;
    sequencer_->make_due_calls(from);
    // A call that is scheduled ahead splits the block of its own source only. Stopping the render
    // for the call would split the blocks of all sources.
    Frame due = sequencer_->next_due();
    while (looks_ahead && due < std::min(end, from + kLookAhead) &&
           !sequencer_->reads_states_at(due) && openal_.schedule(due)) {
      sequencer_->make_due_calls(due);
      due = sequencer_->next_due();
    }
    clock_ = std::min(end, due);
    openal_.render(clock_ - from, interleaved);
    if (interleaved != nullptr) interleaved += (clock_ - from) * channels_;
  }
}

void Player::render_traced(Frame end, float* interleaved, std::span<const Frame> instants,
                           const TraceReceiver& receive) {
  const Frame begin = clock_;
  const auto render_until = [&](Frame frame) {
    render(frame - clock_,
           interleaved == nullptr ? nullptr : interleaved + (clock_ - begin) * channels_);
  };
  if (sequencer_->allows_look_ahead() && !sequencer_->queues_several_sounds()) {
    openal_.watch(instants);
    render_until(end);
    std::optional<TraceRow> row;
    openal_.take_watched([&](const propagation::Observation& seen) {
      const std::optional<TraceRow> next = row_of(seen, seen.frame);
      if (!next || (row && merge_plays(*row, *next))) return;
      if (row) receive(*row);
      row = next;
    });
    if (row) receive(*row);
    return;
  }
  for (const Frame instant : instants) {
    render_until(instant + 1);
    for (const TraceRow& row : observe()) receive(row);
  }
  render_until(end);
}

void Player::make_due_calls() {
  const StandardFloatEnvironment float_environment;
  sequencer_->make_due_calls(clock_);
}

std::vector<TraceRow> Player::observe_plays() {
  std::vector<TraceRow> rows;
  for (const propagation::Observation& seen : openal_.observe()) {
    if (const std::optional<TraceRow> row = row_of(seen, clock_ - 1)) rows.push_back(*row);
  }
  return rows;
}

std::vector<TraceRow> Player::observe() {
  std::vector<TraceRow> rows;
  for (const TraceRow& next : observe_plays()) {
    if (rows.empty() || !merge_plays(rows.back(), next)) rows.push_back(next);
  }
  std::ranges::sort(rows, {}, &TraceRow::source);
  return rows;
}

std::optional<TraceRow> Player::row_of(const propagation::Observation& seen, Frame frame) const {
  const int source = index_of(seen.source);
  const int sound = sound_heard(seen.source, frame, seen.heard.delay);
  if (scene_.sources[source].mutes(sound)) return std::nullopt;
  return trace_row(frame, source, sound, seen.heard);
}

int Player::sound_heard(al::SourceName name, Frame frame, double delay) const {
  const double travelled = std::min(delay * scene_.output.device.rate, static_cast<double>(frame));
  return sequencer_->sound_at(name, frame - static_cast<Frame>(travelled), std::nullopt);
}

int Player::sound_of(int source) const {
  const al::SourceName name = name_of(source);
  return name == al::SourceName{} ? scene::kNoSound
                                  : sequencer_->sound_at(name, kNever, std::nullopt);
}

al::SourceState Player::state_of(int source) {
  for (const al::SourceName name : names_of(source)) {
    const al::SourceState state = openal_.state(name);
    if (state == al::SourceState::playing || state == al::SourceState::paused) return state;
  }
  return openal_.state(name_of(source));
}

}  // namespace earshot::player
