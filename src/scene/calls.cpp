#include "scene/calls.h"

#include <fmt/core.h>

#include "scene/paged_sound.h"

namespace earshot::scene {

const std::string& call_key(al::Attribute attribute) {
  // It is never destroyed, as a saver may run on while a program exits.
  static const auto* const keys = [] {
    auto* all = new std::vector<std::string>;
    for (const al::AttributeInfo& info : al::kAttributes) {
      const al::Attribute each = al::attribute_of(info);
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

void CallList::Cursor::fill() {
  constexpr std::size_t kChunkCalls = 4096;
  const bool is_spilled = read_ < list_->spilled_;
  chunk_.resize(
      std::min(kChunkCalls, list_->spilled_ + (is_spilled ? 0 : list_->calls_.size()) - read_));
  if (is_spilled) {
    list_->spill_->read(read_ * sizeof(Call), std::as_writable_bytes(std::span(chunk_)));
  } else {
    std::ranges::copy(std::span(list_->calls_).subspan(read_ - list_->spilled_, chunk_.size()),
                      chunk_.begin());
  }
  read_ += chunk_.size();
  next_ = 0;
}

void CallList::add(const Call& call) {
  constexpr std::size_t kMostHeld = 1 << 19;
  calls_.push_back(call);
  if (calls_.size() < kMostHeld) return;
  if (!spill_) spill_ = std::make_unique<files::SpillFile>();
  spill_->append(std::as_bytes(std::span(calls_)));
  spilled_ += calls_.size();
  calls_.clear();
}

int CallList::add_sound(const SoundFile& file) {
  sounds_.push_back(file);
  return static_cast<int>(sounds_.size() - 1);
}

int CallList::add_curve(al::Setting curve) {
  curves_.push_back(std::move(curve));
  return static_cast<int>(curves_.size() - 1);
}

LoadedSound CallList::sound(int index) const {
  constexpr std::size_t kSamplesKept = std::size_t{1} << 24;
  const auto size_of = [](const sound::Samples& samples) {
    return samples.store ? kMostSamplesHeld / 4 : samples.planes.size() + 256;
  };
  const std::lock_guard lock(keeping_);
  if (const auto known = kept_by_index_.find(index); known != kept_by_index_.end()) {
    kept_.splice(kept_.begin(), kept_, known->second);
    return kept_.front().loaded;
  }
  kept_.push_front({index, decode(sounds_[index])});
  kept_by_index_[index] = kept_.begin();
  for (kept_samples_ += size_of(*kept_.front().loaded.sound); kept_samples_ > kSamplesKept;
       kept_.pop_back()) {
    kept_samples_ -= size_of(*kept_.back().loaded.sound);
    kept_by_index_.erase(kept_.back().index);
  }
  return kept_.front().loaded;
}

}  // namespace earshot::scene
