// The entry point of OpenAL32.dll, and the part of `earshot launch` that runs inside the launched
// program; platform/windows/substitution.h has the other part. It substitutes this DLL for any
// other OpenAL that the program or its children load. In a program that `earshot launch` did not
// start, it only keeps the DLL loaded.
//
// Windows holds the loader's lock while a DLL loads, so this code starts no thread and waits for
// none.

#include <array>
#include <cstdint>

#include "platform/windows/modules.h"
#include "platform/windows/substitution.h"
#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

#pragma pack(push, 1)
/// The instruction `jmp`, which reaches 2 GiB from its own end. It fits in the shortest function.
struct NearJump {
  std::uint8_t code = 0xE9;
  std::int32_t distance;
};

/// The instruction `jmp [rip]`, which reaches the address that follows it.
struct FarJump {
  std::array<std::uint8_t, 6> code{0xFF, 0x25};
  FARPROC target;
};
#pragma pack(pop)

/// Memory that a NearJump in `module` can reach, or null.
void* allocate_near(HMODULE module, std::size_t size) {
  constexpr std::intptr_t kStep = 1 << 16;
  constexpr std::intptr_t kFurthest = 1 << 30;
  for (std::intptr_t distance = kStep; distance < kFurthest; distance += kStep) {
    for (const std::intptr_t place : {number_of(module) - distance, number_of(module) + distance}) {
      if (place <= 0) continue;
      if (void* memory =
              VirtualAlloc(handle_of(place), size, MEM_RESERVE | MEM_COMMIT, PAGE_EXECUTE_READ))
        return memory;
    }
  }
  return nullptr;
}

/// Whether a module is named as OpenAL's are: OpenAL32.dll, libopenal-1.dll, soft_oal.dll. A game's
/// own module is left alone even if OpenAL is built into it, as its calls may have been inlined.
bool is_named_like_openal(HMODULE module) {
  const std::wstring name = in_capitals(file_of_module(module).filename().native());
  return name.ends_with(L".DLL") &&
         (name.find(L"OPENAL") != std::wstring::npos || name.find(L"_OAL") != std::wstring::npos);
}

/// Makes each function of another OpenAL begin with a jump to Earshot's function of that name. That
/// works whether the program imports the function or looks it up. Only a NearJump is sure to fit in
/// a function, and Earshot may lie beyond its reach, so it leads to a FarJump nearby: the relay.
void take_over_openal(HMODULE other) {
  const auto [table, table_size] = table_of(other, IMAGE_DIRECTORY_ENTRY_EXPORT);
  if (table == 0 || other == own_module() || !is_named_like_openal(other)) return;
  const auto& exports = *in_module<IMAGE_EXPORT_DIRECTORY>(other, table);
  auto* relay =
      static_cast<FarJump*>(allocate_near(other, exports.NumberOfNames * sizeof(FarJump)));
  for (DWORD i = 0; relay != nullptr && i < exports.NumberOfNames; ++i, ++relay) {
    const char* name = in_module<char>(other, in_module<DWORD>(other, exports.AddressOfNames)[i]);
    const WORD ordinal = in_module<WORD>(other, exports.AddressOfNameOrdinals)[i];
    const DWORD offset = in_module<DWORD>(other, exports.AddressOfFunctions)[ordinal];
    // An export that points into the export table is no code, but the name of another DLL's
    // function.
    const bool is_forwarded = offset >= table && offset < table + table_size;
    const FarJump onward{.target = GetProcAddress(own_module(), name)};
    if (onward.target == nullptr || is_forwarded) continue;
    auto* entry = in_module<NearJump>(other, offset);
    const NearJump jump{.distance =
                            static_cast<std::int32_t>(number_of(relay) - number_of(entry + 1))};
    overwrite(relay, std::as_bytes(std::span(&onward, 1)));
    overwrite(entry, std::as_bytes(std::span(&jump, 1)));
  }
}

/// CreateProcessA or CreateProcessW, in the DLL to which kernel32.dll passes its calls.
template <class Letter>
auto* system_create_process() {
  constexpr bool kIsWide = sizeof(Letter) > 1;
  return function_in<BOOL WINAPI(const Letter*, Letter*, void*, void*, BOOL, DWORD, void*,
                                 const Letter*, void*, PROCESS_INFORMATION*)>(
      L"kernelbase", kIsWide ? "CreateProcessW" : "CreateProcessA");
}

/// Passes the substitution on to a child, as a game is often started by a launcher or a script.
template <class Letter>
BOOL WINAPI create_substituted_process(const Letter* program, Letter* line, void* process_security,
                                       void* thread_security, BOOL inherits, DWORD flags,
                                       void* environment, const Letter* folder, void* start,
                                       PROCESS_INFORMATION* child) {
  if (system_create_process<Letter>()(program, line, process_security, thread_security, inherits,
                                      flags | CREATE_SUSPENDED, environment, folder, start,
                                      child) == 0)
    return FALSE;
  if (!substitute_library().empty()) send_substitute_to(*child);  // a 32-bit child runs as it is
  if ((flags & CREATE_SUSPENDED) == 0) ResumeThread(child->hThread);
  return TRUE;
}

/// Makes `module` start its child processes through `create_substituted_process`.
template <class Letter>
void follow_children_of(HMODULE module) {
  redirect_import(module, reinterpret_cast<void*>(system_create_process<Letter>()),
                  reinterpret_cast<void*>(&create_substituted_process<Letter>));
}

void substitute_in(HMODULE module) {
  take_over_openal(module);
  follow_children_of<char>(module);
  follow_children_of<wchar_t>(module);
}

/// LDR_DLL_LOADED_NOTIFICATION_DATA, which Microsoft documents but declares in no header.
struct LoaderNotice {
  ULONG flags;
  const void* path;
  const void* name;
  HMODULE module;
};

void NTAPI on_loader_notice(ULONG reason, const LoaderNotice* notice, void* /*context*/) {
  constexpr ULONG kLoaded = 1;
  if (reason == kLoaded) substitute_in(notice->module);
}

/// Calls `substitute_in` for every module that is loaded now, and for each that is loaded later.
void substitute_in_all_modules() {
  const auto subscribe = function_in<LONG NTAPI(ULONG, decltype(&on_loader_notice), void*, void**)>(
      L"ntdll", "LdrRegisterDllNotification");
  if (void* cookie = nullptr; subscribe != nullptr)
    subscribe(0, on_loader_notice, nullptr, &cookie);
  for_each_module(substitute_in);
}

void on_load(HMODULE own) {
  // The DLL's threads may outlive a FreeLibrary, so it is never unloaded.
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<const wchar_t*>(own), &own);
  // A program may bring another copy of this DLL, which must not take over in its turn.
  std::error_code not_launched;
  if (std::filesystem::equivalent(substitute_library(), file_of_module(own), not_launched))
    substitute_in_all_modules();
}

}  // namespace
}  // namespace earshot::platform

// NOLINTNEXTLINE(readability-identifier-naming): Windows' name
extern "C" BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void* /*reserved*/) {
  if (reason == DLL_PROCESS_ATTACH) earshot::platform::on_load(module);
  return TRUE;
}
