#include "openal/objects.h"

#include <cstdlib>

#include "text/words.h"

namespace earshot::openal {

Registry& registry() {
  // Never destroyed: a program may exit with a device open and its thread running.
  static auto* const instance = new Registry;
  return *instance;
}

std::shared_ptr<ALCcontext>& thread_context() {
  thread_local std::shared_ptr<ALCcontext> context;
  return context;
}

std::shared_ptr<ALCcontext> current_context() {
  if (const std::shared_ptr<ALCcontext>& own = thread_context()) return own;
  const std::lock_guard lock(registry().mutex);
  return registry().current;
}

ALCdevice* enrol(const std::shared_ptr<ALCdevice>& device) {
  const std::lock_guard lock(registry().mutex);
  return (registry().devices[device.get()] = device).get();
}

std::shared_ptr<ALCdevice> find_device(const ALCdevice* handle) {
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().devices.find(handle);
  if (found == registry().devices.end()) throw Refusal{ALC_INVALID_DEVICE};
  return found->second;
}

std::shared_ptr<ALCcontext> find_context(const ALCcontext* handle) {
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().contexts.find(handle);
  if (found == registry().contexts.end()) throw Refusal{ALC_INVALID_CONTEXT};
  return found->second;
}

void set_alc_error(const ALCdevice* handle, ALCenum error) {
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().devices.find(handle);
  ALCenum none = ALC_NO_ERROR;
  (found == registry().devices.end() ? registry().error : found->second->error)
      .compare_exchange_strong(none, error);
}

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool lists(std::string_view list, std::string_view name) {
  return name.find(' ') == std::string_view::npos &&
         (' ' + text::lowercase(list) + ' ').find(' ' + text::lowercase(name) + ' ') !=
             std::string::npos;
}

void update_holding(ALCcontext& context) {
  context.state->hold_changes(context.deferring || context.suspended_at);
}

}  // namespace earshot::openal
