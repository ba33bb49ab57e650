#include "golden/entries_alone.h"

#include <algorithm>

#include "files/folders.h"
#include "golden/expectations.h"
#include "golden/take_rules.h"
#include "preflight/expectation_warnings.h"

namespace earshot::golden {

void verify_entries_alone(const preflight::PreparedScene& prepared,
                          const output::RendererOptions& options, const output::Progress& progress,
                          Result& result) {
  const std::vector<scene::Expectation>& entries = prepared.scene.expectations;
  if (entries.empty()) {
    result.status = Result::Status::skipped;
    result.findings = {"the scene has no `expect` entries, so there is nothing to check"};
    return;
  }
  // A named sound may be missing, since no two play-throughs play just the same sounds.
  refuse_idle_overrides(prepared.scene);
  const files::ScratchFolder scratch;
  const std::filesystem::path audio = scratch / "actual.wav";
  if (std::ranges::any_of(entries, preflight::is_level)) {
    const output::Rendered rendered = output::render_files(prepared, {audio}, options, progress);
    if (rendered.repaired_samples > 0)
      throw InputError(output::describe_repairs(rendered.repaired_samples));
  }
  result.findings = check_expectations(prepared, audio, options);
  if (!result.findings.empty()) result.status = Result::Status::failed;
}

}  // namespace earshot::golden
