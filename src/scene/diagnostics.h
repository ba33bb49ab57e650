#pragma once

#include <string>
#include <vector>

#include "errors/errors.h"

namespace earshot::scene {

/// A place in a scene file.
struct Location {
  int line = 0;  ///< from 1; 0 if there is none
  int column = 0;
  std::string path;  ///< such as "sources[2].position"
};

struct Diagnostic {
  enum class Severity { warning, error };

  Severity severity;
  Location location;
  std::string message;  ///< the cause, then the likely fix
};

/// One fault in a scene. Readers throw it, and go on with the next part once it is noted.
struct Fault : InputError {
  Fault(Location where, const std::string& message)
      : InputError(message), location(std::move(where)) {}

  Location location;
};

/// Everything that is wrong or doubtful in one scene file.
class Diagnostics {
 public:
  explicit Diagnostics(std::string file) : file_(std::move(file)) {}

  void warn(Location location, std::string message);
  void error(Location location, std::string message);

  /// Runs `read`, and notes the Fault that it may throw. Returns whether there was none.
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

  [[nodiscard]] int errors() const { return errors_; }
  [[nodiscard]] int warnings() const { return warnings_; }

  [[nodiscard]] const std::vector<Diagnostic>& kept() const { return kept_; }

  /// In file order, one to a line: "scene.json:7:5: error: sources[0].gain: ...".
  [[nodiscard]] std::string text() const;

 private:
  static constexpr int kMostErrors = 100;

  [[nodiscard]] bool is_full() const { return errors_ >= kMostErrors; }

  std::string file_;
  std::vector<Diagnostic> kept_;
  int errors_ = 0;
  int warnings_ = 0;
};

}  // namespace earshot::scene
