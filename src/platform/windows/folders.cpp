// The folders of Earshot on Windows, where a program keeps its data beside its own files.

#include "platform/folders.h"

#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

/// The folder of a loaded DLL, or of the executable if `module` is null. Links are resolved, as a
/// package manager may start the executable through a link in another folder.
std::filesystem::path folder_of_module(HMODULE module) {
  const std::filesystem::path file = file_of_module(module);
  std::error_code error;
  const std::filesystem::path resolved = std::filesystem::canonical(file, error);
  return (error ? file : resolved).parent_path();
}

}  // namespace

std::filesystem::path executable_folder() { return folder_of_module(nullptr); }

std::vector<std::filesystem::path> data_folders() {
  return {folder_of_module(own_module()) / "share"};
}

std::filesystem::path create_temporary_folder(std::error_code& error) {
  while (true) {
    std::filesystem::path folder = temporary_root() / next_temporary_name();
    error = error_unless(CreateDirectoryW(folder.c_str(), nullptr) != 0);
    if (error != std::errc::file_exists) return error ? std::filesystem::path() : folder;
  }
}

}  // namespace earshot::platform
