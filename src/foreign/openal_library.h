#pragma once

#include <string>

#include "platform/shared_library.h"

namespace earshot::foreign {

/// An OpenAL implementation, loaded at run time. It stays loaded, as such libraries keep threads.
class OpenAlLibrary {
 public:
  /// `name` is a path, or a name for the system's search. Throws InputError.
  explicit OpenAlLibrary(std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// A core or extension function. Throws InputError if there is none.
  [[nodiscard]] void* function(const char* name) const;

 private:
  std::string name_;
  platform::SharedLibrary library_;
};

}  // namespace earshot::foreign

/// A member that holds an OpenAL function, for a class with an OpenAlLibrary named `library`.
// NOLINTBEGIN(bugprone-macro-parentheses): a name cannot be in parentheses
#define EARSHOT_LOADED(name) \
  decltype(&::name) name = reinterpret_cast<decltype(&::name)>(library.function(#name))
// NOLINTEND(bugprone-macro-parentheses)
