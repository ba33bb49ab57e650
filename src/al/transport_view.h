#pragma once

#include <memory>

#include "al/outbox.h"
#include "al/progress.h"
#include "containers/backlog.h"

namespace earshot::al {

/// A source's transport as a program sees it. The transport is the state of play and the position.
/// The view starts from the renderer's last report, and applies the commands that the report does
/// not yet include. A program thus reads back the effect of its calls at once, without waiting for
/// the renderer.
class TransportView {
 public:
  explicit TransportView(const Outbox& outbox) : outbox_(&outbox), lags_(outbox.is_concurrent()) {}

  [[nodiscard]] const std::shared_ptr<Progress>& progress() const { return progress_; }

  /// Takes in a new report, if there is one. `begin` is the playlist's first frame.
  void catch_up(Frame begin);

  [[nodiscard]] const Transport& transport() const { return transport_; }

  /// Applies a command that is being sent to the renderer. Call `catch_up` first.
  void apply(const TransportCommand& command, Frame begin);

  /// Whether playback may yet go back to the first buffer: looping is on, or the renderer may still
  /// be looping because it has not taken the command that turned looping off.
  [[nodiscard]] bool may_loop() const {
    return transport_.looping || (lags_ && unlooped_at_ >= untaken_.begin_index());
  }

  /// The frame of `playlist` that is being heard over the source's slowest path to the listener; 0
  /// if that is not known.
  [[nodiscard]] Frame heard_of(const sound::Playlist* playlist) const {
    return playlist == heard_playlist_ ? heard_ : 0;
  }

  /// The device's frame at which the transport had its position; empty until the renderer has taken
  /// every command.
  [[nodiscard]] std::optional<Frame> device_frame() const {
    return untaken_.all().empty() ? std::optional(device_frame_) : std::nullopt;
  }

 private:
  const Outbox* outbox_;
  bool lags_;  ///< whether the renderer may have run on while a command was being sent
  std::shared_ptr<Progress> progress_ = std::make_shared<Progress>();
  Transport transport_;
  Backlog<TransportCommand> untaken_;  ///< sent, but not yet counted in a report
  std::int64_t unlooped_at_ = -1;      ///< the index of the last command that turned looping off
  const sound::Playlist* heard_playlist_ = nullptr;  // this and the next two: as last reported
  Frame heard_ = 0;
  Frame device_frame_ = 0;
};

}  // namespace earshot::al
