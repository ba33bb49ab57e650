#include "files/output_group.h"

#include <fmt/format.h>

#include <atomic>
#include <set>
#include <system_error>
#include <utility>

#include "files/folders.h"
#include "files/reading.h"

namespace earshot::files {
namespace {

std::atomic<int> unsettled_groups = 0;

}  // namespace

OutputGroup::~OutputGroup() {
  files_.clear();
  locks_.reset();
  // This fails, as it should, if anyone else has put a file into the folder.
  if (std::error_code ignored; std::filesystem::is_directory(new_folder_, ignored))
    std::filesystem::remove(new_folder_, ignored);
  if (unsettled_) --unsettled_groups;
}

bool OutputGroup::any_unsettled() { return unsettled_groups > 0; }

void OutputGroup::mark_unsettled() {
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
  mark_unsettled();
}

void OutputGroup::add(OutputFile file) {
  file.flush();
  file.buffer_.shrink_to_fit();
  const std::lock_guard lock(mutex_);
  // The file is kept open unless handles are scarce. An open file needs no name, so a killed
  // process cannot leave it behind.
  if (file.file_.are_handles_scarce()) {
    mark_unsettled();
    file.close_under_hidden_name();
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
  mark_unsettled();
  for (OutputFile& file : files_) file.close_under_hidden_name();
  last_chance();
  try {
    for (OutputFile& file : files_) {
      // The last file needs no backup: once it is renamed, nothing is left that could fail.
      if (&file != &files_.back()) file.back_up_target();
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
    const std::filesystem::path backup = file.backup_;
    if (file.restore_target()) continue;
    message += fmt::format("; {} could not be put back as it was", shown(file.path_));
    if (!backup.empty()) message += fmt::format(", and the earlier file is {}", shown(backup));
  }
  throw OutputError(message);
}

}  // namespace earshot::files
