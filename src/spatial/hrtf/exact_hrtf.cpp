// The measured directions are triangulated (see SphereMesh), and each triangle is the root of a
// binary tree of cells. A cell is halved if the responses at the ends of one of its edges blend
// badly. A voice's gains are its barycentric weights in the smallest cell around its direction. A
// point's `rank` is a hash of its place in the mesh, and so does not depend on the order in which
// cells are made.

#include "spatial/hrtf/exact_hrtf.h"

#include <cmath>
#include <numbers>

#include "math/random.h"
#include "sound/resampler.h"

namespace earshot::spatial {
namespace {

/// Limits the depth of splitting, which would never end in a triangle around which the phase makes
/// a whole turn.
constexpr int kMostGenerations = 12;

/// The delay to add to every response, in frames at the set's rate. It makes every delay
/// non-negative, and leaves room for the ringing that resampling puts before an onset.
double lead_of(const HrirSet& set, int rate) {
  constexpr double kRingingFrames = 28;
  double lead = 0;
  for (const auto& ears : set.responses) lead = std::max({lead, -ears[0].delay, -ears[1].delay});
  if (rate == set.rate) return std::ceil(lead);
  const double step = std::max(1.0, static_cast<double>(set.rate) / rate);
  return std::ceil(std::max(lead, kRingingFrames * step - set.onsets()[0]));
}

/// The length of the longest response in frames at `rate`, including its delay and ringing.
int longest_of(const HrirSet& set, double lead, int rate) {
  const double step = static_cast<double>(set.rate) / rate;
  double longest = 0;
  for (const auto& ears : set.responses) {
    for (const auto& [samples, delay] : ears) {
      const bool rings = rate != set.rate || delay != std::floor(delay);
      longest = std::max(longest,
                         lead + delay + static_cast<double>(samples.size()) +
                             (rings ? sound::reach_of(sound::Interpolation::sinc_best, step) : 0));
    }
  }
  return static_cast<int>(std::ceil(longest / step));
}

}  // namespace

ExactHrtf::ExactHrtf(std::shared_ptr<const HrirSet> measured, int rate, std::size_t cache_bytes)
    : Hrtf(Binaural::exact, std::move(measured)),
      rate_(rate),
      lead_(lead_of(set(), rate)),
      frames_(longest_of(set(), lead_, rate)),
      gain_(set().overall_gain()),
      mesh_(set().directions),
      midway_({frames_, rate, 0.45 * std::min(rate, set().rate)}, frames_, cache_bytes),
      roots_(mesh_.triangle_count()),
      mesh_points_(mesh_.point_count()) {
  // Sound with no direction is an impulse of half the power at each ear. It arrives when sound from
  // straight ahead does.
  const HrirSet::Response& ahead = set().responses[set().ahead()][0];
  const double onset = (lead_ + ahead.delay + energy_onset(ahead.samples)) * rate / set().rate;
  std::vector<float> impulse(frames_);
  impulse[std::clamp(static_cast<int>(onset + 1), 0, frames_ - 1)] =
      std::numbers::sqrt2_v<float> / 2;
  neutral_ = &add_point({{{.samples = {impulse, impulse}}}});
}

const ExactHrtf::Point& ExactHrtf::add_point(Point point) const {
  point.index = static_cast<int>(points_.size());
  return points_.emplace_back(std::move(point));
}

void ExactHrtf::read(const EarResponses& responses, EarSamples& samples) const {
  midway_.read(static_cast<const Point&>(responses), samples);
}

const ExactHrtf::Point& ExactHrtf::mesh_point(int point) const {
  if (mesh_points_[point] != nullptr) return *mesh_points_[point];
  // A vertex that the mesh added, as in a gap, stands for several measurements. They are merged in
  // pairs until one is left.
  std::deque<EarSamples> pending;
  for (const int member : mesh_.members(point)) {
    const auto at_rate = [&](const HrirSet::Response& ear) {
      return response_at_rate({ear.samples, ear.delay + lead_}, set().rate, rate_, gain_, frames_,
                              sinc_);
    };
    pending.push_back({at_rate(set().responses[member][0]), at_rate(set().responses[member][1])});
  }
  for (; pending.size() > 1; pending.erase(pending.begin(), pending.begin() + 2))
    pending.push_back(midway_.designer().between(pending[0], pending[1]));
  // A vertex that stands for more than 8 measurements lies in a large gap, where only three more
  // splits are allowed.
  const int generation = mesh_.members(point).size() > 8 ? kMostGenerations - 3 : 0;
  return *(mesh_points_[point] = &add_point({{{std::move(pending[0]), Random(point).next()}},
                                             mesh_.direction_of(point),
                                             generation}));
}

const ExactHrtf::Point* ExactHrtf::middle_of(const Point& a, const Point& b) const {
  if (b.rank < a.rank) return middle_of(b, a);
  const int generation = std::max(a.generation, b.generation) + 1;
  if (generation > kMostGenerations) return nullptr;
  const std::uint64_t edge = static_cast<std::uint64_t>(a.index) << 32 | b.index;
  std::unique_lock lock(designing_);
  if (const auto known = middles_.find(edge); known != middles_.end()) return known->second;
  lock.unlock();
  const bool needs_split = !midway_.blend_well(a, b);
  lock.lock();
  const auto [entry, is_new] = middles_.try_emplace(edge);
  if (!is_new || !needs_split) return entry->second;
  const std::uint64_t rank = Random(Random(a.rank).next() ^ b.rank).next();
  const Point* middle = entry->second =
      &add_point({{{.rank = rank}, {&a, &b}}, (a.direction + b.direction) / 2, generation});
  lock.unlock();
  midway_.prepare(*middle);
  return middle;
}

/// Makes the cell for `place`, and decides where to split it. The two cells beside an edge split it
/// at the same point, so the gains are continuous across it. The longest edge that needs a split
/// goes first, which avoids thin slivers.
ExactHrtf::Cell& ExactHrtf::add_cell(std::atomic<Cell*>& place,
                                     const std::array<const Point*, 3>& corners) const {
  const auto edge_length = [&](int corner) {
    return length(corners[corner]->direction - corners[(corner + 1) % 3]->direction);
  };
  std::array edges{0, 1, 2};
  std::ranges::sort(edges, std::greater(),
                    [&](int corner) { return std::pair(edge_length(corner), corner); });
  int cut = 0;
  const Point* middle = nullptr;
  for (const int corner : edges) {
    cut = corner;
    middle = middle_of(*corners[corner], *corners[(corner + 1) % 3]);
    if (middle != nullptr) break;
  }
  const std::lock_guard lock(designing_);
  if (place == nullptr) {
    Cell& cell = cells_.emplace_back();
    std::tie(cell.corners, cell.cut, cell.middle) = std::tie(corners, cut, middle);
    place = &cell;
  }
  return *place;
}

ExactHrtf::Cell& ExactHrtf::root_cell(int triangle) const {
  if (Cell* known = roots_[triangle].load(std::memory_order_acquire)) return *known;
  const auto [a, b, c] = mesh_.corners_of(triangle);
  std::unique_lock lock(designing_);
  const std::array corners{&mesh_point(a), &mesh_point(b), &mesh_point(c)};
  lock.unlock();
  return add_cell(roots_[triangle], corners);
}

ExactHrtf::Cell& ExactHrtf::half_of(Cell& cell, int half) const {
  if (Cell* known = cell.halves[half].load(std::memory_order_acquire)) return *known;
  std::array corners = cell.corners;
  corners[(cell.cut + 1 - half) % 3] = cell.middle;
  return add_cell(cell.halves[half], corners);
}

/// Designs all the cells within `cell`.
void ExactHrtf::design_halves(Cell& cell) const {
  if (cell.middle == nullptr) return;
  for (const int half : {0, 1}) design_halves(half_of(cell, half));
}

void ExactHrtf::design_part(int part, int parts) const {
  for (int triangle = part; triangle < std::ssize(roots_); triangle += parts) {
    design_halves(root_cell(triangle));
  }
}

int ExactHrtf::feed_count() const {
  const std::lock_guard lock(designing_);
  return static_cast<int>(points_.size());
}

void ExactHrtf::Shares::add(const EarResponses* responses, double weight) {
  const auto narrow = static_cast<float>(weight);
  if (!(narrow > 0)) return;
  std::size_t index = 0;
  while (index < count_ && shares_[index].responses != responses) ++index;
  if (index == count_) shares_[count_++] = {responses, 0};
  shares_[index].weight += narrow;
}

/// The gains have a kink wherever a voice crosses an edge, which gives a moving tone sidebands.
/// Averaging the gains at five points along the voice's motion rounds the kink off, and changes
/// nothing inside a cell.
void ExactHrtf::share_out(const Incidence& incidence, int& hint, Shares& shares) const {
  // The spacing of the points, in segments (the 64 frames between updates of a direction). At 48
  // kHz, it puts the average's nulls at multiples of 200 Hz.
  constexpr double kSpacing = 0.75;
  const auto add = [&](int steps, double weight) {
    return add_shares(incidence.direction + incidence.sweep * (steps * kSpacing), weight, hint,
                      shares);
  };
  shares.clear();
  // If both outer points lie in one cell, their mean is already the average of all five.
  const Cell* first = add(-2, 0.5);
  if (add(2, 0.5) == first) return;
  shares.clear();
  for (int steps = -2; steps <= 2; ++steps) add(steps, 0.2);
}

const ExactHrtf::Cell* ExactHrtf::add_shares(const Vec3& direction, double weight, int& hint,
                                             Shares& shares) const {
  const double square = dot(direction, direction);
  // A direction shorter than 1 is a source inside the head. Its length is the share of the sound
  // that has a direction, and the rest goes to `neutral_`.
  const double outside = square >= kOutsideHead ? 1 : square > 1e-12 ? std::sqrt(square) : 0;
  shares.add(neutral_, weight * (1 - outside));
  if (outside == 0) return nullptr;
  const auto corners = mesh_.locate(direction, hint);
  std::array weights{corners[0].weight, corners[1].weight, corners[2].weight};
  const double scale = weight * outside / (weights[0] + weights[1] + weights[2]);
  Cell* cell = &root_cell(hint);
  // Descend to the smallest cell, converting the barycentric weights to each half in turn.
  while (cell->middle != nullptr) {
    double& first = weights[cell->cut];
    double& second = weights[(cell->cut + 1) % 3];
    const int half = first >= second ? 0 : 1;
    // The edge's midpoint replaces the corner with the smaller weight. It takes that weight from
    // both corners, and so has twice as much.
    (half == 0 ? first : second) -= std::min(first, second);
    (half == 0 ? second : first) *= 2;
    cell = &half_of(*cell, half);
  }
  for (int corner = 0; corner < 3; ++corner)
    shares.add(cell->corners[corner], weights[corner] * scale);
  return cell;
}

}  // namespace earshot::spatial
