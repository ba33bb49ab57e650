// Earshot's threads on Windows. Windows runs a Ctrl-C handler on a new thread, and never interrupts
// an existing one, so there are no signals to block.

#include "platform/threads.h"

#include <windows.h>
// This header needs windows.h before it.
#include <mmsystem.h>

namespace earshot::platform {

void with_signals_blocked(const std::function<void()>& work) { work(); }

void allow_short_sleeps() { [[maybe_unused]] static const MMRESULT once = timeBeginPeriod(1); }

}  // namespace earshot::platform
