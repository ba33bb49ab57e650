#pragma once

#include <filesystem>
#include <span>
#include <string>

/// How a program is named to Windows, which takes one line of text and not a list of arguments.
namespace earshot::platform {

/// The file that cmd.exe would run for a name: in the working folder, or else in PATH, and with
/// .exe, .com, .bat or .cmd added if need be. Empty if there is none.
std::filesystem::path find_program(const std::string& name);

/// As `find_program`, but finds only an .exe in PATH. The working folder is not searched, as it may
/// hold untrusted files, one of which could have the helper program's name.
std::filesystem::path find_helper(const std::string& name);

/// The line from which the C library of `program` gets these arguments back.
std::wstring command_line_of(const std::filesystem::path& program,
                             std::span<const std::string> arguments);

}  // namespace earshot::platform
