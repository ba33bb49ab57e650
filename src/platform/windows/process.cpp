// This process, and the programs that it starts, on Windows.

#include "platform/process.h"

#include <algorithm>
#include <cwchar>

#include "platform/windows/programs.h"
#include "platform/windows/substitution.h"
#include "platform/windows/system_calls.h"
// This header needs windows.h before it.
#include <shellapi.h>

namespace earshot::platform {
namespace {

struct ChildStreams {
  HANDLE input;
  HANDLE output;
  HANDLE errors;
};

/// Runs `program` with the words of `command` after the first, and returns its exit status.
/// `environment` is a block of variables, or null for those of this process. With `substitutes`,
/// the program is made to load Earshot's OpenAL (see substitution.h). Sets `error` if the program
/// cannot be started, as when `program` is empty because none was found.
int run_and_wait(const std::filesystem::path& program, const std::vector<std::string>& command,
                 const ChildStreams& streams, wchar_t* environment, bool substitutes,
                 std::error_code& error) {
  error = make_error_code(std::errc::no_such_file_or_directory);
  if (program.empty()) return 0;
  STARTUPINFOW start{.cb = sizeof start,
                     .dwFlags = STARTF_USESTDHANDLES,
                     .hStdInput = streams.input,
                     .hStdOutput = streams.output,
                     .hStdError = streams.errors};
  for (HANDLE stream : {streams.input, streams.output, streams.errors})
    SetHandleInformation(stream, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  std::wstring line = command_line_of(program, std::span(command).subspan(1));
  PROCESS_INFORMATION child{};
  error = error_unless(CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE,
                                      CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT, environment,
                                      nullptr, &start, &child) != 0);
  if (error) return 0;
  const Handle process(child.hProcess);
  const Handle thread(child.hThread);
  error = error_unless(!substitutes || send_substitute_to(child));
  if (error) {
    TerminateProcess(process.get(), 1);
  } else {
    ResumeThread(thread.get());
  }
  WaitForSingleObject(process.get(), INFINITE);
  DWORD status = 0;
  GetExitCodeProcess(process.get(), &status);
  return static_cast<int>(status);
}

/// This process's variables, less those in `unset`. Each is "NAME=VALUE" and a zero.
std::wstring environment_without(const std::vector<std::string>& unset) {
  const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> all(GetEnvironmentStringsW(),
                                                                         FreeEnvironmentStringsW);
  std::wstring kept;
  for (const wchar_t* setting = all.get(); *setting != 0; setting += std::wcslen(setting) + 1) {
    const auto is_named = [&](const std::string& name) {
      return in_capitals(setting).starts_with(in_capitals(to_wide(name + '=')));
    };
    if (std::ranges::none_of(unset, is_named)) kept.append(setting) += L'\0';
  }
  return kept + L'\0';
}

/// Sets `error` if the file cannot be opened.
Handle open_redirection(const std::filesystem::path& path, DWORD access, std::error_code& error) {
  const DWORD creation = path.empty() || access == GENERIC_READ ? OPEN_EXISTING : CREATE_ALWAYS;
  HANDLE file = CreateFileW(path.empty() ? L"NUL" : path.c_str(), access, kShareAll, nullptr,
                            creation, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (file != INVALID_HANDLE_VALUE) return Handle(file);
  error = error_unless(false);
  return nullptr;
}

/// A console handler that makes this process ignore Ctrl-C.
BOOL WINAPI leave_to_child(DWORD /*event*/) { return TRUE; }

}  // namespace

/// The arguments are read from the wide command line, because `argv` loses any character that the
/// user's code page lacks.
std::vector<std::string> program_arguments(int /*argc*/, const char* const* /*argv*/) {
  int count = 0;
  wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(to_utf8(words[i]));
  LocalFree(words);
  return arguments;
}

std::int64_t process_id() { return GetCurrentProcessId(); }

std::string program_name() { return file_of_module(nullptr).stem().string(); }

bool can_run(const std::string& program) { return !find_program(program).empty(); }

std::set<std::filesystem::path> code_files_of_descendants() { return {}; }

int run_program(std::vector<std::string> command, std::error_code& error) {
  // The console sends Ctrl-C to all its processes, so the child gets it directly.
  SetConsoleCtrlHandler(leave_to_child, TRUE);
  return run_and_wait(find_program(command.front()), command,
                      {GetStdHandle(STD_INPUT_HANDLE), GetStdHandle(STD_OUTPUT_HANDLE),
                       GetStdHandle(STD_ERROR_HANDLE)},
                      nullptr, !substitute_library().empty(), error);
}

int run_redirected(std::vector<std::string> command, const Redirections& streams,
                   const std::vector<std::string>& unset, std::error_code& error) {
  error.clear();
  const Handle input = open_redirection(streams.input, GENERIC_READ, error);
  const Handle output = open_redirection(streams.output, GENERIC_WRITE, error);
  const Handle errors = open_redirection(streams.errors, GENERIC_WRITE, error);
  if (error) return 0;
  return run_and_wait(find_helper(command.front()), command,
                      {input.get(), output.get(), errors.get()}, environment_without(unset).data(),
                      /*substitutes=*/false, error);
}

}  // namespace earshot::platform
