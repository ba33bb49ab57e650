#include "al/transport_view.h"

namespace earshot::al {

void TransportView::catch_up(Frame begin) {
  if (!outbox_->is_rendering()) progress_->ask();
  const std::optional<Report> report = progress_->take_new();
  if (!report) return;
  const Transport seen = std::exchange(transport_, report->transport);
  untaken_.drop_until(report->commands_taken);
  for (const TransportCommand& command : untaken_.all()) transport_.apply(command, begin);
  // If the program paused while a block was being mixed, the renderer played to that block's end,
  // and reports a later position. The offset of a paused source must not change once the program
  // may have read it, so the earlier position is kept.
  const bool stays_paused = seen.state == SourceState::paused && transport_.state == seen.state;
  if (lags_ && stays_paused && !report->delayed) transport_.position = seen.position;
  heard_playlist_ = report->playlist;
  heard_ = report->slowest;
  device_frame_ = report->device_frame;
}

void TransportView::apply(const TransportCommand& command, Frame begin) {
  lags_ = lags_ || outbox_->is_rendering();
  const bool was_looping = transport_.looping;
  transport_.apply(command, begin);
  if (was_looping && !transport_.looping) unlooped_at_ = untaken_.end_index();
  untaken_.push_back(command);
}

}  // namespace earshot::al
