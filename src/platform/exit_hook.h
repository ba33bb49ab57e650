#pragma once

namespace earshot::platform {

/// Sets the one function that runs as the process exits, while its other threads still run. Unlike
/// an `atexit` handler, it runs after all the exit handlers of the user's program, which may still
/// call Earshot. On Windows this changes how the process exits, so set it only when a hook is
/// needed.
void set_exit_hook(void (*hook)());

}  // namespace earshot::platform
