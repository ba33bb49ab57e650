#include "al/device.h"

namespace earshot::al {

Context& Device::create_context() {
  const ContextName name = contexts_.add(std::make_unique<Context>(*this, contexts_.next_name()));
  outbox_.post(name, {}, CreateContext{});
  return *contexts_.find(name);
}

void Device::destroy_context(const Context& context) {
  outbox_.post(context.name(), {}, DestroyContext{});
  contexts_.release(context.name());
}

void Device::stop_all() {
  contexts_.for_each([](Context& context) { context.stop_all(); });
}

}  // namespace earshot::al
