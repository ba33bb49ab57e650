#pragma once

#include <optional>
#include <string>

#include "errors/cancellation.h"
#include "files/bytes.h"
#include "inputs/input.h"
#include "measuring/sample_survey.h"
#include "measuring/spectrogram.h"

namespace earshot::measuring {

/// Another engine's recording. It is streamed from its file each time that it is analysed. Every
/// function throws InputError if the file cannot be read.
class Recording {
 public:
  Recording(const inputs::Input& input, const Cancellation& cancellation);

  [[nodiscard]] std::string shown() const { return files::shown(file_.name); }
  [[nodiscard]] int rate() const { return rate_; }

  /// What one pass through the whole file finds.
  struct Contents {
    Spectrogram levels;
    SampleSurvey survey;
    double seconds = 0;
    std::optional<std::string> truncation;  ///< a warning, if the file is damaged
  };

  // Frequencies above `top` Hz are left out.
  [[nodiscard]] Contents read(double top) const;
  /// The recording's levels at each 20 ms step of the scene. `clock` converts the scene's time to
  /// the recording's. There are at least `steps` levels, unless the recording ends first.
  [[nodiscard]] Spectrogram align(double top, const Clock& clock, int steps) const;

 private:
  files::NamedBytes file_;
  const Cancellation* cancellation_;
  int rate_;
};

}  // namespace earshot::measuring
