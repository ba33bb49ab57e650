#include "al/command_log.h"

namespace earshot::al {

CommandLog::CommandLog() {
  end_.block = dropped_.block = next_.block = follower_.block = add_block();
}

CommandLog::Block* CommandLog::add_block() {
  if (spare_blocks_.empty()) return blocks_.emplace_back(std::make_unique<Block>()).get();
  blocks_.push_back(std::move(spare_blocks_.back()));
  spare_blocks_.pop_back();
  return blocks_.back().get();
}

void CommandLog::drop_until(std::uint64_t end) {
  // This many spare blocks hold the commands of one video frame of a game with thousands of
  // sources.
  constexpr std::size_t kMostSpares = 64;
  while (dropped_.index < end) {
    auto& action = dropped_.take().action;
    // Most commands set a source's attribute to a constant. They own nothing, so need no clearing.
    const auto* set = std::get_if<SetSource>(std::get_if<SourceAction>(&action));
    if (set == nullptr || set->setting.automation) action = {};
    if (dropped_.index % kBlockSize != 0) continue;
    if (spare_blocks_.size() < kMostSpares) spare_blocks_.push_back(std::move(blocks_.front()));
    blocks_.pop_front();
  }
}

}  // namespace earshot::al
