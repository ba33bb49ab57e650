// The build lists in imports.inc each function that the back ends call in a library that is not
// linked (see list_imports.cmake). For each, this file defines a stand-in of the same name, which
// jumps to the address that loading the library has found. A jump leaves the arguments alone, so
// one form serves every function, and the back ends and RtAudio are written as if they were linked.

#include "live/backends/sound_library.h"

#ifdef EARSHOT_IMPORTS

#include <dlfcn.h>

#include <array>
#include <atomic>

// A CPU with branch protection calls a function by a pointer only if it begins with a special
// instruction: `endbr64` on x86-64, and `hint 34` on ARM64.
#ifdef __x86_64__
#define EARSHOT_JUMP(pointer) "endbr64\n jmp *" pointer "(%rip)\n"
#else
#define EARSHOT_JUMP(pointer) \
  "hint 34\n adrp x16, " pointer "\n ldr x16, [x16, :lo12:" pointer "]\n br x16\n"
#endif

// clang-format off
#define EARSHOT_IMPORT(library, file, function)                                  \
  extern "C" { [[gnu::used]] std::atomic<void*> earshot_address_##function; }    \
  asm(".pushsection .text\n .p2align 2\n"                                        \
      ".globl " #function "\n .hidden " #function "\n"                           \
      ".type " #function ", %function\n"                                         \
      #function ":\n" EARSHOT_JUMP("earshot_address_" #function) ".popsection");
// clang-format on
#include "imports.inc"
#undef EARSHOT_IMPORT

namespace earshot::live {
namespace {

struct Import {
  std::string_view library;  ///< the name that load_sound_library takes
  const char* file;
  const char* function;
  std::atomic<void*>* address;
};

#define EARSHOT_IMPORT(library, file, function) \
  {#library, file, #function, &earshot_address_##function},
constexpr auto kImports = std::to_array<Import>({
#include "imports.inc"
});
#undef EARSHOT_IMPORT

}  // namespace

// Threads that come here together store the same addresses, so they need no lock. A library is
// never unloaded, as it may have started threads.
std::string load_sound_library(std::string_view name) {
  for (const Import& wanted : kImports) {
    if (wanted.library != name || *wanted.address != nullptr) continue;
    void* handle = dlopen(wanted.file, RTLD_LAZY | RTLD_LOCAL);
    if (handle == nullptr) return dlerror();
    *wanted.address = dlsym(handle, wanted.function);
    if (*wanted.address == nullptr) return dlerror();
  }
  return "";
}

}  // namespace earshot::live

#else

std::string earshot::live::load_sound_library(std::string_view /*name*/) { return ""; }

#endif
