#include "cli/play_session.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "cli/interruption.h"
#include "files/reading.h"
#include "output/crossfade.h"
#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::cli {
namespace {

using Key = Keyboard::Key;
using output::kCrossfadeFrames;

constexpr double kSeekSeconds = 5;

live::Shape shape_of(const preflight::PreparedScene& prepared) {
  return live::shape_of(prepared.scene.output.device);
}

/// Renders kCrossfadeFrames, with a gain that moves evenly from one value to another.
std::vector<float> render_fade(output::Audition& audition, float from, float to) {
  const int channels = audition.prepared()->channels();
  std::vector<float> block(kCrossfadeFrames * channels);
  audition.render(block);
  for (std::size_t i = 0; i < block.size(); ++i) {
    const std::size_t frame = i / channels;
    block[i] *= from + (to - from) * static_cast<float>(frame) / kCrossfadeFrames;
  }
  return block;
}

}  // namespace

PlaySession::PlaySession(const PlayOptions& options, preflight::PreparedScene prepared,
                         inputs::SoundLibrary& library)
    : options_(options),
      list_(!options.quiet && messages_go_to_terminal() ? std::optional(SourceList())
                                                        : std::nullopt),
      playback_(options, std::move(prepared), library, list_.has_value()) {
  open_devices();
}

void PlaySession::open_devices() {
  if (!output_) {
    {
      const Hush hush(options_.input.verbose);
      output_.emplace(options_.device, shape_of(current()), options_.latency_ms / 1000,
                      static_cast<int>(options_.renderer.block));
    }
    announce_conversion();
  }
  const bool captures = std::ranges::any_of(current().scene.sources, &scene::Source::captures);
  if (!recorder_ && (captures || !options_.input.file.empty()))
    recorder_.emplace(options_.input, current().rate(), /*channels=*/captures ? 1 : 2);
}

void PlaySession::announce_conversion() const {
  if (const std::string conversion = output_->conversion(); !conversion.empty()) {
    print_message(
        fmt::format("converting from {} for {}\n", conversion, text::printable(output_->name())));
  }
}

void PlaySession::run() {
  play();
  // A user who quits does not wait for a suspended device.
  if (!is_interrupted() && (playback_.has_ended() || !output_->is_held_up())) output_->finish();
  if (recorder_) recorder_->take();
  report();
}

void PlaySession::play() {
  Keyboard keyboard;
  if (keyboard.is_active() && !options_.quiet)
    print_message("space: pause, arrows: seek, r: restart, q: quit\n");
  Meters meters(!options_.quiet);
  while (!is_interrupted() && read_keys(keyboard)) {
    playback_.work_ahead();
    if (!handle_end()) break;
    if (output_->is_held_up()) {
      feed_input();
      continue;
    }
    if (render_block()) {
      output_->write(block_);
    } else {
      output_->rest(block_);
    }
    meters.measure(block_, current().channels());
    if (list_ && stopwatch_.seconds() >= next_note_) note_sounding_sources();
    if (meters.is_due()) draw(meters, keyboard.is_active());
  }
  if (list_) print_message("");  // erases the status and the list
}

bool PlaySession::read_keys(Keyboard& keyboard) {
  for (Key key = keyboard.poll(); key != Key::none; key = keyboard.poll()) {
    if (key == Key::quit) return false;
    if (key == Key::pause) paused_ = !paused_;
    if (key == Key::restart) playback_.restart();
    if (key == Key::back) playback_.seek_by(-kSeekSeconds);
    if (key == Key::forward) playback_.seek_by(kSeekSeconds);
    if (list_) act_on_list_key(key);
  }
  return true;
}

void PlaySession::act_on_list_key(Key key) {
  if (key == Key::up || key == Key::down) list_->move_by_rows(key == Key::up ? -1 : 1);
  if (key == Key::page_up || key == Key::page_down)
    list_->move_by_pages(key == Key::page_up ? -1 : 1);
  if (key == Key::clear) playback_.select({});
  if (key != Key::solo && key != Key::mute) return;
  if (const std::optional<scene::Selectable>& item = list_->choose()) {
    scene::Selection selection = playback_.selection();
    (key == Key::solo ? selection.solo : selection.mute).toggle(*item);
    playback_.select(std::move(selection));
  }
}

bool PlaySession::handle_end() {
  const bool waited = std::exchange(waiting_, playback_.has_ended() && options_.watch);
  if (waiting_ && !waited && !options_.quiet) print_message("waiting for the next edit\n");
  return !playback_.has_ended() || waiting_ || playback_.is_seeking();
}

void PlaySession::note_sounding_sources() {
  // The sources are noted more often than the list is drawn, so that a short sound is not missed.
  constexpr double kSecondsBetweenNotes = 0.02;
  const double now = stopwatch_.seconds();
  next_note_ = now + kSecondsBetweenNotes;
  output::Audition& audition = playback_.audition();
  list_->note(audition.prepared(),
              playback_.has_ended() ? std::vector<player::TraceRow>() : audition.observe(), now);
}

void PlaySession::draw(Meters& meters, bool shows_keys) {
  const std::string_view state = paused_ ? "paused " : waiting_ ? "waiting" : "playing";
  note_sounding_sources();
  meters.draw(
      fmt::format("{} {:.1f} / {:.1f} s", state, current().seconds(playback_.clock()),
                  current().seconds()),
      fmt::format("load {:.0f}%, {}", load_.smoothed(), text::count_of(underruns(), "underrun")),
      list_->lines(playback_.selection(), playback_.audition().selected(), room_below_status(),
                   shows_keys));
}

std::unique_ptr<output::Audition> PlaySession::change_audition() {
  // An audition that has already fallen silent needs no fade-out.
  const bool was_over = playback_.has_ended() || (playback_.awaits_repeat() && level_ == 0);
  std::unique_ptr<output::Audition> old = playback_.switch_if_ready();
  if (!old) return nullptr;
  input_ahead_ = 0;
  if (was_over) old.reset();
  open_devices();
  if (shape_of(current()) == output_->shape()) return old;
  change_layout(level_ > 0 ? old.get() : nullptr);
  return nullptr;
}

void PlaySession::change_layout(output::Audition* old) {
  std::vector<float> last;
  std::vector<float> first;
  if (old != nullptr) {
    feed_input();
    last = render_fade(*old, level_, 0);
    first = render_fade(playback_.audition(), 0, level_);
  }
  if (output_->suits(shape_of(current()))) {
    output_->reshape(shape_of(current()), last, first);
    return announce_conversion();
  }
  // More speakers need a new stream, and a sound card may allow only one stream at a time, so the
  // old stream is closed first.
  output_->write(last);
  output_->finish();
  earlier_underruns_ = underruns();
  output_.reset();
  open_devices();
  output_->write(first);
}

void PlaySession::feed_input() {
  if (!recorder_) return;
  const std::vector<float> input = recorder_->take();
  const int channels = recorder_->channels();
  // Input that piles up beyond half a second and a block, as in a pause or a stall, is dropped.
  // Otherwise all later input would be delayed by as much.
  const Frame room = current().rate() / 2 + options_.renderer.block - input_ahead_;
  const Frame frames = std::clamp<Frame>(room, 0, std::ssize(input) / channels);
  playback_.audition().feed(std::span(input).last(frames * channels), channels);
  input_ahead_ += frames;
}

bool PlaySession::render_block() {
  const std::unique_ptr<output::Audition> old = change_audition();
  const Stopwatch stopwatch;
  feed_input();
  const bool fades_out = paused_ || playback_.awaits_repeat();
  const bool silent = playback_.has_ended() || (fades_out && level_ == 0);
  Frame frames = options_.renderer.block;
  if (playback_.frames_left() > 0 && !silent) frames = std::min(frames, playback_.frames_left());
  if (old && !silent) frames = playback_.crossfade_frames();
  const int channels = current().channels();
  block_.assign(frames * channels, 0);
  if (silent) return false;
  input_ahead_ = std::max<Frame>(0, input_ahead_ - frames);
  output::Audition& audition = playback_.audition();
  audition.render(block_);
  if (old) {
    std::vector<float> before(block_.size());
    old->render(before);
    output::crossfade(before, block_, channels, 0, frames);
  }
  if (audition.repaired_samples() > 0 && !std::exchange(has_warned_of_repairs_, true)) {
    print_message(fmt::format("{}: warning: {}\n", files::shown(options_.scene),
                              output::describe_repairs(audition.repaired_samples())));
  }
  // Fade out, or fade in until the gain is back at 1.
  for (Frame frame = 0; frame < frames && (fades_out || level_ < 1); ++frame) {
    level_ = std::clamp(level_ + (fades_out ? -1.0F : 1.0F) / mixer::kFadeFrames, 0.0F, 1.0F);
    for (int channel = 0; channel < channels; ++channel)
      block_[frame * channels + channel] *= level_;
  }
  load_.add(100 * stopwatch.seconds() / current().seconds(frames));
  return true;
}

void PlaySession::report() {
  const std::size_t percentile = load_.percentile_99();
  if (recorder_) recorder_->report(options_.quiet);
  if (options_.json) {
    text::JsonWriter json(text::JsonWriter::Style::spaced);
    json.begin_object().member("underruns", underruns()).member("load_p99", percentile);
    print_result(json.end().end_line().view());
  }
  if (options_.quiet) return;
  print_message(fmt::format("played on {}: {}, load under {}% in 99% of blocks\n",
                            text::printable(output_->name()),
                            text::count_of(underruns(), "underrun"), percentile));
}

}  // namespace earshot::cli
