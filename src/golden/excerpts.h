#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "golden/levels.h"
#include "golden/trace_diff.h"

/// Picks out what a report draws of two sounds that differ.
namespace earshot::golden {

/// The same stretch of the expected and the actual audio. Samples are interleaved.
struct Excerpt {
  Frame first = 0;  ///< the excerpt's first frame in the files
  std::vector<float> expected;
  std::vector<float> actual;
};

/// Up to ten seconds of two audio files, from a little before their first difference. Empty if they
/// differ in rate or channels.
std::optional<Excerpt> cut_excerpt(const std::filesystem::path& expected,
                                   const std::filesystem::path& actual, const AudioDiff& diff,
                                   const Cancellation& cancellation);

/// The levels over time of the channel that differs most. They are returned as a SourceDiff, so
/// that a report can draw them as it draws a source's gains. Empty if no level differs.
std::optional<SourceDiff> worst_channel_of(const Levels& expected, const Levels& actual,
                                           const AudioDiff& diff);

}  // namespace earshot::golden
