#include "golden/against.h"

#include "files/reading.h"
#include "golden/blame.h"
#include "golden/review.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;
using Status = Result::Status;

/// Why a golden cannot be trusted to be a render of the scene as it is at present. The result has
/// no sentences if the golden is up to date. Its `cause` names the kind of input that changed.
Blame why_stale(const StoredGolden& golden, const scene::Scene& scene) {
  if (golden.store != scene.store)  // one keeps the audio, and the other only its levels
    return {.cause = "scene", .sentences = {describe_other_store(golden.store, scene.store)}};
  for (const fs::path& file : {golden.sound(), golden.files.trace}) {
    if (!files::is_there(file)) return {.sentences = {describe_missing(file)}};
  }
  if (!golden.fingerprint) return {};
  const Fingerprint& recorded = *golden.fingerprint;
  Fingerprint present = fingerprint_of(scene, /*overrides=*/{}, /*rendering=*/{});
  present.options = recorded.options;  // options belong to a run, and not to the scene
  std::vector<fs::path> altered;
  for (const auto& [file, hash] : {std::pair(golden.files.audio, recorded.audio),
                                   std::pair(golden.files.levels, recorded.levels),
                                   std::pair(golden.files.trace, recorded.trace)}) {
    if (!hash.empty() && content_hash(file) != hash) altered.push_back(file);
  }
  const bool is_stale = !changed_inputs(recorded, present).empty();
  if (!is_stale && altered.empty()) return {};
  Blame blame = assign_blame(recorded, present, altered);
  if (is_stale) {
    blame.sentences.insert(blame.sentences.begin(),
                           "the golden is stale, so it would hide a change; run `earshot verify "
                           "--update` first");
  }
  return blame;
}

/// `earlier` is the path that the scene has in the baseline, if it has a golden there.
Result compare_golden(const scene::Scene& scene, const std::optional<fs::path>& earlier,
                      const VerifyOptions& options) {
  const StoredGolden golden = find_golden(scene.file, scene.store);
  if (Blame stale = why_stale(golden, scene); !stale.sentences.empty())
    return {.status = Status::failed, .findings = stale.sentences, .cause = stale.cause};
  Result result{.status = Status::added};
  if (earlier) {
    result = review_changes(
        find_golden(*earlier, scene.store), golden,
        {scene.calls != nullptr, options.keep_excerpts, options.renderer.execution.cancellation});
    result.status = result.findings.empty() ? Status::unchanged : Status::changed;
  }
  if (!golden.fingerprint) {
    result.notes.emplace_back(
        "the golden has no .inputs file, so it may be stale; `earshot verify --update` writes one");
  }
  return result;
}

Result compare_scene(const fs::path& file, const std::optional<fs::path>& earlier,
                     const VerifyOptions& options, inputs::SoundLibrary& library) {
  scene::Overrides overrides = options.overrides;
  overrides.keep_meaning = true;  // the canonical JSON, which the fingerprint hashes
  scene::Diagnostics diagnostics(files::shown(file));
  std::vector<scene::Input> named_files;
  Result result;
  try {
    const auto scene = scene::read_scene(
        file, overrides, library, diagnostics,
        {.cancellation = options.renderer.execution.cancellation, .named_files = &named_files});
    if (!scene) throw InputError(std::string(text::trim(diagnostics.text())));
    result = compare_golden(*scene, earlier, options);
  } catch (const InputError& error) {
    result = {.status = Status::error, .findings = {error.what()}};
  }
  result.scene = file;
  result.inputs = std::move(named_files);
  return result;
}

}  // namespace

std::vector<Result> compare_with_baseline(const std::vector<files::FoundFile>& scenes,
                                          const Baseline& baseline, const VerifyOptions& options,
                                          inputs::SoundLibrary& library) {
  std::set<fs::path> unmatched = baseline.goldens();
  std::vector<Result> results;
  for (const files::FoundFile& scene : scenes) {
    options.renderer.execution.cancellation->throw_if_requested();
    std::optional<fs::path> earlier;
    if (unmatched.erase(fs::path(scene.relative).replace_extension()) > 0)
      earlier = baseline.there() / scene.relative;
    Result& result = results.emplace_back(compare_scene(scene.path, earlier, options, library));
    // A git revision is unpacked into a temporary folder, whose name must not show in findings.
    for (std::string& finding : result.findings) finding = baseline.with_revision_paths(finding);
  }
  for (const fs::path& name : unmatched)
    results.push_back({(baseline.here() / name).concat(".json"), Status::removed});
  return results;
}

}  // namespace earshot::golden
