#include "al/context.h"

#include <algorithm>
#include <utility>

#include "al/device.h"

namespace earshot::al {
namespace {

const char* reason_against_offset(double offset) {
  return offset >= 0 ? "the offset lies past the end of the source's buffers"
                     : "the offset must be 0 or more";
}

}  // namespace

Context::Context(Device& device, ContextName name)
    : device_(&device), name_(name), slots_(device.outbox_, name, device.effect_format_) {}

template <class Action>
void Context::post(Action action, SourceName source) {
  device_->outbox_.post(name_, source, std::move(action));
}

void Context::hold_changes(bool held) { post(HoldChanges{held}); }

void Context::suspend(Frame after) { post(Suspend{after}); }

void Context::poll() {
  // Asking for a source's transport brings the source up to date, and adds its events.
  sources_.for_each([](Source& source) { source.transport(); });
}

void Context::disconnect() {
  events_.add({Event::Type::disconnected});
  if (!state_.stop_on_disconnect) return;
  sources_.for_each([](Source& source) {
    if (source.transport().state == SourceState::playing) source.command(Transition::stop);
  });
}

void Context::delete_slots(std::span<const SlotName> names) {
  for (const SlotName name : names) {
    if (slots_.find(name) == nullptr) return raise(Error::invalid_name, kNoSuchSlot);
    bool used = slots_.is_target(name);
    sources_.for_each([&](const Source& source) {
      for (int send = 0; send < kMaxSends; ++send)
        used = used || source.properties().number(send_attribute(send, SendProperty::slot)) ==
                           static_cast<double>(name);
    });
    if (used) return raise(Error::invalid_operation, "a source or another slot sends to the slot");
  }
  for (const SlotName name : names) slots_.erase(name);
}

void Context::drop_sends_from(int first) {
  for (int send = first; send < kMaxSends; ++send) {
    const Attribute slot = send_attribute(send, SendProperty::slot);
    sources_.for_each([slot](Source& source) {
      if (source.properties().number(slot) != 0) source.set(slot, Setting(0.0));
    });
  }
}

Error Context::take_error() { return std::exchange(error_, Error::none); }

void Context::raise(Error error, const char* reason, const AttributeInfo* ranged) {
  if (error == Error::none) return;
  if (error_ == Error::none) error_ = error;
  if (error_observer_ != nullptr) error_observer_(error, reason, ranged);
}

BufferName Context::create_buffer() {
  auto& buffers = device_->buffers_;
  return buffers.add(std::make_unique<Buffer>(Buffer{buffers.next_name()}));
}

const Buffer* Context::find_buffer(BufferName name) const { return device_->buffers_.find(name); }

void Context::delete_buffers(std::span<const BufferName> names) {
  for (const BufferName name : names) {
    if (name == BufferName{}) continue;
    const Buffer* buffer = find_buffer(name);
    if (buffer == nullptr) return raise(Error::invalid_name, kNoSuchBuffer);
    if (buffer->queue_entries > 0) return raise(Error::invalid_operation, kBufferInUse);
  }
  for (const BufferName name : names) device_->buffers_.release(name);
}

/// Finds a buffer that is in no queue. Otherwise it sets the error and returns null.
Buffer* Context::find_idle_buffer(BufferName name) {
  Buffer* buffer = device_->buffers_.find(name);
  if (buffer != nullptr && buffer->queue_entries == 0) return buffer;
  if (buffer == nullptr) raise(Error::invalid_name, kNoSuchBuffer);
  if (buffer != nullptr) raise(Error::invalid_operation, kBufferInUse);
  return nullptr;
}

void Context::fill_buffer(BufferName name, std::shared_ptr<const sound::Samples> samples,
                          const std::optional<Storage>& storage) {
  if (find_buffer(name) != nullptr && (!samples || samples->rate <= 0 || samples->channels < 1 ||
                                       samples->channels > sound::kMaxChannels))
    return raise(Error::invalid_value, "the samples have no valid rate or number of channels");
  Buffer* buffer = find_idle_buffer(name);
  if (buffer == nullptr) return;
  buffer->format = {samples->rate, samples->channel_set(),
                    storage.value_or(Storage::plain(32, samples->channels))};
  buffer->loop = samples->loop.value_or(std::array{Frame{0}, samples->frames()});
  buffer->samples = std::move(samples);
  buffer->callback = {};
  buffer->mappable = {};
}

void Context::set_callback(BufferName name, const BufferCallback& callback, const Storage& storage,
                           int rate) {
  Buffer* buffer = find_idle_buffer(name);
  if (buffer == nullptr) return;
  buffer->format = {
      rate, {callback.format->decoded_channels(), callback.format->channels.mask}, storage};
  buffer->loop = {};
  buffer->samples.reset();
  buffer->callback = callback;
  buffer->mappable = {};
}

void Context::set_alignment(BufferName name, int Buffer::*alignment, int frames) {
  Buffer* buffer = device_->buffers_.find(name);
  if (buffer == nullptr) return raise(Error::invalid_name, kNoSuchBuffer);
  if (frames < 0) return raise(Error::invalid_value, "the alignment must be 0 or more");
  buffer->*alignment = frames;
}

void Context::set_loop_points(BufferName name, Frame begin, Frame end) {
  Buffer* buffer = find_idle_buffer(name);
  if (buffer == nullptr) return;
  if (begin < 0 || begin >= end || end > buffer->frames() || buffer->callback.function != nullptr)
    return raise(Error::invalid_value, "the loop must begin before it ends, within the buffer");
  buffer->loop = {begin, end};
}

SourceName Context::create_source() {
  auto source =
      make_pooled<Source>(&source_memory_, device_->outbox_, events_, name_, sources_.next_name());
  source->set(Attribute::resampler, static_cast<int>(device_->resampler_));
  return sources_.add(std::move(source));
}

/// If there is no such source, it sets the error and returns null.
Source* Context::find_source(SourceName name) {
  Source* source = sources_.find(name);
  if (source == nullptr) raise(Error::invalid_name, kNoSuchSource);
  return source;
}

void Context::delete_sources(std::span<const SourceName> names) {
  if (!std::ranges::all_of(names, [this](SourceName name) { return find_source(name); })) return;
  for (const SourceName name : names) {
    const Pooled<Source> source = sources_.release(name);
    if (!source) continue;  // named twice
    source->command(Transition::stop);
    post(DeleteSource{}, name);
  }
}

/// Whether that kind of object has the attribute. If not, it sets the error.
bool Context::check_owner(Owner owner, Attribute attribute) {
  const auto index = static_cast<std::size_t>(attribute);
  const bool owned = index < kAttributes.size() && (kAttributes[index].owners & owner) != 0;
  if (!owned) raise(Error::invalid_enum, kNoSuchAttribute);
  return owned;
}

/// Whether the attribute of that kind of object can take `setting`. If not, it sets the error.
bool Context::check(Owner owner, Attribute attribute, const Setting& setting) {
  if (!check_owner(owner, attribute)) return false;
  const Kind kind = info(attribute).kind;
  bool valid = accepts(attribute, setting.value);
  if (setting.automation)
    valid = setting.curve() != nullptr ? kind == Kind::curve
                                       : kind == Kind::vector || kind == Kind::number;
  if (setting.follows_position) valid = attribute == Attribute::velocity;
  if (valid && is_send_slot(attribute) && setting.value.x != 0)
    valid = slots_.find(static_cast<SlotName>(setting.value.x)) != nullptr;
  if (!valid && kind == Kind::model) raise(Error::invalid_value, kNoSuchModel);
  if (!valid && kind != Kind::model)
    raise(Error::invalid_value, "the value must be", &info(attribute));
  return valid;
}

void Context::set_source(SourceName name, Attribute attribute, const Setting& setting) {
  Source* source = find_source(name);
  if (source == nullptr || !check(kSource, attribute, setting)) return;
  source->set(attribute, setting);
  has_had_delay_ = has_had_delay_ || source->properties().model().delayed;
}

void Context::update_source(SourceName name, Attribute attribute, const Vec3& value) {
  Source* source = sources_.find(name);
  if (source == nullptr || (info(attribute).owners & kSource) == 0)
    return set_source(name, attribute, value);
  // Looping is a transport command, which takes its turn among the others. A take has every call.
  if (source->properties().holds(attribute, value) && attribute != Attribute::looping &&
      !has_had_delay_ && !device_->outbox_.takes_notes())
    return;
  // Most calls move a source, so a valid move skips the general check.
  if (is_motion(attribute) && accepts(Attribute::position, value))
    return source->move(attribute, value);
  set_source(name, attribute, value);
}

void Context::set_listener(Attribute attribute, const Setting& setting) {
  if (!check(kListener, attribute, setting)) return;
  state_.listener.set(attribute, setting);
  post(SetListener{attribute, setting});
}

void Context::set_world(Attribute attribute, double value) {
  if (!check(kWorld, attribute, value)) return;
  state_.world.set(attribute, value);
  has_had_delay_ = has_had_delay_ || state_.world.model().delayed;
  post(SetWorld{attribute, value});
}

/// The capability's flag. If there is no such capability, it sets the error and returns null.
bool* Context::find_capability(Capability capability) {
  bool* state = state_.find(capability);
  if (state == nullptr) raise(Error::invalid_enum, "there is no such capability");
  return state;
}

void Context::enable(Capability capability, bool enabled) {
  bool* state = find_capability(capability);
  if (state == nullptr) return;
  *state = enabled;
  has_had_delay_ = has_had_delay_ || state_.distance_delay;
  post(Enable{capability, enabled});
}

bool Context::is_enabled(Capability capability) {
  const bool* state = find_capability(capability);
  return state != nullptr && *state;
}

std::optional<Vec3> Context::get_source(SourceName name, Attribute attribute, double seconds) {
  const Source* source = find_source(name);
  if (source == nullptr || !check_owner(kSource, attribute)) return std::nullopt;
  return source->properties().value_at(attribute, seconds);
}

std::optional<Vec3> Context::get_listener(Attribute attribute, double seconds) {
  if (!check_owner(kListener, attribute)) return std::nullopt;
  return state_.listener.value_at(attribute, seconds);
}

std::optional<double> Context::get_world(Attribute attribute) {
  if (!check_owner(kWorld, attribute)) return std::nullopt;
  return state_.world.number(attribute);
}

std::optional<SourceStatus> Context::status(SourceName name) {
  Source* source = find_source(name);
  return source != nullptr ? std::optional(source->status()) : std::nullopt;
}

void Context::set_buffer(SourceName name, BufferName buffer) {
  Source* source = find_source(name);
  if (source == nullptr) return;
  Buffer* found = device_->buffers_.find(buffer);
  if (found == nullptr && buffer != BufferName{}) return raise(Error::invalid_value, kNoSuchBuffer);
  if (found != nullptr && found->mappable.forbids_playing())
    return raise(Error::invalid_operation, kBufferMapped);
  if (const Error error = source->set_buffer(found); error != Error::none) {
    raise(error, source->transport().is_active() ? "the source is playing or paused; stop it first"
                                                 : "another source has that callback buffer");
  }
}

void Context::queue_buffers(SourceName name, std::span<const BufferName> buffers, bool as_layers) {
  Source* source = find_source(name);
  if (source == nullptr) return;
  if (!buffers.empty() && source->is_static())
    return raise(Error::invalid_operation,
                 "the source has a static buffer; set AL_BUFFER to 0 first");
  std::vector<Buffer*> found;
  for (const BufferName buffer : buffers) {
    found.push_back(device_->buffers_.find(buffer));
    if (found.back() == nullptr && buffer != BufferName{})
      return raise(Error::invalid_name, kNoSuchBuffer);
    if (found.back() != nullptr &&
        (found.back()->callback.function != nullptr || found.back()->mappable.forbids_playing()))
      return raise(Error::invalid_operation, "a buffer is mapped, or is a callback buffer");
  }
  raise(source->queue(found, as_layers), "the buffers of a queue must have one format and rate");
}

void Context::unqueue_buffers(SourceName name, std::span<BufferName> buffers) {
  if (Source* source = find_source(name)) raise(source->unqueue(buffers), kTooFewProcessed);
}

void Context::command(Transition transition, std::span<const SourceName> names, Frame not_before) {
  if (!std::ranges::all_of(names, [this](SourceName name) { return find_source(name); })) return;
  for (const SourceName name : names) sources_.find(name)->command(transition, not_before);
}

void Context::seek(SourceName name, OffsetUnit unit, double offset) {
  if (Source* source = find_source(name))
    raise(source->seek(unit, offset), reason_against_offset(offset));
}

void Context::set_offset(SourceName name, OffsetUnit unit, double offset) {
  if (Source* source = find_source(name))
    raise(source->set_offset(unit, offset), reason_against_offset(offset));
}

void Context::replay(SourceName name, const QueueChange& change) {
  if (Source* source = find_source(name)) source->replay(change);
}

void Context::replay(SourceName name, const TransportCommand& command, Frame not_before) {
  if (Source* source = find_source(name)) source->replay(command, not_before);
}

void Context::replay_deletion(SourceName name) {
  Source* source = find_source(name);
  if (source == nullptr) return;
  if (source->transport().is_active()) return delete_sources({&name, 1});
  post(DeleteSource{}, name);
  sources_.release(name);
}

void Context::reset_delay(SourceName name) {
  if (find_source(name) != nullptr) post(ResetDelay{}, name);
}

void Context::reset_all_delays() { post(ResetAllDelays{}); }

}  // namespace earshot::al
