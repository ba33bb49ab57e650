#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace earshot::platform {

/// A shared library that is loaded at run time. It is never unloaded, as it may have started
/// threads. Its symbols do not replace those of any other library.
class SharedLibrary {
 public:
  /// `name` is a path, or a bare name. A bare name means the file in the working folder if there is
  /// one, and is otherwise looked for where the system keeps libraries. On failure, `error` gets
  /// the system's explanation, which names the library.
  static std::optional<SharedLibrary> load(const std::string& name, std::string& error);

  /// The address of an exported function, or null if the library has none of that name.
  [[nodiscard]] void* find(const char* symbol) const;

 private:
  explicit SharedLibrary(void* handle) : handle_(handle) {}

  void* handle_;
};

/// The file name under which programs on this system load OpenAL.
const char* openal_file_name();

/// Makes the programs that this process starts afterwards load `library` in place of any other
/// library of the same file name, even a copy that a program brings with it.
void substitute_library_in_children(const std::filesystem::path& library);

/// Why the substitution cannot work in `program`, and what to do. Empty if nothing shows that.
std::string obstacle_to_substitution(const std::string& program);

}  // namespace earshot::platform
