#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace earshot::al {

/// Owns objects and hands out their names, which in OpenAL are integers from 1. A name that has
/// been released is given out again.
template <class Name, class Object, class Pointer = std::unique_ptr<Object>>
class NameTable {
 public:
  /// The name that the next `add` gives.
  [[nodiscard]] Name next_name() const {
    return free_.empty() ? Name{static_cast<std::uint32_t>(objects_.size() + 1)} : free_.back();
  }

  Name add(Pointer object) {
    const Name name = next_name();
    if (free_.empty()) {
      objects_.push_back(std::move(object));
    } else {
      free_.pop_back();
      objects_[index_of(name)] = std::move(object);
    }
    return name;
  }

  /// Null if there is no such object.
  [[nodiscard]] Object* find(Name name) const {
    return index_of(name) < objects_.size() ? objects_[index_of(name)].get() : nullptr;
  }

  /// Null if there is no such object.
  Pointer release(Name name) {
    if (find(name) == nullptr) return nullptr;
    free_.push_back(name);
    return std::move(objects_[index_of(name)]);
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Pointer& object : objects_) {
      if (object) visit(*object);
    }
  }

  [[nodiscard]] std::size_t size() const { return objects_.size() - free_.size(); }

 private:
  /// The name 0 wraps round to an index beyond every object, so `find` gives null for it.
  static std::size_t index_of(Name name) { return static_cast<std::size_t>(name) - 1; }

  std::vector<Pointer> objects_;
  std::vector<Name> free_;
};

}  // namespace earshot::al
