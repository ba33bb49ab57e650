#pragma once

#include <string>
#include <vector>

#include "measuring/measure.h"

/// Puts a measurement into the user's terms.
namespace earshot::measuring {

/// The source's name, or words for the sum of the sources.
std::string title_of(const SourceResult& source);

/// One line, without the title: "2.2 dB too quiet at 40 m; rolloff_factor looks like 1.30, and the
/// scene has 1".
std::string finding_of(const SourceResult& source);

/// Further lines: other explanations, and what was not compared.
std::vector<std::string> notes_of(const SourceResult& source);

/// One line with the recording's latency, drift and level.
std::string summary_of(const Measurement& measurement);

/// Lines about the whole recording.
std::vector<std::string> notes_of(const Measurement& measurement);

}  // namespace earshot::measuring
