#include "cli/play_session.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/interruption.h"
#include "files/reading.h"
#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::cli {
namespace {

using Key = Keyboard::Key;

constexpr double kSeekSeconds = 5;
constexpr Frame kCrossfadeFrames = 1024;

live::Shape shape_of(const preflight::PreparedScene& prepared) {
  return live::shape_of(prepared.scene.output.device);
}

/// Renders kCrossfadeFrames, with a gain that moves evenly from one value to another.
std::vector<float> render_fade(output::Playhead& playhead, float from, float to) {
  const int channels = playhead.prepared().channels();
  std::vector<float> block(kCrossfadeFrames * channels);
  playhead.render(block);
  for (std::size_t i = 0; i < block.size(); ++i) {
    const std::size_t frame = i / channels;
    block[i] *= from + (to - from) * static_cast<float>(frame) / kCrossfadeFrames;
  }
  return block;
}

}  // namespace

PlaySession::PlaySession(const PlayOptions& options, preflight::PreparedScene prepared)
    : options_(options),
      playhead_(
          std::make_unique<output::Playhead>(std::move(prepared), options.renderer.execution)) {
  watcher_.add(options.scene);
  for (const scene::Input& input : current().scene.inputs) watcher_.add(input.path);
  playhead_->skip_to(std::llround(options.from * current().rate()));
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
    recorder_.emplace(options_.input, current().rate(), captures ? 1 : 2);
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
  if (!is_interrupted() && (has_ended() || !output_->is_held_up())) output_->finish();
  if (recorder_) recorder_->take();
  report();
}

void PlaySession::play() {
  Keyboard keyboard;
  if (keyboard.is_active() && !options_.quiet)
    print_message("space: pause, arrows: seek, r: restart, q: quit\n");
  Meters meters(!options_.quiet);
  while (!is_interrupted() && read_keys(keyboard) && handle_end()) {
    if (seek_target_ && !next_.valid()) prepare(current(), *seek_target_);
    if (options_.watch) watch();
    if (output_->is_held_up()) {
      feed_input();
      continue;
    }
    render_block() ? output_->write(block_) : output_->rest(block_);
    meters.measure(block_, current().channels());
    if (meters.is_due()) draw(meters);
  }
}

bool PlaySession::read_keys(Keyboard& keyboard) {
  const auto step = static_cast<Frame>(kSeekSeconds * current().rate());
  for (Key key = keyboard.poll(); key != Key::none; key = keyboard.poll()) {
    if (key == Key::quit) return false;
    if (key == Key::pause) paused_ = !paused_;
    if (key == Key::restart) seek_target_ = 0;
    if (key == Key::back || key == Key::forward) {
      seek_target_ = std::clamp<Frame>(
          seek_target_.value_or(playhead_->clock()) + (key == Key::back ? -step : step), 0,
          current().frames);
    }
  }
  return true;
}

bool PlaySession::handle_end() {
  if (has_ended() && options_.loop && current().frames > 0)
    playhead_ = std::make_unique<output::Playhead>(current(), options_.renderer.execution);
  const bool waited = std::exchange(waiting_, has_ended() && options_.watch);
  if (waiting_ && !waited && !options_.quiet) print_message("waiting for the next edit\n");
  return !has_ended() || waiting_ || seek_target_;
}

void PlaySession::draw(Meters& meters) {
  const std::string_view state = paused_ ? "paused " : waiting_ ? "waiting" : "playing";
  meters.draw(
      fmt::format("{} {:.1f} / {:.1f} s", state, current().seconds(playhead_->clock()),
                  current().seconds()),
      fmt::format("load {:.0f}%, {}", load_.smoothed(), text::count_of(underruns(), "underrun")));
}

Frame PlaySession::first_frame(const preflight::PreparedScene& edited) const {
  const Frame from = std::llround(options_.from * edited.rate());
  return from < edited.frames ? from : 0;
}

void PlaySession::prepare(preflight::PreparedScene prepared, Frame frame) {
  next_ = std::async(
      std::launch::async, [this, frame, target = seek_target_, copy = std::move(prepared)] {
        auto playhead = std::make_unique<output::Playhead>(copy, options_.renderer.execution);
        playhead->skip_to(std::min(frame, copy.frames));
        return NextPlayhead{std::move(playhead), {}, target, false};
      });
}

void PlaySession::watch() {
  if (next_.valid() || stopwatch_.seconds() < next_watch_) return;
  next_watch_ = stopwatch_.seconds() + 0.05;
  if (watcher_.has_settled_change()) reload();
}

void PlaySession::reload() {
  // The devices keep their sample rate, so an edit of the scene's rate has no effect until the next
  // run.
  scene::Overrides overrides = options_.overrides;
  overrides.rate = current().rate();
  next_ = std::async(std::launch::async, [this, overrides, frame = playhead_->clock(),
                                          ended = has_ended()] {
    inputs::SoundLibrary library;
    scene::Diagnostics diagnostics(files::shown(options_.scene));
    NextPlayhead next{nullptr, {}, {}, true};
    auto edited = preflight::prepare(scene::read_scene(options_.scene, overrides, library,
                                                       diagnostics, {.named_files = &next.inputs}),
                                     diagnostics);
    if (edited) {
      next.playhead =
          std::make_unique<output::Playhead>(std::move(*edited), options_.renderer.execution);
      if (!ended && frame < next.playhead->prepared().frames) next.playhead->skip_to(frame);
    }
    print_message(diagnostics.text());
    if (!options_.quiet) {
      print_message(next.playhead ? "reloaded\n"
                    : ended       ? "still waiting for a good edit\n"
                                  : "still playing the last good scene\n");
    }
    return next;
  });
}

std::unique_ptr<output::Playhead> PlaySession::change_playhead() {
  if (!next_.valid() || next_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return nullptr;
  NextPlayhead next = next_.get();
  for (const scene::Input& input : next.inputs) watcher_.add(input.path);
  if (next.target == seek_target_) seek_target_.reset();
  if (!next.playhead) return nullptr;
  if (next.follows_clock) {
    const preflight::PreparedScene& edited = next.playhead->prepared();
    if (has_ended() || playhead_->clock() >= edited.frames) {
      prepare(edited, seek_target_.value_or(first_frame(edited)));
      return nullptr;
    }
    next.playhead->skip_to(playhead_->clock());
  }
  const bool ended = has_ended();
  std::unique_ptr<output::Playhead> old = std::exchange(playhead_, std::move(next.playhead));
  input_ahead_ = 0;
  if (ended) old.reset();
  open_devices();
  if (shape_of(current()) == output_->shape()) return old;
  change_layout(level_ > 0 ? old.get() : nullptr);
  return nullptr;
}

void PlaySession::change_layout(output::Playhead* old) {
  std::vector<float> last;
  std::vector<float> first;
  if (old != nullptr) {
    feed_input();
    last = render_fade(*old, level_, 0);
    first = render_fade(*playhead_, 0, level_);
  }
  if (output_->suits(shape_of(current()))) {
    output_->reshape(shape_of(current()), last, first);
    return announce_conversion();
  }
  // More speakers need a new stream, and a card may take only one at a time.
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
  // Input that piles up during a pause or a stall is dropped. Otherwise all later input would be
  // delayed by as much.
  const Frame room = current().rate() / 2 + options_.renderer.block - input_ahead_;
  const Frame frames = std::clamp<Frame>(room, 0, std::ssize(input) / channels);
  playhead_->feed(std::span(input).last(frames * channels), channels);
  input_ahead_ += frames;
}

bool PlaySession::render_block() {
  const Stopwatch stopwatch;
  const std::unique_ptr<output::Playhead> old = change_playhead();
  feed_input();
  const Frame block = options_.renderer.block;
  const bool silent = has_ended() || (paused_ && level_ == 0);
  const Frame frames = silent ? block
                       : old  ? kCrossfadeFrames
                              : std::min(block, current().frames - playhead_->clock());
  const int channels = current().channels();
  block_.assign(frames * channels, 0);
  if (silent) return false;
  input_ahead_ = std::max<Frame>(0, input_ahead_ - frames);
  playhead_->render(block_);
  if (old) crossfade_from(*old);
  if (playhead_->repaired_samples() > 0 && !std::exchange(has_warned_of_repairs_, true)) {
    print_message(fmt::format("{}: warning: {}\n", files::shown(options_.scene),
                              output::describe_repairs(playhead_->repaired_samples())));
  }
  for (Frame frame = 0; frame < frames && (paused_ || level_ < 1); ++frame) {
    level_ = std::clamp(level_ + (paused_ ? -1.0F : 1.0F) / mixer::kFadeFrames, 0.0F, 1.0F);
    for (int channel = 0; channel < channels; ++channel)
      block_[frame * channels + channel] *= level_;
  }
  load_.add(100 * stopwatch.seconds() / current().seconds(frames));
  return true;
}

void PlaySession::crossfade_from(output::Playhead& old) {
  std::vector<float> before(block_.size());
  old.render(before);
  for (std::size_t i = 0; i < block_.size(); ++i) {
    const std::size_t frame = i / current().channels();
    block_[i] = before[i] + (block_[i] - before[i]) * static_cast<float>(frame) / kCrossfadeFrames;
  }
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
