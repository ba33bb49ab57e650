#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

/// The ways in which systems differ about the names of files. On every system, a std::string that
/// becomes a path, or comes from one, is in UTF-8.
namespace earshot::platform {

/// A path as text, with forward slashes between its folders, which every system reads. Use this
/// for all that is shown or stored: `path.string()` has backslashes on Windows.
std::string path_text(const std::filesystem::path& path);

/// A key for comparing paths, which is the same for names that the system takes as one. Windows
/// takes names as one if they differ only in letter case.
std::filesystem::path path_key(const std::filesystem::path& path);

/// Whether the path names a pipe or a device, and not a file or a folder. It is not opened.
bool is_pipe_or_device(const std::filesystem::path& path);

/// Whether no file can have this name, as it means a device in every folder: "aux.wav" on Windows.
bool is_reserved_file_name(std::string_view name);

/// The paths that a word of the command line stands for. On Windows the shell leaves `*` and `?` to
/// the program, so this gives their matches, in order. Elsewhere, or with no match, it is the word.
std::vector<std::string> expand_wildcards(const std::string& word);

}  // namespace earshot::platform
