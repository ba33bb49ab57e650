#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

/// Standard input, output and error, and the terminal behind them. File::open_standard_output is
/// the way to write results.
namespace earshot::platform {

enum class StandardStream { input, output, error };

/// Call this first in `main`. Afterwards a write to a closed pipe, or past the limit on file sizes,
/// fails with an error that can be reported, and does not kill the process.
void prepare_standard_streams();

bool is_terminal(StandardStream stream);

/// The width in characters of the stream's terminal. Empty if there is none, or it does not say.
std::optional<int> terminal_columns(StandardStream stream);

/// The height in lines of the stream's terminal. Empty if there is none, or it does not say.
std::optional<int> terminal_rows(StandardStream stream);

/// Whether a shell runs this process as a background job of the stream's terminal. Such a job would
/// be stopped for changing the terminal's modes, and would write over the shell's prompt.
bool is_in_background(StandardStream stream);

/// Writes at once, with no buffer and no lock, so a signal handler may call it. A failure is
/// ignored, as there is nowhere left to report it.
void write_to_standard_error(std::string_view text);

/// While this object lives, all that any thread or library writes to standard error is discarded.
class MutedStandardError {
 public:
  MutedStandardError();
  ~MutedStandardError();
  MutedStandardError(const MutedStandardError&) = delete;
  MutedStandardError& operator=(const MutedStandardError&) = delete;

 private:
  std::intptr_t original_;  ///< the system's handle on the real standard error
};

}  // namespace earshot::platform
