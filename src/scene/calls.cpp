#include "scene/calls.h"

#include <fmt/format.h>

#include <algorithm>

namespace earshot::scene {

const std::string& call_key(al::Attribute attribute) {
  // The table is never destroyed. Inside a game, the thread that records the game's calls may still
  // use the table while the game exits.
  static const auto* const keys = [] {
    auto* all = new std::vector<std::string>;
    for (const al::AttributeInfo& info : al::kAttributes) {
      const al::Attribute each = al::attribute_of(info);
      // al::Attribute ends with the direct filter's attributes, and then those of the sends.
      const std::string object = each >= al::Attribute::first_send
                                     ? fmt::format("sends.{}.", al::send_of(each))
                                 : each >= al::Attribute::filter_gain ? "filter."
                                                                      : "";
      all->push_back(object + std::string(info.name));
    }
    return all;
  }();
  return (*keys)[static_cast<std::size_t>(attribute)];
}

// To keep a Call small, a sound's file number and frames are stored in the three numbers of
// `value`.
Call Call::for_part(int source, const SoundPart& part) {
  return {.kind = Kind::sound,
          .flag = part.is_whole,
          .target = source,
          .value = {static_cast<double>(part.file), static_cast<double>(part.begin),
                    static_cast<double>(part.end)}};
}

SoundPart Call::part() const {
  return {static_cast<int>(value.x), static_cast<Frame>(value.y), static_cast<Frame>(value.z),
          flag};
}

void CallList::Cursor::fill() {
  constexpr std::size_t kChunkCalls = 4096;
  // The oldest `spilled_` calls are on disk, and the rest are in memory. A chunk comes from only
  // one of the two places.
  const bool is_spilled = read_ < list_->spilled_;
  chunk_.resize(
      std::min(kChunkCalls, list_->spilled_ + (is_spilled ? 0 : list_->calls_.size()) - read_));
  if (is_spilled) {
    list_->spill_->read(read_ * sizeof(Call), std::as_writable_bytes(std::span(chunk_)));
  } else {
    std::ranges::copy(std::span(list_->calls_).subspan(read_ - list_->spilled_, chunk_.size()),
                      chunk_.begin());
  }
  const std::map<std::size_t, int>& corrected = list_->corrected_sounds_;
  for (auto entry = corrected.lower_bound(read_);
       entry != corrected.end() && entry->first < read_ + chunk_.size(); ++entry)
    chunk_[entry->first - read_].value.x = entry->second;
  read_ += chunk_.size();
  next_ = 0;
}

void CallList::add(const Call& call) {
  constexpr std::size_t kMostHeld = 1 << 19;
  // A long list takes all its room at once. Unused room takes no memory, while each doubling would
  // leave a used block behind in the heap.
  constexpr std::size_t kLongList = 1 << 12;
  if (calls_.size() == kLongList) calls_.reserve(kMostHeld);
  calls_.push_back(call);
  if (calls_.size() < kMostHeld) return;
  if (!spill_) spill_ = std::make_unique<files::SpillFile>();
  spill_->append(std::as_bytes(std::span(calls_)));
  spilled_ += calls_.size();
  calls_.clear();
}

std::shared_ptr<CallList> CallList::without_calls() const {
  auto list = std::make_shared<CallList>();
  list->sounds_ = sounds_;
  list->curves_ = curves_;
  return list;
}

int CallList::add_curve(al::Setting curve) {
  curves_.push_back(std::move(curve));
  return static_cast<int>(curves_.size() - 1);
}

inputs::Sound CallList::sound(const Call& call) const {
  return call.kind == Call::Kind::sound ? sounds_->load(call.part())
                                        : joined_[static_cast<std::size_t>(call.value.x)].sound;
}

std::vector<SoundSpan> CallList::spans(const Call& call) const {
  if (call.kind != Call::Kind::sound) return joined_[static_cast<std::size_t>(call.value.x)].spans;
  return {{call.part().frames(), call.detail == 1 ? kNoSound : sounds_->sound_of(call.part())}};
}

}  // namespace earshot::scene
