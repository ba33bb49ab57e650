#include "platform/windows/modules.h"

#include <psapi.h>

#include <algorithm>

namespace earshot::platform {

void for_each_module(void (*visit)(HMODULE)) {
  std::vector<HMODULE> modules;
  // Each call sets `bytes` to the size of the whole list, so the loop repeats until the list fits.
  for (DWORD bytes = 64 * sizeof(HMODULE); bytes > modules.size() * sizeof(HMODULE);) {
    modules.assign(bytes / sizeof(HMODULE), nullptr);
    if (K32EnumProcessModules(GetCurrentProcess(), modules.data(), bytes, &bytes) == 0) return;
  }
  std::erase(modules, nullptr);
  for (const HMODULE listed : modules) {
    HMODULE held = nullptr;
    if (GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                           reinterpret_cast<const wchar_t*>(listed), &held) == 0)
      continue;  // another thread has unloaded it
    visit(held);
    FreeLibrary(held);
  }
}

IMAGE_DATA_DIRECTORY table_of(HMODULE module, int entry) {
  const IMAGE_OPTIONAL_HEADER64& header =
      in_module<IMAGE_NT_HEADERS64>(module, in_module<IMAGE_DOS_HEADER>(module, 0)->e_lfanew)
          ->OptionalHeader;
  // A .NET assembly may have a 32-bit header even in a 64-bit process.
  const bool has_table = header.Magic == IMAGE_NT_OPTIONAL_HDR64_MAGIC &&
                         static_cast<DWORD>(entry) < header.NumberOfRvaAndSizes;
  return has_table ? header.DataDirectory[entry] : IMAGE_DATA_DIRECTORY{};
}

void overwrite(void* place, std::span<const std::byte> bytes) {
  // The page may hold code that another thread is running, so it stays executable.
  DWORD protection = 0;
  if (VirtualProtect(place, bytes.size(), PAGE_EXECUTE_READWRITE, &protection) == 0) return;
  std::ranges::copy(bytes, static_cast<std::byte*>(place));
  VirtualProtect(place, bytes.size(), protection, &protection);
  FlushInstructionCache(GetCurrentProcess(), place, bytes.size());
}

void redirect_import(HMODULE module, const void* original, const void* replacement) {
  const DWORD table = table_of(module, IMAGE_DIRECTORY_ENTRY_IMPORT).VirtualAddress;
  if (table == 0) return;
  // The import table has an entry for each DLL that the module uses. An entry's FirstThunk locates
  // the addresses of the functions imported from that DLL. Both lists end with zeros.
  for (const auto* library = in_module<IMAGE_IMPORT_DESCRIPTOR>(module, table);
       library->Name != 0 && library->FirstThunk != 0; ++library) {
    for (auto* address = in_module<void*>(module, library->FirstThunk); *address != nullptr;
         ++address) {
      if (*address == original) overwrite(address, std::as_bytes(std::span(&replacement, 1)));
    }
  }
}

}  // namespace earshot::platform
