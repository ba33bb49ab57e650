#include "platform/windows/programs.h"

#include <algorithm>
#include <initializer_list>
#include <sstream>
#include <vector>

#include "platform/environment.h"
#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

/// The full path of the first file that is `name` with one of `endings`, in `folders` and then in
/// PATH; empty if there is none. The folder "" is the working folder. A name that includes a folder
/// is looked for only there.
std::filesystem::path search_for_program(const std::string& name,
                                         std::vector<std::filesystem::path> folders,
                                         std::initializer_list<const char*> endings) {
  std::istringstream list(environment_variable("PATH"));
  for (std::string folder; std::getline(list, folder, ';');) {
    std::erase(folder, '"');
    if (!folder.empty()) folders.emplace_back(folder);
  }
  const std::filesystem::path named = name;
  if (named.has_parent_path()) folders = {""};
  for (const std::filesystem::path& folder : folders) {
    for (const std::string_view ending : endings) {
      if (ending.empty() && !named.has_extension()) continue;
      const std::filesystem::path file = (folder / named) += ending;
      if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored))
        return full_path(file.c_str());
    }
  }
  return {};
}

/// Quotes a word so that a program's C library reads it back as one argument. That library wants
/// backslashes doubled only before a quotation mark. A word with one of cmd.exe's operators or
/// separators is quoted too, as the program may be a batch file. `escape` goes before a quotation
/// mark in the word.
std::wstring quoted_argument(const std::wstring& word, wchar_t escape) {
  if (!word.empty() && word.find_first_of(L" \t\n\v\"&|<>^(),;=") == std::wstring::npos)
    return word;
  std::wstring result = L"\"";
  std::size_t backslashes = 0;
  for (const wchar_t letter : word) {
    if (letter == L'"') result.append(backslashes, L'\\') += escape;
    backslashes = letter == L'\\' ? backslashes + 1 : 0;
    result += letter;
  }
  return result.append(backslashes, L'\\') + L'"';
}

}  // namespace

std::filesystem::path find_program(const std::string& name) {
  return search_for_program(name, {""}, {"", ".exe", ".com", ".bat", ".cmd"});
}

std::filesystem::path find_helper(const std::string& name) {
  return search_for_program(name, {}, {".exe"});
}

std::wstring command_line_of(const std::filesystem::path& program,
                             std::span<const std::string> arguments) {
  // cmd.exe takes no backslash as an escape, so there a quotation mark is doubled.
  const std::wstring ending = in_capitals(program.extension().native());
  const wchar_t escape = ending == L".BAT" || ending == L".CMD" ? L'"' : L'\\';
  std::wstring line = L'"' + program.native() + L'"';
  for (const std::string& argument : arguments)
    line += L' ' + quoted_argument(to_wide(argument), escape);
  return line;
}

}  // namespace earshot::platform
