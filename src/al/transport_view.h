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

  /// Where the renderer puts its reports.
  [[nodiscard]] const std::shared_ptr<Progress>& progress() const { return progress_; }

  /// Takes in a new report, if there is one. `begin` is the first frame of the source's playlist,
  /// which is its queue of buffers. That frame is above 0 once buffers have been unqueued.
  void catch_up(Frame begin);

  [[nodiscard]] const Transport& transport() const { return transport_; }

  /// Applies a command that is being sent to the renderer. Call `catch_up` first.
  void apply(const TransportCommand& command, Frame begin);

  /// Whether playback may yet go back to the first buffer: looping is on, or the renderer may still
  /// be looping because it has not taken the command that turned looping off.
  [[nodiscard]] bool may_loop() const {
    return transport_.looping || (lags_ && unlooped_at_ >= untaken_.begin_index());
  }

  /// How far the listener has heard `playlist`, in frames; 0 if that is not known. Sound takes time
  /// to travel, and may arrive by several routes. This is the position on the slowest of them.
  [[nodiscard]] Frame heard_of(const sound::Playlist* playlist) const {
    return playlist == heard_playlist_ ? heard_ : 0;
  }

  /// The time stamp of the transport's position, in frames of the device's clock. It is empty until
  /// the renderer has taken every command.
  [[nodiscard]] std::optional<Frame> device_frame() const {
    return untaken_.all().empty() ? std::optional(device_frame_) : std::nullopt;
  }

 private:
  const Outbox* outbox_;
  /// Whether the renderer may take a command later than the program sent it, as it does when it
  /// runs on another thread.
  bool lags_;
  std::shared_ptr<Progress> progress_ = std::make_shared<Progress>();
  Transport transport_;
  Backlog<TransportCommand> untaken_;  ///< sent, but not yet counted in a report
  std::int64_t unlooped_at_ = -1;      ///< the index of the last command that turned looping off
  const sound::Playlist* heard_playlist_ = nullptr;  // this and the next two: as last reported
  Frame heard_ = 0;
  Frame device_frame_ = 0;
};

}  // namespace earshot::al
