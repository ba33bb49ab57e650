#include "al/context.h"

#include <algorithm>
#include <utility>

#include "al/device.h"

namespace earshot::al {

Context::Context(Device& device) : device_(&device), surroundings_(device.format().rate) {}

void Context::publish() {
  if (!holding_) static_cast<Shared&>(surroundings_) = commanded_;
}

void Context::hold_changes(bool held) {
  publish();
  holding_ = held;
  if (held) return;
  for (const SourceName name : holders_) {
    if (Source* source = sources_.find(name)) source->release_held(now());
  }
  holders_.clear();
}

void Context::stop_all() {
  busy_.for_each([this](Source& source) { source.command(now(), Transition::stop); });
}

Error Context::take_error() { return std::exchange(error_, Error::none); }

void Context::raise(Error error) {
  if (error_ == Error::none) error_ = error;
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
    if (buffer == nullptr) return raise(Error::invalid_name);
    if (buffer->queue_entries > 0) return raise(Error::invalid_operation);
  }
  for (const BufferName name : names) device_->buffers_.release(name);
}

void Context::fill_buffer(BufferName name, std::shared_ptr<const sound::Samples> samples,
                          int bits) {
  Buffer* buffer = device_->buffers_.find(name);
  if (buffer == nullptr) return raise(Error::invalid_name);
  if (!samples || samples->rate <= 0 || samples->channels < 1 ||
      samples->channels > sound::kMaxChannels) {
    return raise(Error::invalid_value);
  }
  if (buffer->queue_entries > 0) return raise(Error::invalid_operation);
  buffer->format = {samples->rate, samples->channel_set(), bits};
  buffer->loop = {0, samples->frames()};
  buffer->samples = std::move(samples);
}

void Context::set_loop_points(BufferName name, Frame begin, Frame end) {
  Buffer* buffer = device_->buffers_.find(name);
  if (buffer == nullptr) return raise(Error::invalid_name);
  if (buffer->queue_entries > 0) return raise(Error::invalid_operation);
  if (begin < 0 || begin >= end || end > buffer->frames()) return raise(Error::invalid_value);
  buffer->loop = {begin, end};
}

SourceName Context::create_source() {
  auto source = std::make_unique<Source>();
  source->set(now(), Attribute::resampler, static_cast<int>(device_->format().interpolation));
  return sources_.add(std::move(source));
}

Source* Context::find_source(SourceName name) {
  Source* source = sources_.find(name);
  if (source == nullptr) raise(Error::invalid_name);
  return source;
}

void Context::delete_sources(std::span<const SourceName> names) {
  if (!std::ranges::all_of(names, [this](SourceName name) { return find_source(name); })) return;
  for (const SourceName name : names) {
    std::unique_ptr<Source> source = sources_.release(name);
    if (!source) continue;  // named twice
    source->abandon(now());
    busy_.adopt(name, std::move(source));
  }
}

bool Context::check_owner(Owner owner, Attribute attribute) {
  const auto index = static_cast<std::size_t>(attribute);
  const bool owned = index < kAttributes.size() && (kAttributes[index].owners & owner) != 0;
  if (!owned) raise(Error::invalid_enum);
  return owned;
}

bool Context::check(Owner owner, Attribute attribute, const Setting& setting) {
  if (!check_owner(owner, attribute)) return false;
  const Kind kind = info(attribute).kind;
  bool valid = accepts(attribute, setting.value);
  if (setting.automation) valid = kind == Kind::vector || kind == Kind::number;
  if (setting.follows_position) valid = attribute == Attribute::velocity;
  if (!valid) raise(Error::invalid_value);
  return valid;
}

void Context::set_source(SourceName name, Attribute attribute, const Setting& setting) {
  Source* source = find_source(name);
  if (source == nullptr || !check(kSource, attribute, setting)) return;
  if (!holding_ || !source->playback().is_busy() || attribute == Attribute::looping ||
      setting.automation) {
    return source->set(now(), attribute, setting);
  }
  if (source->hold(attribute, setting)) holders_.push_back(name);
}

void Context::set_listener(Attribute attribute, const Setting& setting) {
  if (!check(kListener, attribute, setting)) return;
  commanded_.listener.set(attribute, setting);
  if (attribute == Attribute::position) ++commanded_.upheavals;
}

void Context::set_world(Attribute attribute, double value) {
  if (!check(kWorld, attribute, value)) return;
  commanded_.world.set(attribute, value);
  if (attribute == Attribute::speed_of_sound) ++commanded_.upheavals;
}

bool* Context::find_capability(Capability capability) {
  switch (capability) {
    case Capability::source_distance_model: return &commanded_.source_distance_model;
    case Capability::distance_delay: return &commanded_.distance_delay;
  }
  raise(Error::invalid_enum);
  return nullptr;
}

void Context::enable(Capability capability, bool enabled) {
  if (bool* state = find_capability(capability)) *state = enabled;
}

bool Context::is_enabled(Capability capability) {
  const bool* state = find_capability(capability);
  return state != nullptr && *state;
}

std::optional<Vec3> Context::get_source(SourceName name, Attribute attribute) {
  const Source* source = find_source(name);
  if (source == nullptr || !check_owner(kSource, attribute)) return std::nullopt;
  return source->properties().value_at(attribute, surroundings_.seconds(now()));
}

std::optional<Vec3> Context::get_listener(Attribute attribute) {
  if (!check_owner(kListener, attribute)) return std::nullopt;
  return commanded_.listener.value_at(attribute, surroundings_.seconds(now()));
}

std::optional<double> Context::get_world(Attribute attribute) {
  if (!check_owner(kWorld, attribute)) return std::nullopt;
  return commanded_.world.number(attribute);
}

std::optional<SourceStatus> Context::status(SourceName name) {
  const Source* source = find_source(name);
  return source != nullptr ? std::optional(source->status(now())) : std::nullopt;
}

void Context::set_buffer(SourceName name, BufferName buffer) {
  Source* source = find_source(name);
  if (source == nullptr) return;
  Buffer* found = device_->buffers_.find(buffer);
  if (found == nullptr && buffer != BufferName{}) return raise(Error::invalid_value);
  raise(source->set_buffer(now(), found));
}

void Context::queue_buffers(SourceName name, std::span<const BufferName> buffers) {
  Source* source = find_source(name);
  if (source == nullptr) return;
  if (!buffers.empty() && source->is_static()) return raise(Error::invalid_operation);
  std::vector<Buffer*> found;
  for (const BufferName buffer : buffers) {
    found.push_back(device_->buffers_.find(buffer));
    if (found.back() == nullptr && buffer != BufferName{}) return raise(Error::invalid_name);
  }
  raise(source->queue(now(), found));
}

void Context::unqueue_buffers(SourceName name, std::span<BufferName> buffers) {
  if (Source* source = find_source(name)) raise(source->unqueue(now(), buffers));
}

void Context::command(Transition command, std::span<const SourceName> names) {
  if (!std::ranges::all_of(names, [this](SourceName name) { return find_source(name); })) return;
  for (const SourceName name : names) {
    Source& source = *sources_.find(name);
    if (command == Transition::play) source.release_held(now());
    source.command(now(), command);
    busy_.note(name, source);
  }
}

void Context::seek(SourceName name, OffsetUnit unit, double offset) {
  if (Source* source = find_source(name)) raise(source->seek(now(), unit, offset));
}

void Context::reset_delay(SourceName name) {
  if (Source* source = find_source(name)) source->playback().reset_delay();
}

void Context::restart_voices(int rate) {
  busy_.for_each([this](Source& source) { source.playback().drop_voices(now()); });
  surroundings_.set_rate(rate);
}

void Context::reset_all_delays() {
  busy_.for_each([](Source& source) { source.playback().reset_delay(); });
}

void Context::render(int frames, bool audible) {
  if (suspended_) return;
  const Frame from = std::exchange(clock_, clock_ + frames);
  const Frame to = clock_;
  if (busy_.quiet_from()) return;
  publish();
  surroundings_.prepare(from, to);
  mixer::Mixer& mixer = *device_->mixer_;
  const Stage stage{surroundings_, mixer.panner()};
  busy_.render(from, to, stage, audible ? &mixer : nullptr);
}

}  // namespace earshot::al
