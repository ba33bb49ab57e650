#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "audiofile/format.h"
#include "dsp/true_peak.h"
#include "output/loudness_meter.h"
#include "output/progress.h"
#include "output/scene_renderer.h"

/// Finds the one gain that brings a mix to a wanted loudness (ITU-R BS.1770), and keeps its true
/// peak under a ceiling. The true peak includes the peaks between samples.
namespace earshot::output {

/// What the user asked for. Either may be given alone.
struct LoudnessTarget {
  std::optional<double> lufs;
  std::optional<double> true_peak_db;  ///< a ceiling, which never raises the gain

  [[nodiscard]] bool is_given() const { return lufs || true_peak_db; }
};

/// The measurements of a file.
struct Loudness {
  std::optional<double> lufs;  ///< empty if no block of 400 ms reaches -70 LUFS
  double true_peak_db;         ///< minus infinity for silence
};

/// The gain, a whole number of 0.01 dB, that brings a scene's mix to `target`. To measure the mix,
/// it renders the whole scene once, even if `options` selects only a part. If the target cannot be
/// met, it adds a sentence to `warnings`. Throws InputError if the scene cannot be measured.
double loudness_gain(const preflight::PreparedScene& prepared, const RendererOptions& options,
                     const LoudnessTarget& target, ProgressMeter& progress,
                     std::vector<std::string>& warnings);

/// Measures the samples that go into a file, as they will be once an integer format has clipped
/// them.
class FileLoudnessMeter {
 public:
  /// Throws InputError if the layout or the rate cannot be measured.
  FileLoudnessMeter(const spatial::OutputFormat& format, audiofile::Encoding encoding);

  void add(std::span<const float> interleaved);
  [[nodiscard]] Loudness result() const;

 private:
  LoudnessMeter loudness_;
  dsp::TruePeakMeter true_peak_;
  bool clips_;
  std::vector<float> clipped_;
};

}  // namespace earshot::output
