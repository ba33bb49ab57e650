#include "cli/playback.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "files/reading.h"
#include "output/crossfade.h"
#include "output/live_warm_up.h"

namespace earshot::cli {
namespace {

/// Each pass of a looped region must be prepared while the pass before it plays. So at most this
/// many seconds before the region are mixed, however far into the scene the region lies.
constexpr Frame kLoopLeadInSeconds = 10;

template <class Result>
bool is_ready(const std::future<Result>& future, double patience_ms = 0) {
  return future.valid() &&
         future.wait_for(std::chrono::duration<double, std::milli>(patience_ms)) ==
             std::future_status::ready;
}

}  // namespace

Playback::Playback(const PlayOptions& options, preflight::PreparedScene prepared,
                   inputs::SoundLibrary& library, bool is_adjustable)
    : options_(options),
      library_(library),
      is_adjustable_(is_adjustable),
      execution_(options.renderer.execution),
      selection_(options.renderer.selection) {
  execution_.cancellation = &quitting_;
  watcher_.add(options.scene);
  for (const scene::Input& input : prepared.scene.inputs) watcher_.add(input.path);
  const Frame from = prepared.frame_at(options.from);
  audition_ = std::make_unique<output::Audition>(
      std::make_shared<const preflight::PreparedScene>(std::move(prepared)), selection_,
      is_adjustable, execution_);
  if (repeats_region()) prepare_repeat();
  audition_->skip_to(from);
}

Frame Playback::first_frame(const preflight::PreparedScene& prepared) const {
  const Frame from = prepared.frame_at(options_.from);
  return from < prepared.frames ? from : 0;
}

Frame Playback::begin_of(const preflight::PreparedScene& prepared) const {
  return options_.to ? first_frame(prepared) : 0;
}

Frame Playback::end_of(const preflight::PreparedScene& prepared) const {
  if (!options_.to) return prepared.frames;
  return std::min<Frame>(prepared.frames, prepared.frame_at(*options_.to));
}

bool Playback::repeats_region() const {
  return options_.loop && options_.to && prepared().frames > 0;
}

std::unique_ptr<output::Audition> Playback::audition_at(const SharedScene& prepared,
                                                        const scene::Selection& selection,
                                                        Frame frame) const {
  auto audition =
      std::make_unique<output::Audition>(prepared, selection, is_adjustable_, execution_);
  if (options_.loop && options_.to)
    audition->skip_to(std::min(frame, begin_of(*prepared)), kLoopLeadInSeconds * prepared->rate());
  audition->skip_to(frame);
  return audition;
}

void Playback::seek_by(double seconds) {
  const auto step = static_cast<Frame>(seconds * prepared().rate());
  seek_target_ =
      std::clamp(seek_target_.value_or(clock()) + step, begin_of(prepared()), end_of(prepared()));
}

void Playback::select(scene::Selection selection) {
  selection_ = std::move(selection);
  audition_->select(selection_, output::kCrossfadeFrames);
}

void Playback::work_ahead() {
  // A whole scene starts again at once and with no fade, so that it is repeated sample for sample.
  if (has_ended() && options_.loop && prepared().frames > 0)
    audition_ = audition_at(audition_->prepared(), selection_, 0);
  if (repeats_region()) prepare_repeat();
  if (seek_target_ && !next_.valid()) prepare_seek(audition_->prepared(), *seek_target_);
  if (!options_.watch || next_.valid() || stopwatch_.seconds() < next_watch_) return;
  constexpr double kSecondsBetweenPolls = 0.05;
  next_watch_ = stopwatch_.seconds() + kSecondsBetweenPolls;
  if (watcher_.has_settled_change()) prepare_reload();
}

void Playback::prepare_seek(SharedScene prepared, Frame frame) {
  next_ = std::async(std::launch::async, [this, frame, prepared = std::move(prepared),
                                          selection = selection_, target = seek_target_] {
    return Next{audition_at(prepared, selection, std::min(frame, end_of(*prepared))), /*inputs=*/{},
                target, /*follows_clock=*/false};
  });
}

void Playback::prepare_repeat() {
  // If the scene has been edited, the pass that is being prepared is out of date. It is replaced
  // only once it is ready, because destroying its future sooner would wait for its thread.
  if (repeat_.valid() && (repeated_ == audition_->prepared() || !is_ready(repeat_))) return;
  repeated_ = audition_->prepared();
  repeat_ = std::async(std::launch::async, [this, prepared = repeated_, selection = selection_] {
    return audition_at(prepared, selection, begin_of(*prepared));
  });
}

void Playback::prepare_reload() {
  // The devices keep their sample rate, so an edit of the scene's rate has no effect until the next
  // run.
  scene::Overrides overrides = options_.overrides;
  overrides.rate = prepared().rate();
  next_ = std::async(std::launch::async, [this, overrides, selection = selection_, frame = clock(),
                                          ended = has_ended()] {
    scene::Diagnostics diagnostics(files::shown(options_.scene));
    Next next{.audition = nullptr, .inputs = {}, .target = {}, .follows_clock = true};
    auto edited = preflight::prepare(scene::read_scene(options_.scene, overrides, library_,
                                                       diagnostics, {.named_files = &next.inputs}),
                                     diagnostics, quitting_);
    if (edited) {
      for (const std::string& message : scene::unmatched_names(edited->scene, selection))
        diagnostics.warn({}, message);
      output::warm_up_for_live(*edited, execution_);
      const bool goes_on = !ended && frame < end_of(*edited);
      next.audition =
          audition_at(std::make_shared<const preflight::PreparedScene>(std::move(*edited)),
                      selection, goes_on ? frame : 0);
    }
    print_message(diagnostics.text());
    if (!options_.quiet) {
      print_message(next.audition ? "reloaded\n"
                    : ended       ? "still waiting for a good edit\n"
                                  : "still playing the last good scene\n");
    }
    return next;
  });
}

std::unique_ptr<output::Audition> Playback::switch_if_ready() {
  std::unique_ptr<output::Audition> next = take_next();
  if (!next) next = take_repeat();
  if (!next) return nullptr;
  next->select(selection_, /*fade_frames=*/0);  // keys may have been pressed while it was prepared
  return std::exchange(audition_, std::move(next));
}

Frame Playback::crossfade_frames() const {
  if (!repeats_region()) return output::kCrossfadeFrames;
  return std::min(output::kCrossfadeFrames, end_of(prepared()) - begin_of(prepared()));
}

std::unique_ptr<output::Audition> Playback::take_next() {
  if (!is_ready(next_)) return nullptr;
  Next next = next_.get();
  for (const scene::Input& input : next.inputs) watcher_.add(input.path);
  if (next.target == seek_target_) seek_target_.reset();
  if (next.audition && next.follows_clock) {
    const SharedScene& edited = next.audition->prepared();
    // If playback has ended, or is past the edited scene's end, there is nothing to catch up with.
    // The edited scene then starts again, or goes to a seek that waits.
    if (has_ended() || clock() >= end_of(*edited)) {
      prepare_seek(edited, seek_target_.value_or(first_frame(*edited)));
      return nullptr;
    }
    next.audition->skip_to(clock());
  }
  return std::move(next.audition);
}

std::unique_ptr<output::Audition> Playback::take_repeat() {
  if (!awaits_repeat() || repeated_ != audition_->prepared()) return nullptr;
  // The render is ahead of the device, so at the end of a pass, waiting half the latency for the
  // next pass leaves no gap in the sound.
  const double patience_ms = frames_left() == 0 ? options_.latency_ms / 2 : 0;
  return is_ready(repeat_, patience_ms) ? repeat_.get() : nullptr;
}

}  // namespace earshot::cli
