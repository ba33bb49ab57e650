#include "golden/levels.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "files/digest.h"
#include "files/reading.h"
#include "golden/frame_stream.h"
#include "golden/stored_trace.h"
#include "math/portable.h"
#include "text/csv.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kFormatNumber = "1";
constexpr std::string_view kSilence = "-inf";

/// Reads the text of one NAME.levels file: first the facts, which are lines such as `rate 48000`,
/// and then a line for each window.
class LevelsReader {
 public:
  explicit LevelsReader(const fs::path& path)
      : path_(path), text_(read_golden_text(path)), rows_(text_, ' ') {}

  Levels read() {
    read_signature();
    std::map<std::string, std::string> facts;
    bool has_row = next_row();
    for (; has_row && !text::parse_number(rows_.cells().front()); has_row = next_row()) {
      const std::vector<std::string>& cells = rows_.cells();
      if (cells.size() != 2 || !facts.emplace(cells[0], cells[1]).second) fail_at_line();
    }
    Levels levels{{static_cast<int>(whole_number(facts, "rate", 1, 1e9)),
                   static_cast<int>(whole_number(facts, "channels", 1, 65535)),
                   whole_number(facts, "frames", 0, 1e15)},
                  facts["sha256"]};
    if (levels.audio_hash.size() != 64) fail("it has no valid line `sha256`");
    for (; has_row; has_row = next_row()) read_window(levels);
    const Frame window = level_window(levels.shape.rate);
    if (const Frame wanted = (levels.shape.frames + window - 1) / window;
        levels.windows() != wanted) {
      fail(fmt::format("it has {} of levels, not {}", text::count_of(levels.windows(), "line"),
                       wanted));
    }
    return levels;
  }

 private:
  void read_signature() {
    if (!text_.starts_with(kLevelsSignature) || !next_row() || rows_.cells().size() != 2)
      fail(fmt::format("it does not begin with `{}{}`", kLevelsSignature, kFormatNumber));
    if (rows_.cells()[1] == kFormatNumber) return;
    throw InputError(fmt::format("{} has the format {}, which needs a later version of Earshot",
                                 files::shown(path_), text::backticked(rows_.cells()[1])));
  }

  void read_window(Levels& levels) const {
    const std::vector<std::string>& cells = rows_.cells();
    const auto time = text::parse_number(cells.front());
    if (std::ssize(cells) != levels.shape.channels + 1 || !time ||
        std::abs(*time - levels.start_of(levels.windows())) > 0.001)
      fail_at_line();
    for (const std::string& cell : std::span(cells).subspan(1)) {
      const auto level = cell == kSilence ? kSilenceDb : text::parse_number(cell);
      if (!level) fail_at_line();
      levels.decibels.push_back(std::max(*level, kSilenceDb));
    }
  }

  /// Skips empty lines.
  bool next_row() {
    while (rows_.next()) {
      if (!rows_.cells().empty() && !rows_.cells().front().empty()) return true;
    }
    return false;
  }

  Frame whole_number(std::map<std::string, std::string>& facts, const char* name, double least,
                     double most) const {
    const auto number = text::parse_number(facts[name]);
    if (!number || *number < least || *number > most || *number != std::floor(*number))
      fail(fmt::format("it has no valid line `{}`", name));
    return static_cast<Frame>(*number);
  }

  [[noreturn]] void fail_at_line() const {
    fail(fmt::format("line {} is not what belongs there", rows_.line()));
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{} is damaged: {}", files::shown(path_), cause));
  }

  const fs::path& path_;
  std::string text_;
  text::CsvRows rows_;
};

}  // namespace

std::string Levels::text() const {
  std::string lines =
      fmt::format("{}{}\nrate {}\nchannels {}\nframes {}\nsha256 {}\n", kLevelsSignature,
                  kFormatNumber, shape.rate, shape.channels, shape.frames, audio_hash);
  for (Frame window = 0; window < windows(); ++window) {
    lines += fmt::format("{:.3f}", start_of(window));
    for (int channel = 0; channel < shape.channels; ++channel) {
      const double level = at(window, channel);
      lines += level == kSilenceDb ? fmt::format(" {}", kSilence) : fmt::format(" {:.3f}", level);
    }
    lines += '\n';
  }
  return lines;
}

Levels measure_levels(const fs::path& audio, const Cancellation& cancellation) {
  FrameStream stream(audio, cancellation);
  Levels levels{{stream.reader().rate(), stream.reader().channels()}, files::file_sha256(audio)};
  const Frame window = level_window(levels.shape.rate);
  std::vector<double> energies(levels.shape.channels);
  while (!stream.ended()) {
    for (Frame frame = 0; frame < window; ++frame) {
      const auto samples = stream.next();
      for (std::size_t channel = 0; channel < samples.size(); ++channel)
        energies[channel] += samples[channel] * samples[channel];
    }
    for (double& energy : energies) {
      // Rounds to 0.001 dB. Adding 0 turns -0 into 0.
      levels.decibels.push_back(
          std::round(window_level_db(std::exchange(energy, 0), window) * 1000) / 1000 + 0.0);
    }
  }
  if (const auto damage = stream.reader().truncation()) throw InputError(*damage);
  levels.shape.frames = stream.frames_read();
  return levels;
}

Levels read_levels(const fs::path& path) { return LevelsReader(path).read(); }

AudioDiff compare_levels(const Levels& expected, const Levels& actual) {
  AudioDiff diff{expected.shape, actual.shape};
  diff.hashes_differ = expected.audio_hash != actual.audio_hash;
  if (!diff.is_comparable()) return diff;
  double loudest_db = kSilenceDb;
  for (Frame window = 0; window < std::max(expected.windows(), actual.windows()); ++window) {
    for (int channel = 0; channel < expected.shape.channels; ++channel) {
      const AudioDiff::Level level{window * level_window(expected.shape.rate), channel,
                                   expected.at(window, channel), actual.at(window, channel)};
      if (!diff.first_level && level.difference_db() > 0) diff.first_level = level;
      level.keep_if_worse(diff.worst_level);
      loudest_db = std::max(loudest_db, level.expected_db);
    }
  }
  diff.expected_peak = loudest_db > kSilenceDb ? portable::decibels_to_gain(loudest_db) : 0;
  return diff;
}

}  // namespace earshot::golden
