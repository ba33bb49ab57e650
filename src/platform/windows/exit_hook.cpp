// The exit hook on Windows. A DLL hears of the exit only after Windows has ended all other threads,
// each in the middle of its work, which is too late. So the hook is put on the way there: every
// exit, after the program's own handlers, goes through a call of ntdll's RtlExitUserProcess.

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
