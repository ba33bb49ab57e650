// Writes the log of refused calls. Each line is appended to the file with one unbuffered write. So
// a crash loses no line, and the lines of several processes do not run into each other.

#include "openal/refusal_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <set>

#include "files/output_file.h"
#include "platform/environment.h"
#include "platform/file.h"
#include "platform/fork.h"
#include "platform/fork_safe_mutex.h"
#include "platform/process.h"
#include "saving/message.h"

namespace earshot::openal {
namespace {

/// The refusal of a thread's present call. It has no destructor, because thread-local objects are
/// destroyed before the program's exit handlers run, and those may still call OpenAL.
struct NotedRefusal {
  bool is_set = false;
  int error = 0;
  std::array<char, 400> reason{};  ///< ends in a null character
};
constinit thread_local NotedRefusal noted;

/// The names of the tokens among a call's arguments, run together.
std::string tokens_in(std::string_view arguments) {
  std::string tokens;
  for (std::size_t at = arguments.find("AL"); at != std::string_view::npos;) {
    const std::size_t end = arguments.find_first_of(",}", at);
    tokens += arguments.substr(at, end - at);
    at = arguments.find("AL", end);
  }
  return tokens;
}

class RefusalLog {
 public:
  explicit RefusalLog(std::filesystem::path path) : path_(std::move(path)) {}

  /// `outcome` is the error and the reason.
  void add(std::string_view function, const std::string& arguments, const std::string& outcome) {
    const std::lock_guard lock(mutex_);
    forget_parent();
    Kind& kind = kinds_[fmt::format("{} {} {}", function, tokens_in(arguments), outcome)];
    kind.latest = fmt::format("{}({}): {}", function, arguments, outcome);
    if (++kind.count == kind.next_milestone) {
      kind.next_milestone *= 10;
      write_count(kind, "so far");
    } else if (kind.examples.size() < kMostExamples && kind.examples.insert(arguments).second) {
      write(kind.latest);
      ++kind.reported;
    }
  }

  /// Writes the count of each kind that has more calls than the log shows.
  void write_totals() {
    platform::notice_lost_threads();
    const std::lock_guard lock(mutex_);
    if (process_ != platform::process_id()) return;
    for (auto& [key, kind] : kinds_) {
      if (kind.count > kind.reported) write_count(kind, "in all");
    }
  }

 private:
  /// How many calls of one kind, with different numbers, get a line each.
  static constexpr std::size_t kMostExamples = 5;

  /// The calls of one function with the same tokens that were refused for the same reason.
  struct Kind {
    std::set<std::string> examples;  ///< the arguments of the calls that have their own lines
    std::string latest;              ///< the line of the most recent call
    std::int64_t count = 0;
    std::int64_t reported = 0;  ///< how many of the calls the log accounts for
    std::int64_t next_milestone = 10;
  };

  /// A forked child counts its own calls.
  void forget_parent() {
    if (std::exchange(process_, platform::process_id()) != platform::process_id()) kinds_.clear();
  }

  void write_count(Kind& kind, std::string_view when) {
    write(fmt::format("{} ({} like this {})", kind.latest, kind.count, when));
    kind.reported = kind.count;
  }

  /// The file is opened for each line, as a program may close descriptors that it does not know.
  void write(const std::string& line) {
    std::error_code error;
    const auto file = platform::File::open(path_, platform::File::Mode::append, error);
    if (!error)
      error = file.write(
          text::printable(fmt::format("{}[{}]: {}", platform::program_name(), process_, line)) +
          '\n');
    if (error && !std::exchange(has_failed_, true))
      saving::say(files::write_failure(path_, error).what());
  }

  std::filesystem::path path_;
  platform::ForkSafeMutex mutex_;  ///< guards the members below
  std::map<std::string, Kind> kinds_;
  std::int64_t process_ = 0;  ///< whose calls `kinds_` counts
  bool has_failed_ = false;
};

/// The path is made absolute at once, as the program may change its working folder.
RefusalLog* open_log() {
  const std::string path = platform::environment_variable("EARSHOT_LOG");
  std::error_code ignored;
  return path.empty() ? nullptr : new RefusalLog(std::filesystem::absolute(path, ignored));
}

RefusalLog* const kLog = open_log();  // never destroyed, as it serves exit handlers

/// A library's objects are destroyed after the exit handlers of the program that uses it.
struct TotalsAtExit {
  TotalsAtExit() = default;
  TotalsAtExit(const TotalsAtExit&) = delete;
  TotalsAtExit& operator=(const TotalsAtExit&) = delete;
  ~TotalsAtExit() {
    if (kLog != nullptr) kLog->write_totals();
  }
} const kTotalsAtExit;

}  // namespace

const bool kLogsRefusals = kLog != nullptr;

void note_refusal(int error, std::string_view reason) noexcept {
  if (!kLogsRefusals || noted.is_set) return;
  noted = {true, error};
  std::ranges::copy(reason.substr(0, noted.reason.size() - 1), noted.reason.begin());
}

bool has_noted_refusal() noexcept { return noted.is_set; }

void log_noted_refusal(std::string_view function, const std::string& arguments) noexcept try {
  noted.is_set = false;
  const std::string error =
      noted.error == 0
          ? "ignored"
          : argument_text(Token{noted.error, function.starts_with("alc") ? "ALC_" : "AL_"});
  kLog->add(function, arguments, error + ": " + noted.reason.data());
} catch (const std::exception&) {
  return;  // there was no memory for the line
}

}  // namespace earshot::openal
