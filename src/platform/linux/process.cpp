// What Linux tells about processes, for which POSIX has no function.

#include "platform/process.h"

#include <cerrno>
#include <fstream>
#include <map>
#include <sstream>

namespace earshot::platform {
namespace {

/// The id of every process, under the id of its parent. The ids are the names of folders in /proc.
std::multimap<std::string, std::string> processes_by_parent() {
  std::multimap<std::string, std::string> processes;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end;
       entry.increment(error)) {
    const std::string id = entry->path().filename().string();
    if (id.find_first_not_of("0123456789") != std::string::npos) continue;
    // The line is "ID (NAME) STATE PARENT ...", and the name may hold any character.
    std::string line;
    std::getline(std::ifstream(entry->path() / "stat"), line, '\0');
    std::istringstream fields(line.substr(line.rfind(')') + 1));
    if (std::string state, parent; fields >> state >> parent) processes.emplace(parent, id);
  }
  return processes;
}

}  // namespace

std::string program_name() { return program_invocation_short_name; }

std::set<std::filesystem::path> code_files_of_descendants() {
  std::multimap<std::string, std::string> processes = processes_by_parent();
  std::set<std::filesystem::path> files;
  for (std::vector<std::string> parents{std::to_string(process_id())}; !parents.empty();) {
    const auto child = processes.extract(parents.back());
    if (!child) {
      parents.pop_back();
      continue;
    }
    parents.push_back(child.mapped());
    // Each line is "ADDRESSES PERMISSIONS OFFSET DEVICE INODE PATH".
    std::ifstream maps("/proc/" + child.mapped() + "/maps");
    for (std::string line; std::getline(maps, line);) {
      const std::size_t path = line.find('/');
      if (path != std::string::npos && line.find(" r-x") < path) files.emplace(line.substr(path));
    }
  }
  return files;
}

}  // namespace earshot::platform
