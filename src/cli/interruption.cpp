#include "cli/interruption.h"

#include <atomic>

#include "files/output_group.h"
#include "platform/interruption.h"
#include "platform/standard_streams.h"

namespace earshot::cli {
namespace {

constinit Cancellation requested_by_interruption;
std::atomic<bool> is_batch = false;

/// Ends a command whose time to tidy up has run out, unless it is still putting output files in
/// place. It runs in a signal handler, once every second from then on.
void end_overdue_command() {
  constexpr int kMostExtraSeconds = 60;
  static std::atomic<int> extra_seconds = 0;
  if (files::OutputGroup::any_unsettled() && extra_seconds++ < kMostExtraSeconds) return;
  platform::write_to_standard_error(is_batch ? "earshot: interrupted; finished scenes have their "
                                               "new files, and no other file was changed\n"
                                             : "earshot: interrupted\n");
  platform::end_by_interruption();
}

}  // namespace

void defer_interruptions() {
  platform::catch_interruptions({.on_interruption = [] { requested_by_interruption.request(); },
                                 .grace_seconds = 2,
                                 .on_overdue = end_overdue_command});
}

void defer_interruptions_of_batch() {
  is_batch = true;
  defer_interruptions();
}

const Cancellation& interruption() { return requested_by_interruption; }

std::string interruption_message(const Cancelled& cancelled) {
  if (dynamic_cast<const Interrupted*>(&cancelled) != nullptr) return cancelled.what();
  return Interrupted().what();
}

}  // namespace earshot::cli
