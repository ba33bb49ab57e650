#pragma once

#include <string>

#include "errors/errors.h"
#include "platform/shared_library.h"

namespace earshot::foreign {

/// A scene cannot be played at all on another library, which lacks its layout, for example.
struct Unsupported : InputError {
  using InputError::InputError;
};

/// Another OpenAL library, such as OpenAL Soft, loaded at run time. It is never unloaded, because
/// such libraries leave threads running.
class OpenAlLibrary {
 public:
  /// `name` is a path, or a file name that the system's loader looks for. Throws InputError if the
  /// library cannot be loaded, or cannot render to memory (ALC_SOFT_loopback).
  explicit OpenAlLibrary(std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// The address of a core or extension function. Throws InputError if there is none.
  [[nodiscard]] void* function(const char* name) const;

 private:
  std::string name_;
  platform::SharedLibrary library_;
};

}  // namespace earshot::foreign

/// Declares a data member that has the name of an OpenAL function and points to that function. The
/// class must have an earlier member `library`, which is the OpenAlLibrary to take it from.
// NOLINTBEGIN(bugprone-macro-parentheses): a name cannot be in parentheses
#define EARSHOT_LOADED(name) \
  decltype(&::name) name = reinterpret_cast<decltype(&::name)>(library.function(#name))
// NOLINTEND(bugprone-macro-parentheses)
