#include "scene/starts.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "math/random.h"

namespace earshot::scene {

Starts::Starts(std::vector<Frame> listed) {
  std::ranges::sort(listed);
  frames_ = std::move(listed);
  survey();
}

Starts::Starts(const Interval& interval) : frames_(interval) { survey(); }

void Starts::survey() {
  Cursor cursor(*this);
  first_ = cursor.next();
  for (std::optional<Frame> frame = first_; frame; frame = cursor.next()) {
    last_ = frame;
    ++count_;
  }
}

std::optional<double> Starts::step() const {
  const auto* interval = std::get_if<Interval>(&frames_);
  return interval != nullptr ? std::optional(interval->step * scale_) : std::nullopt;
}

std::optional<Frame> Starts::scaled(std::optional<Frame> frame) const {
  if (!frame) return std::nullopt;
  return static_cast<Frame>(static_cast<double>(*frame) * scale_);
}

std::optional<Frame> Starts::Cursor::next() {
  if (const auto* interval = std::get_if<Interval>(&starts_->frames_))
    return starts_->scaled(next_of(*interval));
  const auto& listed = std::get<std::vector<Frame>>(starts_->frames_);
  return taken_ < std::ssize(listed) ? starts_->scaled(listed[taken_++]) : std::nullopt;
}

std::optional<Frame> Starts::Cursor::next_of(const Interval& interval) {
  // Jitter can move a start ahead of earlier ones. So starts are added to `waiting_` until the next
  // could not come before the earliest there, even with the most jitter.
  for (;; ++taken_) {
    const double due = interval.from + static_cast<double>(taken_) * interval.step;
    if (std::llround(due) >= interval.until) break;
    const auto moved_by = [&](double frames) {
      return std::clamp<Frame>(std::llround(due + frames), 0, interval.until - 1);
    };
    if (!waiting_.empty() && waiting_.front() <= moved_by(-interval.jitter)) break;
    Random random = Random(interval.seed).skipped(static_cast<std::uint64_t>(taken_));
    waiting_.push_back(moved_by(random.between(-interval.jitter, interval.jitter)));
    std::ranges::push_heap(waiting_, std::greater());
  }
  if (waiting_.empty()) return std::nullopt;
  std::ranges::pop_heap(waiting_, std::greater());
  const Frame earliest = waiting_.back();
  waiting_.pop_back();
  return earliest;
}

}  // namespace earshot::scene
