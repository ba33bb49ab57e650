#pragma once

#include <filesystem>
#include <system_error>
#include <vector>

/// Finds the folders whose location depends on the operating system.
namespace earshot::platform {

/// The folder of the running executable, with links resolved. Throws std::system_error.
std::filesystem::path executable_folder();

/// The folders in which the system's packages install their data, in the order of searching. Each
/// package has a subfolder there, such as "libmysofa".
std::vector<std::filesystem::path> data_folders();

/// Creates an empty folder with a new name among the system's temporary files, which only this user
/// can enter. The caller removes it.
std::filesystem::path create_temporary_folder(std::error_code& error);

}  // namespace earshot::platform
