#include "openal/registry.h"

#include <map>
#include <set>

#include "openal/output_device.h"
#include "platform/fork.h"

namespace earshot::openal {
namespace {

struct ContextEntry {
  std::shared_ptr<ALCcontext> context;
  std::uint64_t serial;  ///< tells it from an earlier context at the same address
};

struct Registry {
  std::mutex mutex;
  std::map<const ALCdevice*, std::shared_ptr<ALCdevice>> devices;
  std::map<const ALCcontext*, ContextEntry> contexts;
  std::uint64_t serials = 0;
  std::shared_ptr<ALCcontext> current;
  std::atomic<ALCenum> error = ALC_NO_ERROR;  ///< of calls with no valid device
  std::set<std::string> texts;                ///< the copies that lasting() returns
  /// In a forked child, this keeps the parent's devices alive. Destroying one would wait for
  /// threads that do not exist in the child.
  std::vector<std::shared_ptr<ALCdevice>> inherited;

  const ContextEntry& entry_of(const ALCcontext* handle) {
    const auto found = contexts.find(handle);
    if (found == contexts.end())
      throw Refusal{ALC_INVALID_CONTEXT, "there is no such context; it may have been destroyed"};
    return found->second;
  }

  std::atomic<ALCenum>& error_of(const ALCdevice* handle) {
    const auto found = devices.find(handle);
    return found == devices.end() ? error : found->second->error;
  }

  std::shared_ptr<ALCcontext> remove(const ALCcontext* handle);
  std::vector<std::shared_ptr<ALCcontext>> remove_contexts_of(const ALCdevice* device);
  void adopt_after_fork();
};

/// A thread's own current context. It has no destructor, because thread-local objects are destroyed
/// before the program's exit handlers run, and those may still call OpenAL.
struct ThreadContext {
  ALCcontext* handle = nullptr;
  std::uint64_t serial = 0;
};
constinit thread_local ThreadContext thread_context;

Registry& registry() {
  static Registry* const instance = [] {
    platform::on_fork({.before = [] { registry().mutex.lock(); },
                       .in_parent = [] { registry().mutex.unlock(); },
                       .in_child =
                           [] {
                             registry().adopt_after_fork();
                             registry().mutex.unlock();
                           }});
    return new Registry;
  }();
  return *instance;
}

std::shared_ptr<ALCcontext> Registry::remove(const ALCcontext* handle) {
  std::shared_ptr<ALCcontext> context = entry_of(handle).context;
  contexts.erase(handle);
  if (current == context) current.reset();
  if (thread_context.handle == handle) thread_context = {};
  return context;
}

std::vector<std::shared_ptr<ALCcontext>> Registry::remove_contexts_of(const ALCdevice* device) {
  std::vector<std::shared_ptr<ALCcontext>> removed;
  for (const auto& [handle, entry] : contexts) {
    if (handle->device.get() == device) removed.push_back(entry.context);
  }
  for (const auto& context : removed) remove(context.get());
  return removed;
}

void Registry::adopt_after_fork() {
  for (const auto& [handle, entry] : contexts) {
    entry.context->has_event_thread = false;
    entry.context->event_callback.reset_lock();
  }
  for (const auto& [handle, device] : std::map(devices)) {
    inherited.push_back(device);
    // If another thread held the device's lock at the fork, its call never finishes in the child,
    // so the device cannot be used.
    const std::unique_lock between_calls(device->mutex, std::try_to_lock);
    if (between_calls && device->adopt_after_fork()) continue;
    remove_contexts_of(handle);
    devices.erase(handle);
  }
}

}  // namespace

ALCdevice* enrol(const std::shared_ptr<ALCdevice>& device) {
  const std::lock_guard lock(registry().mutex);
  return (registry().devices[device.get()] = device).get();
}

ALCcontext* enrol(const std::shared_ptr<ALCcontext>& context) {
  const std::lock_guard lock(registry().mutex);
  registry().contexts[context.get()] = {context, ++registry().serials};
  return context.get();
}

void withdraw(const ALCdevice* handle) {
  const std::lock_guard lock(registry().mutex);
  if (registry().devices.erase(handle) == 0) throw Refusal{ALC_INVALID_DEVICE, kNoSuchDevice};
}

void withdraw(const ALCcontext* handle) {
  const std::lock_guard lock(registry().mutex);
  registry().remove(handle);
}

std::vector<std::shared_ptr<ALCcontext>> withdraw_contexts_of(const OutputDevice& device) {
  const std::lock_guard lock(registry().mutex);
  return registry().remove_contexts_of(&device);
}

std::shared_ptr<ALCdevice> find_device(const ALCdevice* handle) {
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().devices.find(handle);
  if (found == registry().devices.end()) throw Refusal{ALC_INVALID_DEVICE, kNoSuchDevice};
  return found->second;
}

std::shared_ptr<ALCcontext> find_context(const ALCcontext* handle) {
  const std::lock_guard lock(registry().mutex);
  return registry().entry_of(handle).context;
}

void set_process_context(const ALCcontext* handle) {
  const std::lock_guard lock(registry().mutex);
  registry().current = handle != nullptr ? registry().entry_of(handle).context : nullptr;
  thread_context = {};
}

void set_thread_context(const ALCcontext* handle) {
  const std::lock_guard lock(registry().mutex);
  const ContextEntry entry = handle != nullptr ? registry().entry_of(handle) : ContextEntry{};
  thread_context = {entry.context.get(), entry.serial};
}

ALCcontext* thread_context_handle() { return thread_context.handle; }

ALCcontext* current_context_handle() {
  return thread_context.handle != nullptr ? thread_context.handle : current_context().get();
}

std::shared_ptr<ALCcontext> current_context() {
  Registry& all = registry();
  const ThreadContext own = thread_context;
  const std::lock_guard lock(all.mutex);
  if (own.handle == nullptr) return all.current;
  const auto found = all.contexts.find(own.handle);
  const bool lives = found != all.contexts.end() && found->second.serial == own.serial;
  return lives ? found->second.context : nullptr;
}

void set_alc_error(const ALCdevice* handle, ALCenum error) {
  const std::lock_guard lock(registry().mutex);
  ALCenum none = ALC_NO_ERROR;
  registry().error_of(handle).compare_exchange_strong(none, error);
}

ALCenum take_alc_error(const ALCdevice* handle) {
  const std::lock_guard lock(registry().mutex);
  return registry().error_of(handle).exchange(ALC_NO_ERROR);
}

const char* lasting(const std::string& text) {
  const std::lock_guard lock(registry().mutex);
  return registry().texts.insert(text).first->c_str();
}

}  // namespace earshot::openal
