#include "mixer/hrtf.h"

#include <algorithm>

namespace earshot::mixer {

Hrtf::Hrtf(std::shared_ptr<const HrirSet> set, int rate)
    : set_(std::move(set)),
      mesh_(set_->directions),
      designer_(*set_, rate),
      row_size_(designer_.most_taps() + 2 * dsp::kBlendMultiple),
      slots_(set_->directions.size()) {
  const EarFilter neutral = designer_.neutral(measured(set_->ahead()).delays[0]);
  neutral_ = pack({neutral, neutral});
}

Hrtf::Ears Hrtf::pack(const std::array<EarFilter, 2>& filters) const {
  Ears ears{
      {filters[0].delay, filters[1].delay}, {}, std::vector<float>(std::size_t{4} * row_size_)};
  for (int part = 0; part < 4; ++part) {
    const std::vector<float>& taps = part < 2 ? filters[part].early : filters[part - 2].late;
    ears.counts[part] = static_cast<int>(taps.size());
    std::ranges::copy(taps, ears.taps.begin() + part * row_size_);
  }
  return ears;
}

const Hrtf::Ears& Hrtf::measured(int index) const {
  Slot& slot = slots_[index];
  if (!slot.ready.load(std::memory_order_acquire)) {
    std::call_once(slot.designed,
                   [&] { slot.ears = pack(designer_.design(set_->responses[index])); });
    slot.ready.store(true, std::memory_order_release);
  }
  return slot.ears;
}

void Hrtf::find_shares(const Vec3& direction, double weight, int& hint,
                       std::vector<Share>& shares) const {
  const double square = dot(direction, direction);
  if (square < 1 - 1e-9) {
    const double outside = square > 1e-12 ? std::sqrt(square) : 0;
    shares.push_back({&neutral_, weight * (1 - outside)});
    weight *= outside;
    if (outside == 0) return;
  }
  const auto corners = mesh_.locate(direction, hint);
  weight /= corners[0].weight + corners[1].weight + corners[2].weight;
  for (const SphereMesh::Corner& corner : corners) {
    if (corner.weight == 0) continue;
    const auto count = static_cast<double>(corner.members->size());
    const double each = count == 1 ? weight * corner.weight : weight * corner.weight / count;
    for (const int member : *corner.members) shares.push_back({&measured(member), each});
  }
}

}  // namespace earshot::mixer
