#pragma once

#include "golden/result.h"
#include "golden/stored_golden.h"

namespace earshot::golden {

struct ReviewOptions {
  bool is_take = false;        ///< whether the scene replays an OpenAL program's recorded calls
  bool keep_excerpts = false;  ///< whether the Result gets the audio and gains for a report
  const Cancellation* cancellation = &kNeverCancelled;
};

/// Says what changed from one golden to another, for someone who must approve the change. A golden
/// is a scene's stored render. The review names each changed value of the scene, each source's
/// largest change of gain, and the mix's largest change of level. The Result has these as findings,
/// and has none if nothing changed. Its scene and status are not set. A file that cannot be read
/// gives a finding, and the other files are still compared.
Result review_changes(const StoredGolden& before, const StoredGolden& after,
                      const ReviewOptions& options);

}  // namespace earshot::golden
