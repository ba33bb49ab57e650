// The measured directions are the vertices of a triangular mesh on the sphere. A voice's filters
// are the weighted sum of those at the corners around its direction. The delays are averaged apart
// from the taps, which avoids comb filtering. `prepare` only lists the terms of the sum, in a
// dsp::Recipe, and a vector kernel adds them up.

#include "spatial/hrtf/fitted_hrtf.h"

#include <algorithm>

namespace earshot::spatial {

FittedHrtf::FittedHrtf(std::shared_ptr<const HrirSet> measured, int rate)
    : Hrtf(Binaural::fitted, std::move(measured)),
      mesh_(set().directions),
      designer_(set(), rate),
      row_size_(((designer_.most_taps() + dsp::kDelayTaps) / dsp::kBlendMultiple + 1) *
                dsp::kBlendMultiple),
      vertices_(mesh_.point_count()),
      zeros_(row_size_) {
  const EarFilter neutral = designer_.neutral(ears_at(set().ahead()).delays[0]);
  neutral_ = pack({neutral, neutral});
}

FittedHrtf::Ears FittedHrtf::pack(const std::array<EarFilter, 2>& filters) const {
  Ears ears{{{filters[0].delay, filters[1].delay}}, AlignedFloats(std::size_t{4} * row_size_)};
  for (int row = 0; row < 4; ++row) {
    const std::vector<float>& taps = row < 2 ? filters[row].early : filters[row - 2].late;
    ears.counts[row] = static_cast<int>(taps.size());
    std::ranges::copy(taps, ears.taps.begin() + row * row_size_);
  }
  return ears;
}

__attribute__((noinline)) void FittedHrtf::design_vertex(int point) const {
  Ears& ears = vertices_[point].ears;
  std::call_once(vertices_[point].designed, [&] {
    if (point < std::ssize(set().responses)) {
      ears = pack(designer_.design(set().responses[point]));
      return;
    }
    // A vertex that the mesh added, as in a gap, gets the mean of the measurements around it.
    ears = pack(/*filters=*/{});
    const double weight = 1 / static_cast<double>(mesh_.members(point).size());
    for (const int member : mesh_.members(point)) {
      const Ears& other = ears_at(member);
      ears.include(other, weight);
      for (std::size_t i = 0; i < ears.taps.size(); ++i)
        ears.taps[i] += static_cast<float>(weight) * other.taps[i];
    }
  });
  vertices_[point].ready.store(true, std::memory_order_release);
}

const FittedHrtf::Ears& FittedHrtf::ears_at(int point) const {
  if (!vertices_[point].ready.load(std::memory_order_acquire)) design_vertex(point);
  return vertices_[point].ears;
}

void FittedHrtf::design_part(int part, int parts) const {
  for (int point = part; point < std::ssize(vertices_); point += parts) design_vertex(point);
}

void FittedHrtf::Extent::include(const Extent& other, double weight) {
  for (int ear = 0; ear < 2; ++ear) delays[ear] += weight * other.delays[ear];
  for (int row = 0; row < 4; ++row) counts[row] = std::max(counts[row], other.counts[row]);
}

void FittedHrtf::Blend::add(const Ears& ears, double weight) {
  include(ears, weight);
  recipe.rows[size++] = {ears.taps.data(), static_cast<float>(weight)};
}

void FittedHrtf::add_corners(const std::array<SphereMesh::Corner, 3>& corners, double weight,
                             Blend& blend) const {
  weight /= corners[0].weight + corners[1].weight + corners[2].weight;
  for (const SphereMesh::Corner& corner : corners) {
    if (corner.weight != 0) blend.add(ears_at(corner.point), weight * corner.weight);
  }
}

__attribute__((noinline)) void FittedHrtf::add_around(const Vec3& direction, double weight,
                                                      int& hint, Blend& blend) const {
  // A direction shorter than 1 is a source inside the head. Its length is the share of the sound
  // that has a direction, and the rest goes to `neutral_`.
  const double square = dot(direction, direction);
  if (!(square >= kOutsideHead)) {  // written so that NaN counts as no direction
    const double outside = square > 1e-12 ? std::sqrt(square) : 0;
    blend.add(neutral_, weight * (1 - outside));
    weight *= outside;
    if (outside == 0) return;
  }
  add_corners(mesh_.locate(direction, hint), weight, blend);
}

/// Linear interpolation has a kink at each measurement, which gives a moving tone sidebands.
/// So three directions are averaged: the present one, and those about 64 frames earlier and later.
/// That rounds the kink off, and changes nothing elsewhere.
void FittedHrtf::blend_at(const Incidence& incidence, int& hint, Blend& blend) const {
  // At 48 kHz, this puts the average's nulls at 220 and 430 Hz.
  constexpr double kReach = 1.15;  // `sweep` is the direction's change over 64 frames
  const Vec3 spread = incidence.sweep * kReach;
  // If all three directions lie in the triangle `hint`, their average is the middle one's filters.
  std::array<SphereMesh::Corner, 3> corners;
  if (mesh_.locate_in(hint, incidence.direction, spread, corners) &&
      dot(incidence.direction, incidence.direction) >= kOutsideHead) {
    add_corners(corners, 1, blend);
  } else if (spread == Vec3{}) {
    add_around(incidence.direction, 1, hint, blend);
  } else {
    for (const Vec3& offset : {-spread, Vec3{}, spread})
      add_around(incidence.direction + offset, 1.0 / 3, hint, blend);
  }
}

void FittedHrtf::prepare(const Incidence& incidence, int& hint, BlendedFilters& filters,
                         dsp::Recipe& recipe) const {
  Blend blend{{}, recipe};
  blend_at(incidence, hint, blend);
  for (int ear = 0; ear < 2; ++ear) {
    filters.delays[ear] = static_cast<int>(blend.delays[ear]);
    recipe.shifts[ear] = designer_.shift().taps(blend.delays[ear] - filters.delays[ear]);
    // The fractional delay lengthens the early filter. The late filters, from index 2, have none.
    recipe.counts[ear] = filters.counts[ear] = blend.counts[ear] + dsp::kDelayTaps - 1;
    recipe.counts[2 + ear] = filters.counts[2 + ear] = blend.counts[2 + ear];
  }
  if (filters.taps.empty())
    filters.taps.resize(dsp::Recipe::offset(dsp::Recipe::kOutParts, row_size_));
  filters.incidence = incidence;
  recipe.row_count = blend.size;
  recipe.part_size = row_size_;
  recipe.out = filters.taps.data();
}

}  // namespace earshot::spatial
