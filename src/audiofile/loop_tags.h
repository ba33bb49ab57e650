#pragma once

#include <string>

#include "audiofile/labels.h"

namespace earshot::audiofile {

/// The loop points that game engines store in the comments of Ogg and FLAC files. Each string is a
/// whole comment, such as `LOOPSTART=48000` or `LOOP_END=1:02.5`, or is empty.
struct LoopTags {
  std::string start;
  std::string length;
  std::string end;
  /// The rate at which the tags count frames, if that is not the rate of the decoded sound.
  std::optional<int> counting_rate{};
};

/// Parses the tags into `labels.loop`, in frames of a sound that is decoded at `rate`. A value with
/// a colon is a time, and any other counts frames. A length above 0 takes precedence over an end.
void apply_loop_tags(const LoopTags& tags, int rate, Labels& labels);

}  // namespace earshot::audiofile
