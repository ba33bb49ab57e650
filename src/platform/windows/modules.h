#pragma once

#include <windows.h>

#include <cstddef>
#include <span>
#include <vector>

/// Reads and changes the modules of this process: its executable and its DLLs, as they lie in
/// memory. Their files are never changed. "PE Format", in Microsoft's documentation, has the
/// layout.
namespace earshot::platform {

/// Calls `visit` for each module, which stays loaded meanwhile.
void for_each_module(void (*visit)(HMODULE));

/// The object at a byte offset from the start of a module.
template <class Object>
Object* in_module(HMODULE module, std::size_t offset) {
  return reinterpret_cast<Object*>(reinterpret_cast<std::byte*>(module) + offset);
}

/// Where a module has one of its tables, such as IMAGE_DIRECTORY_ENTRY_EXPORT. Zeros if nowhere.
IMAGE_DATA_DIRECTORY table_of(HMODULE module, int entry);

/// Writes over code or constant data. Does nothing if Windows refuses.
void overwrite(void* place, std::span<const std::byte> bytes);

/// Makes `module` call `replacement` wherever it imports the function `original`.
void redirect_import(HMODULE module, const void* original, const void* replacement);

}  // namespace earshot::platform
