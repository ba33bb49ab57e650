// Earshot's threads on Windows, where no handler ever borrows a thread.

#include "platform/threads.h"

#include <windows.h>
// This header needs windows.h before it.
#include <mmsystem.h>

namespace earshot::platform {

void with_signals_blocked(const std::function<void()>& work) { work(); }

void allow_short_sleeps() { [[maybe_unused]] static const MMRESULT once = timeBeginPeriod(1); }

}  // namespace earshot::platform
