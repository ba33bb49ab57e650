#include "al/device.h"

namespace earshot::al {

Context& Device::create_context() {
  const ContextName name = contexts_.add(std::make_unique<Context>(*this, contexts_.next_name()));
  outbox_.post(name, /*source=*/{}, CreateContext{});
  return *contexts_.find(name);
}

void Device::destroy_context(const Context& context) {
  outbox_.post(context.name(), /*source=*/{}, DestroyContext{});
  contexts_.release(context.name());
}

void Device::set_output(const EffectFormat& format) {
  effect_format_ = format;
  contexts_.for_each([](Context& context) { context.slots().restart(); });
}

void Device::drop_sends_from(int first) {
  contexts_.for_each([first](Context& context) { context.drop_sends_from(first); });
}

void Device::overwrite(Buffer& buffer, Frame first,
                       const std::shared_ptr<const sound::Samples>& part) {
  // The samples are copied, never changed, as the renderer may be reading them.
  buffer.samples = buffer.samples->overwritten(first, *part);
  if (buffer.queue_entries == 0) return;
  contexts_.for_each([&](Context& context) {
    context.for_each_source([&](Source& source) { source.overwrite(buffer, first, part); });
  });
}

void Device::disconnect() {
  contexts_.for_each([](Context& context) { context.disconnect(); });
}

}  // namespace earshot::al
