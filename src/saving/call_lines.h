#pragma once

#include <bitset>
#include <string>
#include <string_view>

#include "al/commands.h"

namespace earshot::saving {

/// Makes the text of calls, one to a line. Values that are set on one object at one frame share a
/// line.
class CallLines {
 public:
  struct Target {
    enum class Kind { none, source, effect, listener, world };

    Kind kind;
    std::uint32_t name = 0;

    friend bool operator==(const Target&, const Target&) = default;
  };

  /// `more` is further members, each after a comma.
  void act(Frame frame, const Target& target, std::string_view action, std::string_view more = "");

  void set(Frame frame, const Target& target, al::Attribute attribute, const al::Setting& setting);

  // The keys that are set next go on a line of their own.
  void begin_set(Frame frame, const Target& target);
  void add_json(std::string_view key, std::string_view json);
  void add_numbers(std::string_view key, const Vec3& value, bool is_vector);

  /// A line that only tells the time.
  void mark(Frame frame);

  /// Whole lines, for the caller to take.
  std::string& text();
  [[nodiscard]] std::size_t size() const { return text_.size(); }

 private:
  void begin(Frame frame, const Target& target);
  void end_set();
  void add_key(std::string_view key);
  template <class Number>
  void add_number(Number number);

  std::string text_;
  Target open_{Target::Kind::none};  ///< of the line of values that has not been ended
  Frame open_frame_ = 0;
  std::bitset<al::kAttributes.size()> open_attributes_;
  bool has_doubles_ = false;
  bool has_floats_ = false;
};

/// `"slot1"` and so on, or null for 0.
std::string slot_json(std::uint32_t name);

}  // namespace earshot::saving
