#pragma once

#include <filesystem>
#include <future>
#include <optional>
#include <set>
#include <string>
#include <thread>

#include "files/folders.h"

/// For `earshot launch`: programs that bring an OpenAL of their own.
namespace earshot::cli {

/// Makes the Java programs that this process starts load `library`. LWJGL 3, on which libGDX and
/// most other Java games stand, would otherwise unpack its own OpenAL and open that by its path.
void substitute_library_in_java(const std::filesystem::path& library);

/// Watches the programs that this process starts, until one of them opens a device on Earshot's
/// library. If none does, it can tell which other OpenAL they had.
class OpenAlWatch {
 public:
  /// `library` is Earshot's. Make the watch before `program` is started.
  OpenAlWatch(std::filesystem::path library, const std::string& program);
  ~OpenAlWatch() { stop(); }
  OpenAlWatch(const OpenAlWatch&) = delete;
  OpenAlWatch& operator=(const OpenAlWatch&) = delete;

  [[nodiscard]] bool has_reached_earshot() const;

  /// Ends the watch. Says which other OpenAL was seen, and how to replace it. Empty if there was
  /// none, or if Earshot was reached.
  std::string describe_other_openal();

 private:
  void watch(const std::future<void>& stopped);
  void stop();

  std::filesystem::path library_;
  std::optional<files::ScratchFolder> folder_;  ///< for the mark that the library leaves
  std::set<std::filesystem::path> code_files_;  ///< the executables and libraries that were seen
  std::promise<void> stopping_;
  std::thread thread_;
};

}  // namespace earshot::cli
