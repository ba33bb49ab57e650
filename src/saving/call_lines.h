#pragma once

#include <bitset>
#include <string_view>

#include "al/commands.h"
#include "text/json_writer.h"

namespace earshot::saving {

/// Makes the text of a calls file, which lists what an OpenAL program did, as one JSON object
/// to a line:
///
///     {"at":{"frame":512},"source":"source1","set":{"gain":0.5,"position":[1,0,0]}}
///     {"at":{"frame":512},"source":"source1","do":"play"}
///
/// Values that are set on one object at one frame share a line, so the last line stays open until
/// the next begins.
class CallLines {
 public:
  /// The object that a call is about.
  struct Target {
    enum class Kind { none, source, effect, listener, world };

    Kind kind;
    std::uint32_t name = 0;  ///< the OpenAL name of a source or an effect slot

    friend bool operator==(const Target&, const Target&) = default;
  };

  /// Begins a line with the key `do`, for an action. The caller may add further members to the
  /// writer that is returned.
  text::JsonWriter& act(Frame frame, const Target& target, std::string_view action);

  /// Adds an attribute to the open line's `set`. It begins a new line if the open one has another
  /// target or frame, or has this attribute already.
  void set(Frame frame, const Target& target, al::Attribute attribute, const al::Setting& setting);

  /// Begins a line with a `set`. The caller adds its members: numbers through add_numbers(), and
  /// others through the writer that is returned.
  text::JsonWriter& begin_set(Frame frame, const Target& target);

  /// Adds a vector, or only `value.x`, to the open `set`. A line holds either floats or, marked
  /// with `"double":true`, doubles. So the first double after floats begins a new line.
  void add_numbers(std::string_view key, const Vec3& value, bool is_vector);

  /// Adds a line that only tells the time.
  void mark(Frame frame) { begin_line(frame, {Target::Kind::none}); }

  /// Ends the open line, and returns all the lines since the last clear().
  std::string_view finished_text();
  void clear() { json_.clear(); }
  [[nodiscard]] std::size_t size() const { return json_.view().size(); }

 private:
  void begin_line(Frame frame, const Target& target);
  void end_line();

  text::JsonWriter json_{text::JsonWriter::Style::compact};
  bool is_line_open_ = false;

  // The open line's `set`. The target is `none` if that line has no `set`.
  Target set_target_{Target::Kind::none};
  Frame set_frame_ = 0;
  std::bitset<al::kAttributes.size()> set_attributes_;
  bool has_doubles_ = false;
  bool has_floats_ = false;
};

/// Writes an effect slot's name as `"slot1"` and so on, or null for 0.
void write_slot_name(std::uint32_t name, text::JsonWriter& json);

}  // namespace earshot::saving
