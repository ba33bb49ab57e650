#include "live/stream.h"

#include <fmt/format.h>

#include <utility>

#include "text/errors.h"
#include "text/escape.h"

namespace earshot::live {

Stream::Stream(const StreamRequest& request) {
  constexpr int kMaxBlock = 1 << 16;
  const DeviceInfo device = find_device(request.direction, request.device);
  const std::vector<SoundSystem> systems = sound_systems();
  const SoundSystem& system = *std::ranges::find(systems, device.system, &SoundSystem::name);
  const bool plays = request.direction == Direction::output;
  name_ = device.name;
  for (const int rate : {request.rate, device.rate}) {
    // What the device holds also covers a delay of its own thread, which the ring cannot.
    const double spare_seconds = std::min(request.buffer_seconds / 2, 0.5);
    format_ = {rate,
               plays ? map_for_output(device.maps, request.channels)
                     : map_for_input(device.maps, request.channels.count),
               std::min(request.block, kMaxBlock), static_cast<Frame>(spare_seconds * rate)};
    backend_ = system.open(device, request.direction, format_, *exchange_);
    if (!backend_) continue;
    const auto frames = static_cast<Frame>(request.buffer_seconds * format_.rate);
    exchange_->ring = std::make_unique<Ring>(
        std::max<Frame>(3 * format_.block, frames - (plays ? format_.spare : 0)) * channels());
    return;
  }
  throw OutputError(fmt::format("cannot open the device {}; is another program holding it?",
                                text::backticked(name_)));
}

Stream::~Stream() {
  // Closing a device that hangs could hang too, so it is left to the end of the process.
  if (hangs_) {
    static_cast<void>(backend_.release());   // NOLINT(bugprone-unused-return-value)
    static_cast<void>(exchange_.release());  // NOLINT(bugprone-unused-return-value)
  }
}

void Stream::start() {
  checked_at_ = Clock::now();
  exchange_->counting = true;
  backend_->start();
}

void Stream::check() {
  // A sound server may itself take two seconds to take up a new stream.
  const double patience_seconds = 4 + static_cast<double>(format_.block) / format_.rate;
  // A longer time between two checks may be one for which the process, not the device, was stopped.
  constexpr double kLongestStepSeconds = 0.5;
  const Clock::time_point now = Clock::now();
  const std::chrono::duration<double> passed = now - std::exchange(checked_at_, now);
  still_seconds_ += std::min(passed.count(), kLongestStepSeconds);
  const std::int64_t moves = exchange_->moves;
  if (std::exchange(seen_moves_, moves) != moves) still_seconds_ = 0;
  hangs_ = hangs_ || (!exchange_->failed && still_seconds_ > patience_seconds);
  if (hangs_ || exchange_->failed)
    throw OutputError(fmt::format("the device {} has gone away", text::backticked(name_)));
}

}  // namespace earshot::live
