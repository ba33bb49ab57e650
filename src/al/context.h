#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "al/name_table.h"
#include "al/slot_table.h"
#include "al/source.h"
#include "containers/object_pool.h"
#include "containers/pooled.h"

namespace earshot::al {

class Device;

// Reasons for Context::raise that many calls share.
inline constexpr const char* kNoSuchSource = "there is no such source";
inline constexpr const char* kNoSuchBuffer = "there is no such buffer";
inline constexpr const char* kNoSuchSlot = "there is no such effect slot";
inline constexpr const char* kNoSuchAttribute = "this kind of object has no such attribute";
inline constexpr const char* kNoSuchModel = "there is no such distance model";
inline constexpr const char* kBufferInUse = "the buffer is attached to a source, or queued on one";
inline constexpr const char* kBufferMapped = "the buffer is mapped";
inline constexpr const char* kTooFewProcessed = "fewer buffers than that have been processed";

/// An OpenAL context: a listener, sources, effect slots, and the calls of chapters 2 to 5 of the
/// OpenAL 1.1 specification, to which section numbers here refer.
///
/// A call that fails changes nothing, and sets the error that `take_error` returns. A call that
/// succeeds updates what a program can read back, and posts commands to the device's log; nothing
/// is rendered here. Use a device and its contexts from one thread at a time.
class Context {
 public:
  /// Use Device::create_context.
  Context(Device& device, ContextName name);

  [[nodiscard]] ContextName name() const { return name_; }

  /// The first error since the last call (2.7).
  Error take_error();
  /// Sets the error, unless an earlier one is still waiting. `Error::none` changes nothing.
  /// `reason` says in words why the call failed. If a value was not in the range of its attribute,
  /// `ranged` is that attribute.
  void raise(Error error, const char* reason = "", const AttributeInfo* ranged = nullptr);

  /// Has `observer` called with the arguments of each `raise` of an error.
  using ErrorObserver = void (*)(Error error, const char* reason, const AttributeInfo* ranged);
  void observe_errors(ErrorObserver observer) { error_observer_ = observer; }

  BufferName create_buffer();
  void delete_buffers(std::span<const BufferName> names);
  /// Null, and no error, if there is no such buffer.
  [[nodiscard]] const Buffer* find_buffer(BufferName name) const;
  /// Shares the samples without copying them. `storage` is the encoding in which the program gave
  /// them. Without it, the sizes and byte offsets that the program reads are those of 32-bit
  /// floats.
  void fill_buffer(BufferName name, std::shared_ptr<const sound::Samples> samples,
                   const std::optional<Storage>& storage = {});
  void set_callback(BufferName name, const BufferCallback& callback, const Storage& storage,
                    int rate);
  /// `alignment` is Buffer::unpack_alignment or Buffer::pack_alignment.
  void set_alignment(BufferName name, int Buffer::*alignment, int frames);
  void set_loop_points(BufferName name, Frame begin, Frame end);

  SourceName create_source();
  void delete_sources(std::span<const SourceName> names);
  [[nodiscard]] bool is_source(SourceName name) const { return sources_.find(name) != nullptr; }

  [[nodiscard]] std::size_t source_count() const { return sources_.size(); }

  void set_source(SourceName name, Attribute attribute, const Setting& setting);
  /// As `set_source`, for a constant. Games set a source's attributes in every video frame, whether
  /// they have changed or not, so this usually posts nothing for a value that the source has.
  void update_source(SourceName name, Attribute attribute, const Vec3& value);
  void set_listener(Attribute attribute, const Setting& setting);
  /// The "world" has the context's own attributes, such as the speed of sound.
  void set_world(Attribute attribute, double value);
  void enable(Capability capability, bool enabled);

  /// Each getter returns nothing after an error. Anything but a vector comes back in `x`. An
  /// automated attribute is read at the time `seconds`.
  std::optional<Vec3> get_source(SourceName name, Attribute attribute, double seconds = 0);
  std::optional<Vec3> get_listener(Attribute attribute, double seconds = 0);
  std::optional<double> get_world(Attribute attribute);
  bool is_enabled(Capability capability);
  std::optional<SourceStatus> status(SourceName name);

  void set_buffer(SourceName name, BufferName buffer);
  /// With `as_layers`, the buffers sound together, as their sum.
  void queue_buffers(SourceName name, std::span<const BufferName> buffers, bool as_layers = false);
  /// Takes out as many processed buffers as `buffers` has room for, and writes their names there.
  void unqueue_buffers(SourceName name, std::span<BufferName> buffers);

  /// Plays, pauses, stops or rewinds all the sources at the same frame or, if a name is bad, none.
  /// A sound that is played starts no earlier than the device's frame `not_before`.
  void command(Transition transition, std::span<const SourceName> names, Frame not_before = 0);
  void command(Transition transition, SourceName name) { this->command(transition, {&name, 1}); }
  /// See Source::seek and Source::set_offset.
  void seek(SourceName name, OffsetUnit unit, double offset);
  void set_offset(SourceName name, OffsetUnit unit, double offset);

  /// These repeat the calls of a take (a recording of an OpenAL program's calls); see
  /// Source::replay.
  void replay(SourceName name, const QueueChange& change);
  void replay(SourceName name, const TransportCommand& command, Frame not_before);
  /// Repeats a take's deletion of a source. The take has the stop as a call of its own, so the
  /// source is stopped here only if it is still playing or paused.
  void replay_deletion(SourceName name);

  SlotTable& slots() { return slots_; }
  /// Deletes all the slots or, if one is in use or a name is bad, none.
  void delete_slots(std::span<const SlotName> names);
  /// Disconnects every source's sends with the index `first` or above.
  void drop_sends_from(int first);

  template <class Visit>
  void for_each_source(const Visit& visit) {
    sources_.for_each(visit);
  }

  EventQueue& events() { return events_; }
  /// Brings every source up to what the renderer has played, and adds the events that result.
  void poll();

  /// Call when the output device is lost. Every playing source stops, unless the program has
  /// disabled that.
  void disconnect();

  /// Defers updates. While changes are held, they can be read back but are not heard. When holding
  /// ends, they all take effect at once.
  void hold_changes(bool held);

  /// Suspends the context after `after` more frames; kNever ends a suspension. A suspended context
  /// is silent, and its clock stands still (6.2.5).
  void suspend(Frame after);

  /// Re-initialises the distance delay after a jump of one source, or of the listener.
  void reset_delay(SourceName name);
  void reset_all_delays();

 private:
  template <class Action>
  void post(Action action, SourceName source = {});

  Buffer* find_idle_buffer(BufferName name);
  Source* find_source(SourceName name);
  bool* find_capability(Capability capability);
  bool check_owner(Owner owner, Attribute attribute);
  bool check(Owner owner, Attribute attribute, const Setting& setting);

  Device* device_;
  ContextName name_;
  Error error_ = Error::none;
  ErrorObserver error_observer_ = nullptr;
  /// Whether distance delay has ever been on for any source. With it, a repeated value still has an
  /// effect: a reset of the delay waits for a position that is deferred.
  bool has_had_delay_ = false;
  ContextState state_;
  EventQueue events_;
  SlotTable slots_;
  ObjectPool source_memory_;
  NameTable<SourceName, Source, Pooled<Source>> sources_;
};

}  // namespace earshot::al
