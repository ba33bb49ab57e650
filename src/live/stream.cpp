#include "live/stream.h"

#include <fmt/format.h>

#include <utility>

#include "errors/errors.h"
#include "live/backend_choice.h"
#include "platform/threads.h"
#include "text/escape.h"

namespace earshot::live {

Stream::Stream(const StreamRequest& request)
    : device_(find_device(request.direction, request.device)) {
  platform::allow_short_sleeps();
  const std::vector<SoundSystem> systems = sound_systems();
  const SoundSystem& system = *std::ranges::find(systems, device_.system, &SoundSystem::name);
  open(system, request);
  // Only an open stream shows where the user has routed this program. If that device has other
  // speakers, the stream is opened again to fit them.
  if (const std::string route = exchange_->route(); !route.empty() && route != device_.address) {
    for (DeviceInfo& routed : devices_of(system, request.direction)) {
      if (routed.address != route) continue;
      routed.follows_routing = true;
      const bool has_other_speakers = device_.maps != routed.maps;
      device_ = routed;
      if (has_other_speakers) open(system, request);
    }
  }
  const bool plays = request.direction == Direction::output;
  const auto frames = static_cast<Frame>(request.buffer_seconds * format_.rate);
  // An output's ring is shorter by the part of the buffering that the device has taken on. Every
  // ring can later be widened for the longest block that a JACK server may change to.
  exchange_->ring = std::make_unique<Ring>(
      std::max(Frame{kBlocksInRing} * format_.block, frames - (plays ? format_.spare : 0)) *
          channels(),
      Frame{kBlocksInRing} * kLongestPeriod * channels());
}

void Stream::open(const SoundSystem& system, const StreamRequest& request) {
  constexpr int kMaxBlock = 1 << 16;
  backend_.reset();
  // Try the requested rate, and then the device's own.
  for (const int rate : {request.rate, device_.rate}) {
    // Some of the buffering goes into the device's own buffer. Unlike the ring, that buffer also
    // prevents a gap when the thread that feeds the device is late.
    const double spare_seconds = std::min(request.buffer_seconds / 2, 0.5);
    format_ = {rate,
               request.direction == Direction::output
                   ? map_for_output(device_.maps, request.channels)
                   : map_for_input(device_.maps, request.channels.count),
               std::min(request.block, kMaxBlock), static_cast<Frame>(spare_seconds * rate)};
    backend_ = system.open(device_, request.direction, format_, *exchange_);
    if (backend_) return;
  }
  throw OutputError(fmt::format("cannot open the device {}; is another program holding it?",
                                text::backticked(name())));
}

Stream::~Stream() {
  // Closing a device that hangs could hang too, so it is left to the end of the process.
  if (hangs_) {
    static_cast<void>(backend_.release());   // NOLINT(bugprone-unused-return-value)
    static_cast<void>(exchange_.release());  // NOLINT(bugprone-unused-return-value)
  }
}

void Stream::start() {
  if (exchange_->running.exchange(true)) return;
  backend_->start();
  checked_at_ = Clock::now();
}

void Stream::pause() {
  if (exchange_->running.exchange(false)) backend_->pause();
}

void Stream::check() {
  // A sound server may itself take two seconds to take up a new stream.
  const double patience_seconds = 4 + static_cast<double>(format_.block) / format_.rate;
  // A longer time between two checks may mean that this process was stopped, not the device.
  constexpr double kLongestStepSeconds = 0.5;
  const Clock::time_point now = Clock::now();
  const std::chrono::duration<double> passed = now - std::exchange(checked_at_, now);
  still_seconds_ += std::min(passed.count(), kLongestStepSeconds);
  const std::int64_t moves = exchange_->moves;
  if (std::exchange(seen_moves_, moves) != moves || !exchange_->running) still_seconds_ = 0;
  hangs_ = hangs_ || (!exchange_->failed && still_seconds_ > patience_seconds);
  if (hangs_ || exchange_->failed)
    throw OutputError(fmt::format("the device {} has gone away", text::backticked(name())));
}

}  // namespace earshot::live
