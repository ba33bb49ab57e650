#include "cli/other_openal.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <chrono>

#include "files/reading.h"
#include "platform/environment.h"
#include "platform/paths.h"
#include "platform/process.h"
#include "platform/threads.h"
#include "saving/launch_mark.h"
#include "text/words.h"

namespace earshot::cli {
namespace {

/// Whether the file holds OpenAL Soft's code, going by the name of a variable that it reads.
bool has_openal_soft_inside(const std::filesystem::path& file) try {
  // The name is in lower case here, so that this executable does not match.
  std::string sign = "alsoft_trap_alc_error";
  for (char& letter : sign) letter = static_cast<char>(std::toupper(letter));
  bool found = false;
  std::string window;  // a block, after the end of the block before it
  files::read_blocks(file, [&](std::string_view block) {
    window.erase(0, window.size() - std::min(window.size(), sign.size())).append(block);
    found = found || window.find(sign) != std::string::npos;
  });
  return found;
} catch (const InputError&) {
  return false;
}

/// The system's libraries are large, and have no OpenAL built in.
bool is_system_library(const std::filesystem::path& file) {
  const std::string path = platform::path_text(file);
  return (path.starts_with("/usr/lib") || path.starts_with("/lib")) &&
         path.find(".so") != std::string::npos;
}

}  // namespace

void substitute_library_in_java(const std::filesystem::path& library) {
  // Every Java VM reads this variable. It splits the text at spaces outside quotes, has no way to
  // escape a quote, and may decode the text as ASCII. For a path that would not survive, the bare
  // name is given, which finds the library that the program has been made to load already.
  constexpr const char* kVariable = "JAVA_TOOL_OPTIONS";
  const std::string path = platform::path_text(library);
  const bool is_plain = std::ranges::all_of(
      path, [](char letter) { return letter >= ' ' && letter <= '~' && letter != '"'; });
  const std::string own = platform::environment_variable(kVariable);
  platform::set_environment_variable(
      kVariable, fmt::format(R"({}{}-Dorg.lwjgl.openal.libname="{}")", own, own.empty() ? "" : " ",
                             is_plain ? path : library.filename().string()));
}

OpenAlWatch::OpenAlWatch(std::filesystem::path library, const std::string& program)
    : library_(std::move(library)), code_files_{program} {
  try {
    folder_.emplace();
    platform::set_environment_variable(
        saving::kLaunchMarkVariable,
        platform::path_text(std::filesystem::absolute(*folder_ / "reached")));
    thread_ = platform::thread_without_signals(&OpenAlWatch::watch, this, stopping_.get_future());
  } catch (const std::runtime_error&) {
    code_files_.clear();  // the program can run all the same, with nothing known of its OpenAL
  }
}

bool OpenAlWatch::has_reached_earshot() const {
  return folder_ && files::is_there(*folder_ / "reached");
}

/// The watch looks often at first, to catch a program that soon ends.
void OpenAlWatch::watch(const std::future<void>& stopped) {
  using namespace std::chrono_literals;
  for (auto pause = 10ms;
       stopped.wait_for(pause) == std::future_status::timeout && !has_reached_earshot();
       pause = std::min(pause * 3 / 2, 1000ms))
    code_files_.merge(platform::code_files_of_descendants());
}

void OpenAlWatch::stop() {
  if (!thread_.joinable()) return;
  stopping_.set_value();
  thread_.join();
}

std::string OpenAlWatch::describe_other_openal() {
  stop();
  if (has_reached_earshot()) return "";
  std::string built_in;
  for (const std::filesystem::path& file : code_files_) {
    std::error_code ignored;
    if (std::filesystem::equivalent(file, library_, ignored)) continue;
    if (text::lowercase(file.filename().string()).starts_with("libopenal")) {
      return fmt::format(
          "the program opened its own OpenAL, {}, by its path. Tell the program to load {}, or "
          "replace that file with a link to it",
          files::shown(file), files::shown(library_));
    }
    if (built_in.empty() && !is_system_library(file) &&
        std::filesystem::is_regular_file(file, ignored) && has_openal_soft_inside(file)) {
      built_in = fmt::format(
          "{} has OpenAL Soft built in. Use a build that loads OpenAL as a shared library, {}",
          files::shown(file), library_.filename().string());
    }
  }
  return built_in;
}

}  // namespace earshot::cli
