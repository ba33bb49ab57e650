#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>

#include "scene/json/json.h"

namespace earshot::scene {

/// The keys and indices that lead to a JSON value, such as "sources[2].position". Few paths are
/// ever shown, so a path holds only the positions of its steps, and spells them on request. The
/// JSON must outlive the path, unchanged.
class KeyPath {
 public:
  /// The path of `start`, which is spelled as `spelling`.
  KeyPath(const Json& start, std::string spelling)
      : start_(&start), start_spelling_(std::move(spelling)) {}

  /// The path to an item or a member of `container`, which is the value that this path leads to.
  [[nodiscard]] KeyPath into(const Json& container, std::size_t position) const {
    KeyPath path = length_ < steps_.size() ? *this : KeyPath(container, spelling());
    path.steps_[path.length_++] = static_cast<std::uint32_t>(position);
    return path;
  }

  [[nodiscard]] std::string spelling() const;

 private:
  const Json* start_;
  std::string start_spelling_;
  std::array<std::uint32_t, 5> steps_{};  ///< the position of each value within the one before
  std::uint32_t length_ = 0;              ///< how many of `steps_` are in use
};

}  // namespace earshot::scene
