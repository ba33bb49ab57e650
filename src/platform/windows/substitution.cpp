#include "platform/windows/substitution.h"

#include <fstream>
#include <string>

#include "platform/environment.h"
#include "platform/shared_library.h"
#include "platform/windows/programs.h"
#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

constexpr const char* kSubstituteVariable = "EARSHOT_LAUNCHED_LIBRARY";

template <class Record>
Record record_at(std::ifstream& file, std::streamoff offset) {
  Record record{};
  file.seekg(offset).read(reinterpret_cast<char*>(&record), sizeof record);
  return record;
}

/// Whether an executable's header says that it runs as a 32-bit process.
bool is_32_bit_executable(const std::filesystem::path& program) {
  std::ifstream file(program, std::ios::binary);
  const auto start = record_at<IMAGE_DOS_HEADER>(file, 0);
  const auto headers = record_at<IMAGE_NT_HEADERS32>(file, start.e_lfanew);
  if (start.e_magic != IMAGE_DOS_SIGNATURE || headers.Signature != IMAGE_NT_SIGNATURE ||
      headers.OptionalHeader.Magic != IMAGE_NT_OPTIONAL_HDR32_MAGIC)
    return false;
  // A .NET program with this header still runs in 64 bits, unless a flag of its own forbids that.
  const DWORD runtime =
      headers.OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR].VirtualAddress;
  std::streamoff next = start.e_lfanew + offsetof(IMAGE_NT_HEADERS32, OptionalHeader) +
                        headers.FileHeader.SizeOfOptionalHeader;
  for (int left = headers.FileHeader.NumberOfSections; left > 0; --left) {
    const auto section = record_at<IMAGE_SECTION_HEADER>(file, next);
    next += sizeof section;
    const DWORD offset = runtime - section.VirtualAddress;
    if (runtime < section.VirtualAddress || offset >= section.SizeOfRawData) continue;
    return (record_at<IMAGE_COR20_HEADER>(file, section.PointerToRawData + offset).Flags &
            COMIMAGE_FLAGS_32BITREQUIRED) != 0;
  }
  return true;
}

}  // namespace

void substitute_library_in_children(const std::filesystem::path& library) {
  set_environment_variable(kSubstituteVariable, to_utf8(library.native()));
  // A program that imports the DLL, and brings no copy, could not even start without this.
  set_environment_variable(
      "PATH", to_utf8(library.parent_path().native()) + ';' + environment_variable("PATH"));
}

std::string obstacle_to_substitution(const std::string& program) {
  if (!is_32_bit_executable(find_program(program))) return "";
  return "it is a 32-bit program, and Earshot's OpenAL32.dll is 64-bit; use a 64-bit build of the "
         "program";
}

std::filesystem::path substitute_library() { return environment_variable(kSubstituteVariable); }

bool send_substitute_to(const PROCESS_INFORMATION& child) {
  if (BOOL is_32_bit = FALSE; IsWow64Process(child.hProcess, &is_32_bit) != 0 && is_32_bit != 0) {
    SetLastError(ERROR_EXE_MACHINE_TYPE_MISMATCH);
    return false;
  }
  const std::wstring library = unlimited_path(substitute_library().c_str());
  const std::size_t size = (library.size() + 1) * sizeof(wchar_t);
  void* copy = VirtualAllocEx(child.hProcess, nullptr, size, MEM_COMMIT, PAGE_READWRITE);
  // The child's thread makes the queued call once it has loaded the executable's own DLLs.
  // kernel32.dll has the same address in every 64-bit process.
  const auto load = function_in<void NTAPI(ULONG_PTR)>(L"kernel32", "LoadLibraryW");
  return copy != nullptr &&
         WriteProcessMemory(child.hProcess, copy, library.c_str(), size, nullptr) != 0 &&
         QueueUserAPC(load, child.hThread, reinterpret_cast<ULONG_PTR>(copy)) != 0;
}

}  // namespace earshot::platform
