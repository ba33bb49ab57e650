#include "files/output_group.h"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <utility>

#include "files/folders.h"
#include "files/reading.h"

namespace earshot::files {
namespace {

std::atomic<int> unsettled_groups = 0;

/// A file that stays open needs no name, so no kill can leave it behind. Descriptors are given out
/// lowest first, so their numbers tell how many are taken; most are left to the rest of the work.
bool can_stay_open(int descriptor) { return descriptor < sysconf(_SC_OPEN_MAX) / 4; }

}  // namespace

OutputGroup::~OutputGroup() {
  files_.clear();
  locks_.reset();
  if (!new_folder_.empty()) rmdir(new_folder_.c_str());
  if (unsettled_) --unsettled_groups;
}

bool OutputGroup::any_unsettled() { return unsettled_groups > 0; }

void OutputGroup::unsettle() {
  if (!std::exchange(unsettled_, true)) ++unsettled_groups;
}

void OutputGroup::make_folder(const std::filesystem::path& path) {
  if (!path.empty() && !is_there(path)) new_folder_ = identity_of(path);
  files::make_folder(path);
}

void OutputGroup::reserve(const std::vector<std::filesystem::path>& paths) {
  std::set<std::filesystem::path> folders;
  for (const std::filesystem::path& path : paths) folders.insert(identity_of(path).parent_path());
  locks_.emplace(folders);
  unsettle();
}

void OutputGroup::add(OutputFile file) {
  file.flush();
  file.held_.shrink_to_fit();
  const std::lock_guard lock(mutex_);
  if (!can_stay_open(file.descriptor())) {
    unsettle();
    file.close_named();
  }
  files_.push_back(std::move(file));
}

void OutputGroup::add(const std::filesystem::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  add(std::move(file));
}

void OutputGroup::commit(const std::function<void()>& last_chance) {
  if (!locks_ && files_.size() > 1) {
    std::set<std::filesystem::path> folders;
    for (const OutputFile& file : files_) {
      if (!file.target_.empty()) folders.insert(file.target_.parent_path());
    }
    locks_.emplace(folders);
  }
  unsettle();
  for (OutputFile& file : files_) file.close_named();
  last_chance();
  try {
    for (OutputFile& file : files_) {
      if (&file != &files_.back()) file.keep_earlier();
      file.commit();
    }
  } catch (const OutputError& error) {
    roll_back(error.what());
  }
  new_folder_.clear();
  locks_.reset();
}

void OutputGroup::roll_back(std::string_view failure) {
  std::string message(failure);
  for (OutputFile& file : files_) {
    const std::filesystem::path earlier = file.earlier_;
    if (file.restore_earlier()) continue;
    message += fmt::format("; {} could not be put back as it was", shown(file.path_));
    if (!earlier.empty()) message += fmt::format(", and the earlier file is {}", shown(earlier));
  }
  throw OutputError(message);
}

}  // namespace earshot::files
