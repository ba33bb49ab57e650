#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "al/busy_sources.h"
#include "al/name_table.h"

namespace earshot::al {

class Device;

/// One instance of the AL state machine: a listener, sources, and the commands of chapters 2 to 5.
///
/// A command acts at the next frame that its device renders. One that fails changes nothing and
/// sets the error that `take_error` returns. Use a device and its contexts from one thread at a
/// time.
class Context {
 public:
  /// Use Device::create_context.
  explicit Context(Device& device);

  /// The first error since the last call (2.7).
  Error take_error();
  void raise(Error error);

  BufferName create_buffer();
  void delete_buffers(std::span<const BufferName> names);
  /// Null, and no error, if there is no such buffer.
  [[nodiscard]] const Buffer* find_buffer(BufferName name) const;
  /// Shares the samples without copying them. `bits` is the depth that sizes are reported in.
  void fill_buffer(BufferName name, std::shared_ptr<const sound::Samples> samples, int bits = 32);

  void set_loop_points(BufferName name, Frame begin, Frame end);

  SourceName create_source();
  void delete_sources(std::span<const SourceName> names);
  [[nodiscard]] bool is_source(SourceName name) const { return sources_.find(name) != nullptr; }

  [[nodiscard]] std::size_t source_count() const { return sources_.size(); }

  void set_source(SourceName name, Attribute attribute, const Setting& setting);
  void set_listener(Attribute attribute, const Setting& setting);
  void set_world(Attribute attribute, double value);
  void enable(Capability capability, bool enabled);

  /// Each is empty after an error. Anything but a vector comes back in `x`.
  std::optional<Vec3> get_source(SourceName name, Attribute attribute);
  std::optional<Vec3> get_listener(Attribute attribute);
  std::optional<double> get_world(Attribute attribute);
  bool is_enabled(Capability capability);
  std::optional<SourceStatus> status(SourceName name);

  void set_buffer(SourceName name, BufferName buffer);
  void queue_buffers(SourceName name, std::span<const BufferName> buffers);
  /// Takes out as many processed buffers as `buffers` has room for, and writes their names there.
  void unqueue_buffers(SourceName name, std::span<BufferName> buffers);

  /// Acts on all the sources at the same frame or, if a name is bad, on none.
  void command(Transition command, std::span<const SourceName> names);
  void command(Transition command, SourceName name) { this->command(command, {&name, 1}); }
  void seek(SourceName name, OffsetUnit unit, double offset);

  /// Stops all that plays.
  void stop_all();

  /// While changes are held, they can be read back but are not heard; then they come all at once.
  void hold_changes(bool held);

  /// A suspended context is silent, and its clock stands still (6.2.5).
  void suspend(bool suspended) { suspended_ = suspended; }

  /// Re-initialises the distance delay after a jump of one source, or of the listener.
  void reset_delay(SourceName name);
  void reset_all_delays();

  /// The sources that sounded in the last frame rendered, by name, with what was heard of each.
  [[nodiscard]] std::vector<Observation> observe() const {
    return busy_.observe(now() - 1, surroundings_);
  }

  /// The frame from which all has been quiet; empty while any sound plays or is on its way.
  [[nodiscard]] std::optional<Frame> quiet_from() const { return busy_.quiet_from(); }

 private:
  friend class Device;

  /// Plays the next frames into the device's mixer, or silently.
  void render(int frames, bool audible);

  void restart_voices(int rate);

  Source* find_source(SourceName name);
  bool* find_capability(Capability capability);
  bool check_owner(Owner owner, Attribute attribute);
  bool check(Owner owner, Attribute attribute, const Setting& setting);
  [[nodiscard]] Frame now() const { return clock_; }
  void publish();

  Device* device_;
  Error error_ = Error::none;
  Frame clock_ = 0;
  bool suspended_ = false;
  bool holding_ = false;
  std::vector<SourceName> holders_;  ///< sources with changes that are held
  Shared commanded_;                 ///< as the program has set it
  Surroundings surroundings_;        ///< as it is heard
  NameTable<SourceName, Source> sources_;
  BusySources busy_;
};

}  // namespace earshot::al
