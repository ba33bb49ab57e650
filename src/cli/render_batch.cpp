// `earshot render --out-dir`: renders many scenes into one folder, several at a time. A scene that
// fails does not stop the others, and the exit status is that of the worst failure.

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <map>

#include "cli/clashes.h"
#include "cli/interruption.h"
#include "cli/render_job.h"
#include "cli/scene_search.h"
#include "files/digest.h"
#include "files/folders.h"
#include "files/reading.h"
#include "platform/paths.h"

namespace earshot::cli {
namespace {

namespace fs = std::filesystem;

/// The shard of a scene, from 1. Shards are the shares into which --shard divides a batch. A
/// scene's shard depends only on its output's name, so adding scenes or changing machines moves no
/// scene to another shard.
int shard_of(const fs::path& relative, int shards) {
  // Fifteen hexadecimal digits of the hash fit in 64 bits.
  return static_cast<int>(
             std::stoull(files::sha256(relative.generic_string()).substr(0, 15), nullptr, 16) %
             shards) +
         1;
}

/// Whether every path that is not empty exists.
bool all_exist(const std::vector<fs::path>& paths) {
  return std::ranges::all_of(
      paths, [](const fs::path& path) { return path.empty() || files::is_there(path); });
}

/// Whether every output of the job exists. If the outputs cannot be named, the answer is false, and
/// rendering the scene then reports why.
bool has_all_outputs(const RenderJob& job, const scene::Scene& scene,
                     const scene::Selection& selection) try {
  return all_exist(outputs_of(job, scene, selection));
} catch (const InputError&) {
  return false;
}

/// The jobs of one batch, one for each scene, and the counts of how they went.
class Batch {
 public:
  Batch(const BatchOptions& options, RenderSettings settings)
      : options_(options), settings_(std::move(settings)) {}

  /// Makes a job for each scene of this shard. It looks for outputs with the same name among the
  /// scenes of all shards, so that every shard refuses the same batches.
  void plan(const std::vector<files::FoundFile>& scenes) {
    std::map<fs::path, fs::path> scene_of_output;
    for (const auto& [path, relative] : scenes) {
      const fs::path base = relative.parent_path() / relative.stem();
      const auto named = [&](const std::string& ending) {
        return options_.folder / (platform::path_text(base) + ending);
      };
      const RenderJob job{
          path,
          {named('.' + options_.extension), options_.traces ? named(".trace.csv") : "",
           options_.stems.empty() ? "" : options_.stems / base,
           options_.dcases ? named(".dcase.csv") : "", settings_.grouping}};
      if (const auto [other, is_new] = scene_of_output.emplace(base, path); !is_new) {
        throw InputError(fmt::format(
            "{} and {} would both write {}; rename one, or render them apart",
            files::shown(other->second), files::shown(path), files::shown(job.destinations.audio)));
      }
      clashes_.add_outputs(
          {job.destinations.audio, job.destinations.trace, job.destinations.dcase});
      if (shard_of(base, options_.shards) == options_.shard) jobs_.push_back(job);
    }
  }

  void count_as_failed(const std::vector<files::Gap>& gaps) {
    print_gaps(gaps, "error");
    failed_ += static_cast<int>(gaps.size());
    if (!gaps.empty()) status_ = Exit::bad_input;
  }

  Exit run() {
    files::make_folder(options_.folder);
    skip_finished_and_note_inputs();
    mixer::WorkerPool pool(
        settings_.renderer.openal ? 1 : share_threads(settings_.renderer, jobs_.size()));
    const auto count = static_cast<int>(jobs_.size());
    defer_interruptions_of_batch();
    BatchProgress progress(jobs_.size(), text::count_of(count, "scene"), !settings_.quiet);
    try {
      pool.run(count, [&](int index) { attempt(jobs_[index], progress.of_job(index)); });
    } catch (const Cancelled&) {
      if (rendered_ == 0) throw;
      throw Interrupted(fmt::format("{} of {} rendered, and no file of the rest was changed",
                                    rendered_.load(), text::count_of(count, "scene")));
    }
    if (!settings_.quiet) {
      print_message(fmt::format("{} rendered, {} skipped, {} failed, in {:.1f} s\n",
                                rendered_.load(), skipped_, failed_, progress.elapsed()));
    }
    return status_;
  }

 private:
  /// Drops the jobs that --skip-existing skips. It also collects the scenes' input files, so that
  /// no output can overwrite one.
  void skip_finished_and_note_inputs() {
    const auto count = static_cast<int>(jobs_.size());
    std::vector<char> done(count);  // threads cannot safely write a vector<bool>
    bool must_read = false;
    for (int index = 0; index < count; ++index) {
      const auto& [audio, trace, stems, dcase, grouping] = jobs_[index].destinations;
      done[index] = static_cast<char>(options_.skip_existing && stems.empty() &&
                                      all_exist({audio, trace, dcase}));
      // An output can overwrite an input only if the file exists already. So a first run need not
      // read the scenes here as well as for rendering.
      must_read |= done[index] == 0 && (files::is_there(audio) || files::is_there(trace) ||
                                        files::is_there(stems) || files::is_there(dcase));
    }
    if (must_read) {
      mixer::WorkerPool(settings_.renderer.execution.threads).run(count, [&](int index) {
        const auto scene = read_and_note_inputs(jobs_[index]);
        // Only the scene tells the names of its stems.
        if (scene && options_.skip_existing &&
            has_all_outputs(jobs_[index], *scene, settings_.renderer.selection))
          done[index] = 1;
      });
    }
    std::vector<RenderJob> left;
    for (int index = 0; index < count; ++index) {
      if (done[index] == 0) {
        left.push_back(jobs_[index]);
      } else if (settings_.json) {
        print_result(unrendered_json(jobs_[index], "skipped"));
      }
    }
    skipped_ = count - static_cast<int>(left.size());
    jobs_ = std::move(left);
  }

  std::optional<scene::Scene> read_and_note_inputs(const RenderJob& job) {
    scene::Diagnostics ignored("");
    auto scene = scene::read_scene(job.scene, settings_.overrides, library_, ignored);
    const std::lock_guard lock(mutex_);
    if (scene) clashes_.add_inputs(*scene);
    return scene;
  }

  /// Reads and renders one scene. A failure is printed and counted; only a cancellation is thrown.
  void attempt(const RenderJob& job, const output::Progress& progress) {
    interruption().throw_if_requested();
    scene::Diagnostics diagnostics(files::shown(job.scene));
    try {
      const auto prepared =
          preflight::prepare(scene::read_scene(job.scene, settings_.overrides, library_,
                                               diagnostics, {.cancellation = &interruption()}),
                             diagnostics, interruption());
      if (!prepared ||
          !scene::check_selection(prepared->scene, settings_.renderer.selection, diagnostics))
        return fail(job, diagnostics.text(), Exit::bad_input);
      print_message(diagnostics.text());
      claim_outputs(job, *prepared);
      files::make_folder(job.destinations.audio.parent_path());
      render_job(job, *prepared, settings_, progress);
      ++rendered_;
    } catch (...) {
      const Failure failure = current_failure();
      if (failure.kind == ErrorKind::cancelled) throw;
      fail(job, fmt::format("{}: error: {}\n", files::shown(job.scene), failure.message),
           exit_status_of(failure.kind));
    }
  }

  /// Throws InputError if an output of the job is an input, or is also an output of another job.
  void claim_outputs(const RenderJob& job, const preflight::PreparedScene& prepared) {
    const std::vector<fs::path> outputs =
        outputs_of(job, prepared.scene, settings_.renderer.selection);
    const std::lock_guard lock(mutex_);
    for (const fs::path& output : outputs) clashes_.refuse_input(output);
    clashes_.add_outputs({outputs.begin() + 3, outputs.end()});  // the stems; `plan` added the rest
  }

  void fail(const RenderJob& job, const std::string& lines, Exit status) {
    print_message(lines);
    if (settings_.json) print_result(unrendered_json(job, "failed", text::trim(lines)));
    const std::lock_guard lock(mutex_);
    ++failed_;
    status_ = std::max(status_, status);
  }

  const BatchOptions& options_;
  RenderSettings settings_;
  std::vector<RenderJob> jobs_;
  inputs::SoundLibrary library_;
  std::mutex mutex_;
  Clashes clashes_;
  std::atomic<int> rendered_ = 0;
  int skipped_ = 0;
  int failed_ = 0;
  Exit status_ = Exit::success;
};

}  // namespace

Exit render_batch(const std::vector<std::string>& paths, const BatchOptions& batch,
                  RenderSettings settings) {
  Batch work(batch, std::move(settings));
  const files::Search search = search_for_scenes(paths);
  work.plan(search.scenes);
  work.count_as_failed(search.errors);
  return work.run();
}

}  // namespace earshot::cli
