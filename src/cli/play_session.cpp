#include "cli/play_session.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cli/interruption.h"
#include "files/reading.h"
#include "text/escape.h"

namespace earshot::cli {
namespace {

using Key = Keyboard::Key;

constexpr double kSeekSeconds = 5;
constexpr Frame kCrossfadeFrames = 1024;

live::Shape shape_of(const player::Program& program) {
  return {program.rate(), program.scene.output.device.channel_set()};
}

}  // namespace

PlaySession::PlaySession(const PlayOptions& options, player::Program program)
    : options_(options),
      take_(std::make_unique<player::Playhead>(std::move(program), options.performance.execution)) {
  watcher_.add(options.scene);
  for (const scene::Input& input : this->program().scene.inputs) watcher_.add(input.path);
  take_->skip_to(std::llround(options.from * this->program().rate()));
  open_devices();
}

void PlaySession::open_devices() {
  if (!output_) {
    {
      const Hush hush(options_.input.verbose);
      output_.emplace(options_.device, shape_of(program()), options_.latency_ms / 1000,
                      static_cast<int>(options_.performance.block));
    }
    if (const std::string conversion = output_->conversion(); !conversion.empty()) {
      print_message(
          fmt::format("converting from {} for {}\n", conversion, text::printable(output_->name())));
    }
  }
  const bool captures = std::ranges::any_of(program().scene.sources, &scene::Source::captures);
  if (!recorder_ && (captures || !options_.input.file.empty()))
    recorder_.emplace(options_.input, program().rate(), captures ? 1 : 2);
}

void PlaySession::run() {
  const Keyboard keyboard;
  if (keyboard.is_active() && !options_.quiet)
    print_message("space: pause, arrows: seek, r: restart, q: quit\n");
  Meters meters(!options_.quiet);
  while (!is_interrupted() && handle(keyboard.poll())) {
    if (take_->clock() >= program().frames) {
      if (!options_.loop || program().frames == 0) break;
      take_ = std::make_unique<player::Playhead>(program(), options_.performance.execution);
    }
    if (options_.watch) watch();
    render_block();
    output_->write(block_);
    meters.measure(block_, program().channels());
    if (!meters.is_due()) continue;
    meters.draw(
        fmt::format("{} {:.1f} / {:.1f} s", paused_ ? "paused " : "playing",
                    program().seconds(take_->clock()), program().seconds()),
        fmt::format("load {:.0f}%, {}", load_, text::count_of(output_->underruns(), "underrun")));
  }
  if (!is_interrupted()) output_->finish();
  if (recorder_) recorder_->take();
  report();
}

bool PlaySession::handle(Key key) {
  const auto step = static_cast<Frame>(kSeekSeconds * program().rate());
  if (key == Key::pause) paused_ = !paused_;
  if (key == Key::back) seek(take_->clock() - step);
  if (key == Key::forward) seek(take_->clock() + step);
  if (key == Key::restart) seek(0);
  return key != Key::quit;
}

void PlaySession::seek(Frame frame) {
  if (next_.valid()) return;
  next_ = std::async(std::launch::async, [this, frame, copy = program()] {
    auto take = std::make_unique<player::Playhead>(copy, options_.performance.execution);
    take->skip_to(std::clamp<Frame>(frame, 0, copy.frames));
    return Prepared{std::move(take), {}, false};
  });
}

void PlaySession::watch() {
  if (next_.valid() || stopwatch_.seconds() < next_watch_) return;
  next_watch_ = stopwatch_.seconds() + 0.05;
  if (watcher_.has_settled_change()) reload();
}

void PlaySession::reload() {
  // The devices stay at their rate, so an edit of the scene's own has no effect until the next run.
  scene::Overrides overrides = options_.overrides;
  overrides.rate = program().rate();
  next_ = std::async(std::launch::async, [this, overrides, frame = take_->clock()] {
    scene::SoundLibrary library;
    scene::Diagnostics diagnostics(files::shown(options_.scene));
    Prepared prepared{nullptr, {}, true};
    auto edited = player::prepare(
        scene::read_scene(options_.scene, overrides, library, diagnostics, &prepared.inputs),
        diagnostics);
    if (edited) {
      prepared.take =
          std::make_unique<player::Playhead>(std::move(*edited), options_.performance.execution);
      prepared.take->skip_to(frame);
    }
    print_message(diagnostics.text());
    if (!options_.quiet)
      print_message(prepared.take ? "reloaded\n" : "still playing the last good scene\n");
    return prepared;
  });
}

void PlaySession::render_block() {
  const Stopwatch stopwatch;
  std::unique_ptr<player::Playhead> old;
  if (next_.valid() && next_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
    Prepared prepared = next_.get();
    for (const scene::Input& input : prepared.inputs) watcher_.add(input.path);
    if (prepared.take) {
      if (prepared.follows_clock) prepared.take->skip_to(take_->clock());
      old = std::exchange(take_, std::move(prepared.take));
      if (old->program().channels() != program().channels()) {
        old.reset();
        output_.reset();
      }
      open_devices();
    }
  }
  if (recorder_) take_->feed(recorder_->take(), recorder_->channels());
  const Frame frames =
      old ? kCrossfadeFrames
          : std::clamp<Frame>(program().frames - take_->clock(), 1, options_.performance.block);
  const int channels = program().channels();
  block_.assign(frames * channels, 0);
  if (paused_ && level_ == 0) return;
  take_->render(block_);
  if (old) crossfade_from(*old);
  for (Frame frame = 0; frame < frames && (paused_ || level_ < 1); ++frame) {
    level_ = std::clamp(level_ + (paused_ ? -1.0F : 1.0F) / mixer::kFadeFrames, 0.0F, 1.0F);
    for (int channel = 0; channel < channels; ++channel)
      block_[frame * channels + channel] *= level_;
  }
  const double percent = 100 * stopwatch.seconds() / program().seconds(frames);
  ++loads_[static_cast<std::size_t>(
      std::min<double>(percent, static_cast<double>(loads_.size() - 1)))];
  load_ += (percent - load_) / 20;
}

void PlaySession::crossfade_from(player::Playhead& old) {
  std::vector<float> before(block_.size());
  old.render(before);
  for (std::size_t i = 0; i < block_.size(); ++i) {
    const std::size_t frame = i / program().channels();
    block_[i] = before[i] + (block_[i] - before[i]) * static_cast<float>(frame) / kCrossfadeFrames;
  }
}

void PlaySession::report() {
  std::int64_t above = std::accumulate(loads_.begin(), loads_.end(), std::int64_t{0}) / 100;
  std::size_t percentile = loads_.size();
  while (percentile > 1 && (above -= loads_[percentile - 1]) >= 0) --percentile;
  if (recorder_) recorder_->report(options_.quiet);
  const int underruns = output_->underruns();
  if (options_.json)
    print_result(fmt::format("{{\"underruns\": {}, \"load_p99\": {}}}\n", underruns, percentile));
  if (options_.quiet) return;
  print_message(fmt::format("played on {}: {}, load under {}% in 99% of blocks\n",
                            text::printable(output_->name()), text::count_of(underruns, "underrun"),
                            percentile));
}

}  // namespace earshot::cli
