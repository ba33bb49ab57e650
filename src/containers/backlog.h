#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

namespace earshot {

/// A queue in which an item keeps its index when older items are dropped: indices count from the
/// first item that was ever added. Unlike a deque, it allocates nothing until it has an item.
template <class Item>
class Backlog {
 public:
  explicit Backlog(std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : items_(memory) {}

  /// The items that remain have the indices [begin_index(), end_index()).
  [[nodiscard]] std::int64_t begin_index() const { return begin_; }
  [[nodiscard]] std::int64_t end_index() const { return end_; }

  Item& operator[](std::int64_t index) { return items_.end()[index - end_]; }
  const Item& operator[](std::int64_t index) const { return items_.end()[index - end_]; }

  /// The items from `index` to the newest.
  [[nodiscard]] std::span<const Item> from(std::int64_t index) const {
    return std::span(items_).last(end_ - index);
  }
  [[nodiscard]] std::span<const Item> all() const { return from(begin_); }

  void push_back(Item item) {
    items_.push_back(std::move(item));
    ++end_;
  }

  /// Drops the items before `index`. Dropped items are destroyed only when they are at least as
  /// many as those that remain, so that dropping takes constant time on average.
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
