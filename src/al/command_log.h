#pragma once

#include <array>
#include <atomic>
#include <deque>
#include <memory>
#include <vector>

#include "al/commands.h"

namespace earshot::al {

/// Hands commands from one writer to one reader, in order. Neither waits for the other, and only
/// the writer allocates or destroys anything.
class CommandLog {
 public:
  CommandLog();
  CommandLog(const CommandLog&) = delete;
  CommandLog& operator=(const CommandLog&) = delete;

  // For the writer.

  /// The place for one more command.
  Command& append() {
    if ((end_.index + 1) % kBlockSize == 0) end_.block->next = add_block();
    return end_.take();
  }

  /// Lets the reader have all that was appended, together, and drops what it has released.
  void commit() {
    committed_.store(end_.index, std::memory_order_release);
    if (dropped_.index != released_.load(std::memory_order_acquire)) drop_released();
  }

  /// The commands that the reader has not released.
  [[nodiscard]] std::uint64_t backlog() const {
    return end_.index - released_.load(std::memory_order_relaxed);
  }

  // For the reader.

  /// Lets `front` see what has been committed by now.
  void refresh() { visible_ = committed_.load(std::memory_order_acquire); }

  /// Null if there is none. It stays valid until `release`.
  [[nodiscard]] const Command* front() const {
    return next_.index < visible_ ? &next_.block->commands[next_.index % kBlockSize] : nullptr;
  }

  void pop() { next_.take(); }

  /// Gives the commands that were popped back to the writer.
  void release() { released_.store(next_.index, std::memory_order_release); }

 private:
  static constexpr std::size_t kBlockSize = 128;

  struct Block {
    std::array<Command, kBlockSize> commands;
    Block* next = nullptr;
  };

  struct Place {
    Block* block = nullptr;
    std::uint64_t index = 0;  ///< from the first command ever

    Command& take() {
      Command& command = block->commands[index % kBlockSize];
      if (++index % kBlockSize == 0) block = block->next;
      return command;
    }
  };

  Block* add_block();
  void drop_released();

  std::deque<std::unique_ptr<Block>> blocks_;  ///< the oldest first
  std::vector<std::unique_ptr<Block>> spare_blocks_;
  Place end_;
  Place dropped_;
  std::atomic<std::uint64_t> committed_ = 0;

  alignas(64) Place next_;  // the reader's members have a cache line of their own
  std::uint64_t visible_ = 0;
  std::atomic<std::uint64_t> released_ = 0;
};

}  // namespace earshot::al
