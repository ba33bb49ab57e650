#include "mixer/hrtf.h"

#include <algorithm>

namespace earshot::mixer {
namespace {

void add_taps(const std::vector<float>& taps, float weight, std::vector<float>& sum) {
  if (sum.size() < taps.size()) sum.resize(taps.size());
  for (std::size_t i = 0; i < taps.size(); ++i) sum[i] += weight * taps[i];
}

void add_ears(const Hrtf::Ears& ears, double weight, Hrtf::Ears& sum) {
  for (int ear = 0; ear < 2; ++ear) {
    sum[ear].delay += weight * ears[ear].delay;
    add_taps(ears[ear].early, static_cast<float>(weight), sum[ear].early);
    add_taps(ears[ear].late, static_cast<float>(weight), sum[ear].late);
  }
}

}  // namespace

Hrtf::Hrtf(std::shared_ptr<const HrirSet> set, int rate)
    : set_(std::move(set)),
      mesh_(set_->directions),
      designer_(*set_, rate),
      slots_(set_->directions.size()) {
  const auto ahead =
      std::ranges::min_element(set_->directions, {}, &Vec3::z) - set_->directions.begin();
  neutral_.fill(designer_.neutral(measured(static_cast<int>(ahead))[0]));
}

const Hrtf::Ears& Hrtf::measured(int index) const {
  Slot& slot = slots_[index];
  std::call_once(slot.designed, [&] {
    for (int ear = 0; ear < 2; ++ear)
      slot.ears[ear] = designer_.design(set_->responses[index][ear]);
  });
  return slot.ears;
}

void Hrtf::blend(const Vec3& direction, int& hint, Ears& ears) const {
  for (EarFilter& ear : ears) {
    ear.delay = 0;
    ear.early.clear();
    ear.late.clear();
  }
  double outside = length(direction);
  if (outside < 1 - 1e-9) add_ears(neutral_, 1 - outside, ears);
  if (outside < 1e-6) return;
  const auto corners = mesh_.locate(direction, hint);
  outside /= corners[0].weight + corners[1].weight + corners[2].weight;
  for (const auto& [members, weight] : corners) {
    if (weight == 0) continue;
    for (const int member : *members) {
      add_ears(measured(member), outside * weight / static_cast<double>(members->size()), ears);
    }
  }
}

}  // namespace earshot::mixer
