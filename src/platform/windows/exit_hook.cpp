// The exit hook on Windows. A DLL is told of the exit only after Windows has ended all other
// threads, each in the middle of its work, which is too late. But every exit calls ntdll's
// RtlExitUserProcess, after the program's own exit handlers and before the threads end. So each
// loaded module's import of that function is redirected to one that runs the hook first.

#include "platform/exit_hook.h"

#include <atomic>

#include "platform/windows/modules.h"
#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

std::atomic<void (*)()> exit_hook = nullptr;

auto* system_exit() { return function_in<void NTAPI(LONG)>(L"ntdll", "RtlExitUserProcess"); }

void NTAPI exit_after_hook(LONG status) {
  exit_hook.load()();
  system_exit()(status);
}

}  // namespace

void set_exit_hook(void (*hook)()) {
  if (exit_hook.exchange(hook) != nullptr) return;
  for_each_module([](HMODULE module) {
    redirect_import(module, reinterpret_cast<void*>(system_exit()),
                    reinterpret_cast<void*>(&exit_after_hook));
  });
}

}  // namespace earshot::platform
