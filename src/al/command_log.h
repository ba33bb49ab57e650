#pragma once

#include <array>
#include <atomic>
#include <deque>
#include <memory>
#include <utility>
#include <vector>

#include "al/commands.h"

namespace earshot::al {

/// The queue that carries a device's commands, in order, from the state machine (the writer) to the
/// renderer (the reader). It is lock-free: neither side waits for the other, and only the writer
/// allocates or destroys anything, so the reader can be a real-time thread.
///
/// An optional third party, the follower, sees each command after the reader has released it.
/// Earshot uses the follower to save a program's calls.
class CommandLog {
 public:
  CommandLog();
  CommandLog(const CommandLog&) = delete;
  CommandLog& operator=(const CommandLog&) = delete;

  // For the writer.

  /// Adds a command, and returns it to be filled in. It may hold the contents of an earlier
  /// command.
  Command& append() {
    // Taking a block's last command moves the cursor into the next block, so that must exist.
    if ((end_.index + 1) % kBlockSize == 0) end_.block->next = add_block();
    return end_.take();
  }

  /// Makes all appended commands visible to the reader at once, and destroys the commands that the
  /// reader and the follower have finished with.
  void commit() {
    committed_.store(end_.index, std::memory_order_release);
    if (const std::uint64_t end = done_with(); dropped_.index != end) drop_until(end);
  }

  /// How many commands the reader has not released.
  [[nodiscard]] std::uint64_t backlog() const {
    return end_.index - released_.load(std::memory_order_relaxed);
  }

  // For the reader.

  /// Lets `front` see what has been committed by now.
  void refresh() { visible_ = committed_.load(std::memory_order_acquire); }

  /// The oldest command that has not been popped, or null. It stays valid until `release`.
  [[nodiscard]] const Command* front() const {
    return next_.index < visible_ ? &next_.block->commands[next_.index % kBlockSize] : nullptr;
  }

  void pop() { next_.take(); }

  /// Pops a command, and records for the follower the frame at which it took effect.
  void pop_at(Frame frame) { next_.take().frame = frame; }

  /// Gives the commands that were popped back to the writer.
  void release() { released_.store(next_.index, std::memory_order_release); }

  // For the follower, on any one thread.

  /// Must be called before any command is appended.
  void add_follower() { followed_ = 0; }
  void remove_follower() { followed_.store(kNoFollower, std::memory_order_release); }
  [[nodiscard]] bool has_follower() const {
    return followed_.load(std::memory_order_relaxed) != kNoFollower;
  }

  /// How many released commands the follower has yet to see. Any thread may ask.
  [[nodiscard]] std::uint64_t follower_backlog() const {
    const std::uint64_t followed = followed_.load(std::memory_order_acquire);
    return followed != kNoFollower ? released_.load(std::memory_order_acquire) - followed : 0;
  }

  /// Visits the commands that the reader has released since the last call.
  template <class Visit>
  void follow(const Visit& visit) {
    for (const std::uint64_t end = released_.load(std::memory_order_acquire);
         follower_.index < end;) {
      visit(std::as_const(follower_.take()));
      if (follower_.index % kBlockSize == 0 || follower_.index == end)
        followed_.store(follower_.index, std::memory_order_release);
    }
  }

 private:
  static constexpr std::uint64_t kNoFollower = ~std::uint64_t{0};
  static constexpr std::size_t kBlockSize = 128;

  struct Block {
    std::array<Command, kBlockSize> commands;
    Block* next = nullptr;
  };

  struct Cursor {
    Block* block = nullptr;
    std::uint64_t index = 0;  ///< counted from the first command ever

    Command& take() {
      Command& command = block->commands[index % kBlockSize];
      if (++index % kBlockSize == 0) block = block->next;
      return command;
    }
  };

  /// Adds a block at the log's end, reusing a spare block if there is one.
  Block* add_block();
  /// The index before which neither the reader nor the follower needs any command.
  [[nodiscard]] std::uint64_t done_with() const {
    const std::uint64_t followed = followed_.load(std::memory_order_acquire);
    return followed != kNoFollower ? followed : released_.load(std::memory_order_acquire);
  }
  /// Frees what the commands before the index `end` own, and recycles their blocks.
  void drop_until(std::uint64_t end);

  std::deque<std::unique_ptr<Block>> blocks_;  ///< the oldest first
  std::vector<std::unique_ptr<Block>> spare_blocks_;
  Cursor end_;      ///< where the next command is appended
  Cursor dropped_;  ///< the first command that has not been dropped
  std::atomic<std::uint64_t> committed_ = 0;

  // The reader's members have a cache line of their own.
  alignas(64) Cursor next_;    ///< the first command that has not been popped
  std::uint64_t visible_ = 0;  ///< `committed_` at the last `refresh`
  std::atomic<std::uint64_t> released_ = 0;

  /// The index that `follower_` has reached, published for the other threads.
  alignas(64) std::atomic<std::uint64_t> followed_ = kNoFollower;
  alignas(64) Cursor follower_;
};

}  // namespace earshot::al
