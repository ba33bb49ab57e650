#include "naming/matching.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "naming/comparison.h"

namespace earshot::naming {
namespace {

/// The most frames by which a file is aligned, and on which the rounding noise is judged.
constexpr Frame kAlignedFrames = 4096;
constexpr Frame kJudgedFrames = 1 << 20;

/// A file that explains a span of a take's sound.
struct Candidate {
  int file = 0;
  Span span;
  Difference difference;
};

Frame frames_in(double seconds, const sound::Samples& sound) {
  return std::llround(seconds * sound.rate);
}

double seconds_in(Frame frames, const sound::Samples& sound) {
  return static_cast<double>(frames) / sound.rate;
}

/// The first frame of the span at which the sound comes within 12 dB of its peak in the span.
Frame onset_in(const sound::Samples& sound, Span span) {
  std::vector<float> sizes = samples_of(sound, kAllChannels, span);
  for (float& size : sizes) size = std::abs(size);
  const float loud = std::ranges::max(sizes) / 4;
  return span.begin +
         (std::ranges::find_if(sizes, [&](float size) { return size >= loud; }) - sizes.begin());
}

bool have_same_samples(const sound::Samples& a, const sound::Samples& b) {
  if (a.rate != b.rate || a.channels != b.channels || a.frames() != b.frames()) return false;
  for (Frame first = 0; first < a.frames(); first += kJudgedFrames) {
    const Span span{first, std::min(first + kJudgedFrames, a.frames())};
    for (int channel = 0; channel < a.channels; ++channel) {
      if (samples_of(a, channel, span) != samples_of(b, channel, span)) return false;
    }
  }
  return true;
}

/// Keeps the candidates that are not clearly worse than the best. To be clearly worse is to explain
/// less of the sound, or to have four times the error.
Match best_of(std::vector<Candidate> candidates, const Catalog& catalog) {
  const auto energy = [](const Candidate& candidate) { return candidate.difference.energy; };
  const auto error = [](const Candidate& candidate) { return candidate.difference.error(); };
  const Candidate longest = std::ranges::max(
      candidates, {}, [](const Candidate& candidate) { return candidate.span.frames(); });
  std::erase_if(candidates, [&](const Candidate& candidate) {
    return candidate.span.frames() < longest.span.frames() - kAlignedFrames &&
           energy(candidate) < 0.99 * energy(longest);
  });
  const Candidate best = std::ranges::min(candidates, {}, [&](const Candidate& candidate) {
    return std::pair(error(candidate), -candidate.span.frames());
  });
  std::set<int> files;
  for (const Candidate& candidate : candidates) {
    if (error(candidate) <= 4 * error(best)) files.insert(candidate.file);
  }
  const auto is_copy = [&](int file) {
    return file == best.file || have_same_samples(*catalog.sound(file), *catalog.sound(best.file));
  };
  return {best.span, {files.begin(), files.end()}, std::ranges::all_of(files, is_copy)};
}

/// Compares all that either the sound or the file holds. Empty if the file does not explain the
/// sound.
std::optional<Difference> compare_whole(const Comparison& comparison, Frame frames,
                                        bool is_lossless) {
  const Span file = comparison.file_span();
  const Span shared{std::max<Frame>(0, file.begin), std::min(frames, file.end)};
  if (shared.frames() <= 0) return std::nullopt;
  Difference all = comparison.over(shared);
  if (!all.is_explained() || !all.is_telling()) return std::nullopt;
  // A lossy format's decoder may add or drop a little sound at each end. Otherwise only a resampler
  // does, and far less.
  Difference ends = comparison.over({std::min<Frame>(0, file.begin), shared.begin});
  ends += comparison.over({shared.end, std::max(frames, file.end)});
  if (ends.residual > ends.noise + (is_lossless ? 0.002 : 0.05) * all.energy) return std::nullopt;
  return all += ends;
}

/// Walks through a stream. It looks up an excerpt, follows each file that matches for as long as it
/// does, and then goes on from there.
class StreamMatcher {
 public:
  StreamMatcher(const inputs::Sound& stream, const std::vector<Frame>& joins,
                const Catalog& catalog)
      : stream_(stream),
        joins_(joins),
        catalog_(catalog),
        noise_(rounding_noise(*stream, {0, std::min(kJudgedFrames, stream->frames())})) {}

  std::vector<Match> run() {
    // Each miss doubles the stride, so that an hour of synthesised sound is soon passed. A file is
    // followed backward too, so only one that is shorter than the stride can be missed.
    const Frame shortest_stride = frames_in(0.05, *stream_);
    const Frame longest_stride = frames_in(4, *stream_);
    std::vector<Match> matches;
    Frame stride = shortest_stride;
    for (Frame at = 0; at < stream_->frames();) {
      if (std::optional<Match> match = match_from(at)) {
        at = matched_ = match->span.end;
        matches.push_back(std::move(*match));
        stride = shortest_stride;
      } else {
        // A file is most likely to begin with a buffer.
        const Frame join = join_after(at + stride / 2);
        at = std::min(join, at + stride);
        stride = std::min(2 * stride, longest_stride);
      }
    }
    close_padding(matches);
    return matches;
  }

 private:
  /// Gives each short and quiet gap to the matches beside it. Such a gap is a decoder's delay or
  /// padding, and would otherwise count as a sound of its own.
  void close_padding(std::vector<Match>& matches) const {
    const auto is_padding = [this](Span gap) {
      const auto is_quiet = [](float sample) { return std::abs(sample) < 0.03F; };
      return gap.frames() <= Catalog::kSlackFrames &&
             std::ranges::all_of(samples_of(*stream_, kAllChannels, gap), is_quiet);
    };
    for (std::size_t i = 0; i < matches.size(); ++i) {
      Span& span = matches[i].span;
      const Frame before = i > 0 ? matches[i - 1].span.end : 0;
      const Frame after = i + 1 < matches.size() ? matches[i + 1].span.begin : stream_->frames();
      if (is_padding({before, span.begin})) span.begin = before;
      const Frame end = std::min(after, join_after(span.end));
      if (is_padding({span.end, end})) span.end = end;
    }
  }

  [[nodiscard]] Frame join_after(Frame frame) const {
    const auto join = std::ranges::upper_bound(joins_, frame);
    return join != joins_.end() ? *join : stream_->frames();
  }

  /// A long excerpt tells files apart best, but a short one is needed for a short file.
  std::optional<Match> match_from(Frame at) {
    const Frame long_end = std::min(at + frames_in(0.5, *stream_), stream_->frames());
    const Frame short_end = std::min(at + frames_in(0.1, *stream_), join_after(at));
    std::vector<Candidate> candidates = candidates_for({at, long_end});
    if (candidates.empty() && short_end < long_end) candidates = candidates_for({at, short_end});
    if (candidates.empty()) return std::nullopt;
    return best_of(std::move(candidates), catalog_);
  }

  std::vector<Candidate> candidates_for(Span excerpt) {
    constexpr double kReach = 0.05;  // seconds
    std::vector<Candidate> candidates;
    const std::vector<float> samples = samples_of(*stream_, kAllChannels, excerpt);
    if (std::ranges::all_of(samples, [](float sample) { return sample == 0; })) return candidates;
    const Frame onset = onset_in(*stream_, excerpt);
    const Span window{std::max(excerpt.begin, onset - kAlignedFrames / 4),
                      std::min(excerpt.end, onset + kAlignedFrames)};
    const double lead = seconds_in(window.begin - excerpt.begin, *stream_);
    std::set<int> files;
    std::set<std::pair<int, Frame>> tried;  // each file, with the frame on which it begins
    const auto attempt = [&](int file, double seconds, double reach) {
      const Comparison comparison(stream_, catalog_.sound(file), window, seconds + lead, reach,
                                  noise_);
      if (!tried.emplace(file, comparison.file_span().begin).second) return;
      if (const auto candidate = follow(comparison, file, window)) candidates.push_back(*candidate);
    };
    const Probe probe(Sketch(*stream_, excerpt), noise_, /*is_cut_out=*/true);
    for (const Catalog::Place& place : catalog_.find_piece(probe)) {
      // A steady sound's sketch does not show the place, so the start is always tried.
      if (files.insert(place.file).second) attempt(place.file, 0, /*reach=*/0);
      attempt(place.file, place.seconds, kReach);
    }
    return candidates;
  }

  /// Follows the file both ways from the middle of `window`. Empty if the match does not convince.
  [[nodiscard]] std::optional<Candidate> follow(const Comparison& comparison, int file,
                                                Span window) const {
    constexpr Frame kBlock = 1024;
    const Span lies_on = comparison.file_span();
    const Span bounds{std::max(lies_on.begin, matched_), std::min(lies_on.end, stream_->frames())};
    const Frame middle = (window.begin + window.end) / 2;
    if (middle < bounds.begin || middle >= bounds.end) return std::nullopt;
    Candidate run{file, {middle, middle}, {}};
    const auto grow_by = [&](Span block) {
      if (block.frames() <= 0) return false;
      const Difference difference = comparison.over(block);
      if (!difference.is_explained()) return false;
      run.difference += difference;
      run.span = {std::min(run.span.begin, block.begin), std::max(run.span.end, block.end)};
      return true;
    };
    for (const Frame size : {kBlock, kBlock / 32}) {
      while (grow_by({run.span.end, std::min(run.span.end + size, bounds.end)})) {
      }
      while (grow_by({std::max(run.span.begin - size, bounds.begin), run.span.begin})) {
      }
    }
    if (run.span.frames() == 0 || !run.difference.is_telling()) return std::nullopt;
    // A game changes files at the end of a file or of a buffer. A short match that breaks off
    // elsewhere comes from a file that only shares a passage with the true one.
    const auto is_join = [&](Frame frame) {
      return frame <= kBlock / 16 || join_after(frame - kBlock / 16) <= frame + kBlock / 16;
    };
    const Frame slack = frames_in(catalog_.slack_seconds(file), *stream_);
    const bool is_clean = (run.span.begin <= std::max(lies_on.begin + slack, matched_ + kBlock) ||
                           is_join(run.span.begin)) &&
                          (run.span.end >= lies_on.end - slack || is_join(run.span.end));
    if (run.span.frames() < (is_clean ? kBlock / 4 : frames_in(2, *stream_))) return std::nullopt;
    return run;
  }

  const inputs::Sound& stream_;
  const std::vector<Frame>& joins_;
  const Catalog& catalog_;
  double noise_;
  Frame matched_ = 0;  ///< the end of the last match
};

}  // namespace

Match match_whole(const inputs::Sound& sound, const Catalog& catalog) {
  const Span all{0, sound->frames()};
  if (all.frames() == 0) return {all};
  const Span beginning{0, std::min(all.end, kJudgedFrames)};
  const double noise = rounding_noise(*sound, beginning);
  // The silence before the onset pins down the alignment even of a steady tone.
  const Frame onset = onset_in(*sound, beginning);
  const Span window{onset - kAlignedFrames / 4, onset + kAlignedFrames};
  std::vector<Candidate> candidates;
  const Probe probe(Sketch(*sound, all), noise, /*is_cut_out=*/false);
  for (const Catalog::Place& place : catalog.find_whole(probe, seconds_in(all.end, *sound))) {
    // Only a resampler can delay the start of a lossless file, and by a few milliseconds at most.
    const bool is_lossless = catalog.entries()[place.file].file.is_lossless();
    const double reach = is_lossless ? 0.01 : catalog.slack_seconds(place.file);
    const Comparison comparison(sound, catalog.sound(place.file), window,
                                seconds_in(window.begin, *sound), reach, noise);
    if (!comparison.is_promising()) continue;
    if (const auto difference = compare_whole(comparison, all.end, is_lossless))
      candidates.push_back({place.file, all, *difference});
  }
  return candidates.empty() ? Match{all} : best_of(std::move(candidates), catalog);
}

std::vector<Match> match_stream(const inputs::Sound& stream, const std::vector<Frame>& joins,
                                const Catalog& catalog) {
  return StreamMatcher(stream, joins, catalog).run();
}

}  // namespace earshot::naming
