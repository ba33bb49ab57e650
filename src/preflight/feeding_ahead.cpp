#include "preflight/feeding_ahead.h"

#include <algorithm>
#include <map>
#include <utility>

#include "al/commands.h"

namespace earshot::preflight {
namespace {

using scene::Call;

/// All that was queued during one run, as one sound. Samples are read from the take's files as they
/// are played, so a long run takes little memory.
class JoinedSound final : public sound::SampleStore {
 public:
  explicit JoinedSound(std::shared_ptr<const scene::CallSounds> sounds)
      : sounds_(std::move(sounds)) {}

  void append(const scene::SoundPart& part) {
    constexpr Frame kMostFramesAtOnce = 1 << 15;
    const scene::SoundPart* last = entries_.empty() ? nullptr : &entries_.back().part;
    // Stretches that follow each other in one file are merged, to be read together.
    const bool extends_last = last != nullptr && last->file == part.file && !last->is_whole &&
                              last->end == part.begin && last->frames() < kMostFramesAtOnce;
    if (!extends_last) entries_.push_back({part, frames()});
    entries_.back().part.end = part.end;
    entries_.back().end += part.frames();
  }

  [[nodiscard]] Frame frames() const override { return entries_.empty() ? 0 : entries_.back().end; }

  void copy(int channel, Frame first, Frame count, float* out) const override {
    const Frame end = first + count;
    for (auto entry = std::ranges::upper_bound(entries_, first, {}, &Entry::end); first < end;
         ++entry) {
      const Frame frames = std::min(end, entry->end) - first;
      sounds_->load(entry->part)
          ->copy(channel, entry->part.frames() - (entry->end - first), frames, out);
      first += frames;
      out += frames;
    }
  }

 private:
  struct Entry {
    scene::SoundPart part;
    Frame end;  ///< in the joined sound
  };

  std::shared_ptr<const scene::CallSounds> sounds_;
  std::vector<Entry> entries_;
};

/// The sound of one run, and its rate and channels.
struct Run {
  std::shared_ptr<JoinedSound> samples;
  scene::CallSounds::Format format;
  scene::SoundQueue sounds{};
};

/// Rewrites the calls of one source. scene::Call::Kind says what a call's `detail`, `flag` and
/// `value` mean.
class StreamFeeder {
 public:
  /// Each run that begins is added to `runs`. A `joined_sound` call names a run by its index there.
  StreamFeeder(scene::CallList& out, std::vector<Run>& runs) : out_(out), runs_(runs) {}

  void rewrite(Call call) {
    now_ = {.frame = call.frame, .target = call.target};
    if (call.kind == Call::Kind::sound) return sounds_.push_back(call);
    if (call.kind == Call::Kind::queue) return change_queue(call);
    if (call.kind == Call::Kind::transport) return control(call);
    if (call.kind == Call::Kind::remove) {
      end_run(/*plays_on=*/false);
      is_looping_ = is_paused_ = false;
    }
    if (call.kind == Call::Kind::set_source &&
        static_cast<al::Attribute>(call.detail) == al::Attribute::looping)
      set_looping(call.value.x != 0);
    out_.add(call);
  }

 private:
  using Change = al::QueueChange::Kind;
  using Command = al::TransportCommand::Kind;

  void change_queue(const Call& call) {
    const auto format =
        sounds_.empty() ? format_ : out_.sounds()->format(sounds_.front().part().file);
    // The call's `flag` says that the program's source was still playing its queue. A run ends if
    // it was not, or if the format changes.
    if (std::exchange(format_, format) != format || !call.flag) end_run(/*plays_on=*/false);
    for (const Call& sound : std::exchange(sounds_, {}))
      run_ ? append_to_run(sound) : out_.add(sound);
    // During a run the queue stays as it is, and what the program unqueues is only counted.
    if (!run_) return out_.add(call);
    if (static_cast<Change>(call.detail) != Change::remove) return;
    unqueued_ += static_cast<Frame>(call.value.x);
    kept_ = static_cast<Frame>(call.value.y);
  }

  void append_to_run(const Call& sound) {
    run_->append(sound.part());
    runs_[run_index_].sounds.append(out_.spans(sound).front());
  }

  void control(Call call) {
    const auto command = static_cast<Command>(call.detail);
    if (command == Command::seek) {
      call.value.x += static_cast<double>(unqueued_);  // an offset counts from the queue's start
    } else if (command == Command::pause) {
      is_paused_ = is_paused_ || call.flag;
    } else if (!std::exchange(is_paused_, false) || command != Command::play) {
      // Every other command ends the run, except a play that only resumes after a pause.
      end_run(/*plays_on=*/false);
      if (command == Command::play && !is_looping_) begin_run(/*plays_on=*/false);
    }
    out_.add(call);
  }

  /// Looping ends a run, because a loop must repeat the queue just as the program left it.
  void set_looping(bool looping) {
    if (std::exchange(is_looping_, looping) == looping) return;
    looping ? end_run(/*plays_on=*/true) : begin_run(/*plays_on=*/true);
  }

  // In the functions below, `plays_on` means that the source keeps playing through the change of
  // its queue.

  void begin_run(bool plays_on) {
    Call sound = now_;
    sound.kind = Call::Kind::joined_sound;
    sound.value.x = static_cast<double>(runs_.size());
    out_.add(sound);
    add_change(Change::append, 0, plays_on);
    run_ = std::make_shared<JoinedSound>(out_.sounds());
    run_index_ = runs_.size();
    runs_.push_back({run_, format_});
  }

  void end_run(bool plays_on) {
    if (unqueued_ > 0) add_change(Change::remove, std::exchange(unqueued_, 0), plays_on);
    run_.reset();
  }

  /// Adds a call that changes the queue. At its new speed, a source that plays on may not yet have
  /// reached the frames that the program unqueued, so all of those are kept readable.
  void add_change(Change change, Frame frames, bool plays_on) {
    const Frame kept = plays_on || change == Change::append ? al::QueueChange::kAllKept : kept_;
    Call call = now_;
    call.kind = Call::Kind::queue;
    call.flag = plays_on;
    call.detail = static_cast<std::int16_t>(change);
    call.value = {static_cast<double>(frames), static_cast<double>(kept)};
    out_.add(call);
  }

  scene::CallList& out_;
  std::vector<Run>& runs_;
  Call now_{};                ///< has the frame and the target of the call that is being rewritten
  std::vector<Call> sounds_;  ///< for the next change of the queue
  scene::CallSounds::Format format_;  ///< of the last sound that was queued
  std::shared_ptr<JoinedSound> run_;  ///< null between runs
  std::size_t run_index_ = 0;         ///< of `run_` in `runs_`
  Frame unqueued_ = 0;                ///< frames that the program has unqueued in this run
  Frame kept_ = 0;                    ///< how many unqueued frames the last unqueuing left readable
  bool is_looping_ = false;
  bool is_paused_ = false;
};

}  // namespace

std::shared_ptr<const scene::CallList> feed_ahead(const scene::CallList& calls,
                                                  const std::set<int>& targets) {
  const std::shared_ptr<scene::CallList> out = calls.without_calls();
  std::vector<Run> runs;
  std::map<int, StreamFeeder> feeders;
  for (scene::CallList::Cursor cursor(calls); cursor.front() != nullptr; cursor.pop()) {
    const Call& call = *cursor.front();
    if (call.is_for_source() && targets.contains(call.target)) {
      feeders.try_emplace(call.target, *out, runs).first->second.rewrite(call);
    } else {
      out->add(call);
    }
  }
  for (const auto& [samples, format, sounds] : runs) {
    out->add_joined(
        samples->frames() == 0
            ? nullptr
            : std::make_shared<sound::Samples>(sound::Samples{
                  format.rate, format.channels.count, {}, format.channels.mask, samples}),
        {sounds.spans().begin(), sounds.spans().end()});
  }
  return out;
}

}  // namespace earshot::preflight
