#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <system_error>
#include <vector>

/// This process, and the programs that it starts. A program is named as in a shell: by a path, or
/// by a bare name that is looked up in PATH.
namespace earshot::platform {

/// The arguments of `main`, in UTF-8 and without the program's name.
std::vector<std::string> program_arguments(int argc, const char* const* argv);

/// A number that no other running process on this machine has.
std::int64_t process_id();

/// The file name of the running program, without its folder.
std::string program_name();

/// Whether `program` names a file that this process may run.
bool can_run(const std::string& program);

/// Runs a program with its arguments, and waits for it. It inherits the environment and the
/// standard streams. Returns its exit status as a shell would report it, which is 128 plus the
/// signal's number if a signal killed it. If the program cannot be started, `error` says why.
///
/// From then on an interruption, such as Ctrl-C or `kill`, reaches the program and does not end
/// this process.
int run_program(std::vector<std::string> command, std::error_code& error);

/// The executables and shared libraries that this process's children, and theirs, have in memory
/// now. Empty on a system other than Linux.
std::set<std::filesystem::path> code_files_of_descendants();

/// The files that take the place of a program's standard streams. An empty path is an empty input,
/// or an output that is thrown away.
struct Redirections {
  std::filesystem::path input;
  std::filesystem::path output;
  std::filesystem::path errors;
};

/// Runs a helper program on files, and waits for it. No shell is involved. The program inherits the
/// environment, less the variables in `unset`. The result and `error` are as for `run_program`, but
/// this process handles interruptions as it did before.
int run_redirected(std::vector<std::string> command, const Redirections& streams,
                   const std::vector<std::string>& unset, std::error_code& error);

}  // namespace earshot::platform
