#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

namespace earshot {

/// A queue whose items keep their indices, counted from the first ever, as older ones are dropped.
/// Unlike a deque, it takes no memory while it has never had an item.
template <class Item>
class Backlog {
 public:
  explicit Backlog(std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : items_(memory) {}

  [[nodiscard]] std::int64_t begin_index() const { return begin_; }
  [[nodiscard]] std::int64_t end_index() const { return end_; }

  Item& operator[](std::int64_t index) { return items_.end()[index - end_]; }
  const Item& operator[](std::int64_t index) const { return items_.end()[index - end_]; }

  [[nodiscard]] std::span<const Item> from(std::int64_t index) const {
    return std::span(items_).last(end_ - index);
  }
  [[nodiscard]] std::span<const Item> all() const { return from(begin_); }

  void push_back(Item item) {
    items_.push_back(std::move(item));
    ++end_;
  }

  /// Drops the items before `index`. They are destroyed once they outnumber the rest.
  void drop_until(std::int64_t index) {
    if (index <= begin_) return;
    begin_ = index;
    if (2 * (end_ - begin_) <= std::ssize(items_))
      items_.erase(items_.begin(), items_.end() - (end_ - begin_));
  }

  /// Drops the items from `index` on; the next one added has that index.
  void drop_from(std::int64_t index) {
    items_.erase(items_.end() - (end_ - index), items_.end());
    end_ = index;
  }

 private:
  std::pmr::vector<Item> items_;
  std::int64_t begin_ = 0;
  std::int64_t end_ = 0;
};

}  // namespace earshot
