#include "golden/source_changes.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <functional>
#include <optional>
#include <set>

#include "golden/numbers.h"
#include "math/portable.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

using Rows = std::vector<StoredRow>;

/// A trace has ten digits, so changes of gain that are closer than this, in dB, are the same. Of
/// several such changes the earliest is reported.
constexpr double kSameDb = 1e-6;

/// A source at one instant of two traces. A gain is 0 where the source has no row.
struct Instant {
  double time = 0;
  double distance = 0;  ///< after the change, if the source has a row there
  double before = 0;
  double after = 0;
};

/// Adding 0 turns -0 into 0, so that no message says -0.00 dB.
double decibels(double gain) { return portable::gain_to_decibels(gain) + 0.0; }

std::map<double, Instant> pair_by_time(const Rows& before, const Rows& after) {
  std::map<double, Instant> instants;
  for (const auto& [rows, gain] :
       {std::pair(&before, &Instant::before), std::pair(&after, &Instant::after)}) {
    for (const StoredRow& row : *rows) {
      Instant& instant = instants[row.time];
      instant.time = row.time;
      instant.distance = row.at("distance");
      instant.*gain = std::max(0.0, row.at("gain"));
    }
  }
  return instants;
}

/// The instant with the highest score among those that were offered.
struct Highest {
  std::optional<Instant> instant;
  double score = 0;

  void offer(const Instant& candidate, double candidate_score) {
    if (instant && candidate_score <= score + kSameDb) return;
    instant = candidate;
    score = candidate_score;
  }
};

/// For rows that differ although their gains do not.
std::string describe_other_column(const Rows& before, const Rows& after) {
  const auto [was, is] = std::ranges::mismatch(before, after);
  if (was == before.end() || is == after.end() || was->time != is->time)
    return "the same gain, but it plays at other times while that gain is 0";
  const auto column = std::ranges::mismatch(was->values, is->values).in1 - was->values.begin();
  const auto [old_text, new_text] = told_apart(was->values[column], is->values[column]);
  return fmt::format("the same gain, but {} differs from {:.3f} s: was {}, is {}",
                     kCausesFirst[column], is->time, old_text, new_text);
}

struct Change {
  double size_db;  ///< infinite if the source is heard in only one trace at some instant
  std::string words;
};

/// Describes the largest change of a source's gain. A change to or from silence has no size in dB,
/// so it is described separately, at its loudest instant.
Change describe_change(const Rows& before, const Rows& after) {
  Highest changed;
  Highest lost;
  Highest gained;
  for (const auto& [time, at] : pair_by_time(before, after)) {
    if (at.before == at.after) continue;
    if (at.after == 0) {
      lost.offer(at, decibels(at.before));
    } else if (at.before == 0) {
      gained.offer(at, decibels(at.after));
    } else {
      changed.offer(at, std::abs(decibels(at.after) - decibels(at.before)));
    }
  }
  std::vector<std::string> parts;
  if (const auto& at = changed.instant) {
    parts.push_back(
        fmt::format("{}, at {:.3f} s and distance {:.6g}: the gain was {:.2f} dB, is {:.2f} dB",
                    louder_or_quieter(decibels(at->after) - decibels(at->before)), at->time,
                    at->distance, decibels(at->before), decibels(at->after)));
  }
  if (const auto& at = lost.instant) {
    parts.push_back(after.empty()
                        ? fmt::format("no longer heard; its gain was up to {:.2f} dB", lost.score)
                        : fmt::format("silent at {:.3f} s, where the gain was {:.2f} dB", at->time,
                                      lost.score));
  }
  if (const auto& at = gained.instant) {
    parts.push_back(before.empty()
                        ? fmt::format("newly heard, with a gain of up to {:.2f} dB", gained.score)
                        : fmt::format("heard at {:.3f} s with a gain of {:.2f} dB, where it was "
                                      "silent",
                                      at->time, gained.score));
  }
  if (parts.empty()) return {0, describe_other_column(before, after)};
  return {lost.instant || gained.instant ? INFINITY : changed.score,
          fmt::format("{}", fmt::join(parts, "; "))};
}

/// Rounds the time of each row to a millisecond, in place, and returns those times.
std::set<double> round_times(StoredTrace& trace) {
  std::set<double> times;
  for (auto& [source, rows] : trace) {
    for (StoredRow& row : rows) times.insert(row.time = std::round(row.time * 1000) / 1000);
  }
  return times;
}

}  // namespace

void keep_common_instants(StoredTrace& first, StoredTrace& second) {
  const std::set<double> first_times = round_times(first);
  const std::set<double> second_times = round_times(second);
  const auto is_unshared = [&](const StoredRow& row) {
    return !first_times.contains(row.time) || !second_times.contains(row.time);
  };
  for (StoredTrace* trace : {&first, &second}) {
    for (auto& [source, rows] : *trace) std::erase_if(rows, is_unshared);
  }
}

std::vector<SourceDiff> find_source_changes(StoredTrace before, StoredTrace after) {
  for (const auto& entry : after) before.try_emplace(entry.first);
  std::multimap<double, SourceDiff, std::greater<>> by_size;
  for (const auto& [source, rows] : before) {
    if (rows == after[source]) continue;
    const Change change = describe_change(rows, after[source]);
    by_size.emplace(change.size_db, source_diff(source, change.words, rows, after[source]));
  }
  std::vector<SourceDiff> diffs;
  diffs.reserve(by_size.size());
  for (auto& entry : by_size) diffs.push_back(std::move(entry.second));
  return diffs;
}

}  // namespace earshot::golden
