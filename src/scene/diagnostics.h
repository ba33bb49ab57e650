#pragma once

#include <string>
#include <vector>

#include "errors/errors.h"

namespace earshot::scene {

/// A place in a scene file, by position and by key.
struct Location {
  int line = 0;      ///< from 1; 0 if there is none
  int column = 0;    ///< in bytes, from 1
  std::string path;  ///< the keys that lead there, such as "sources[2].position"
};

/// One error or warning about a scene.
struct Diagnostic {
  enum class Severity { warning, error };

  Severity severity;
  Location location;
  std::string message;  ///< the cause, then the likely fix
};

/// An error at one place in a scene. A reader throws it, Diagnostics::attempt records it, and
/// reading goes on with the next key, so that the user sees all errors at once.
struct Fault : InputError {
  Fault(Location where, const std::string& message)
      : InputError(message), location(std::move(where)) {}

  Location location;
};

/// Collects the errors and warnings of one scene file. `file` is its name in messages.
class Diagnostics {
 public:
  explicit Diagnostics(std::string file) : file_(std::move(file)) {}

  void warn(Location location, std::string message);
  void error(Location location, std::string message);

  /// Advice is a warning about what is valid and may be meant, but often surprises. It is dropped
  /// unless `ask_for_advice` was called.
  void advise(Location location, std::string message);
  void ask_for_advice();

  /// Runs `read`, and records the Fault that it may throw. Returns whether it succeeded. Once there
  /// are too many errors, `read` is not run at all.
  template <class Read>
  bool attempt(const Read& read) {
    if (is_full()) return false;
    try {
      read();
      return true;
    } catch (const Fault& fault) {
      error(fault.location, fault.what());
      return false;
    }
  }

  // These counts include the diagnostics that were not kept.
  [[nodiscard]] int errors() const { return errors_; }
  [[nodiscard]] int warnings() const { return warnings_; }

  /// The first 100 errors and 20 warnings, in file order.
  [[nodiscard]] std::vector<Diagnostic> kept() const;

  /// The kept diagnostics, one to a line: "scene.json:7:5: error: sources[0].gain:
  /// ...".
  [[nodiscard]] std::string text() const;

 private:
  static constexpr int kMostErrors = 100;

  [[nodiscard]] bool is_full() const { return errors_ >= kMostErrors; }

  std::string file_;
  std::vector<Diagnostic> kept_;
  int errors_ = 0;
  int warnings_ = 0;
  int advice_wanted_ = 0;  ///< how many more pieces of advice to give
};

}  // namespace earshot::scene
