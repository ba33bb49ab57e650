#include <fmt/core.h>

#include <algorithm>

#include "cli/interruption.h"
#include "cli/render_job.h"
#include "files/digest.h"
#include "files/folders.h"
#include "files/reading.h"

namespace earshot::cli {
namespace {

namespace fs = std::filesystem;

/// By the output's name alone, so adding scenes or changing machines moves none to another shard.
int shard_of(const fs::path& relative, int shards) {
  return static_cast<int>(
             std::stoull(files::sha256(relative.generic_string()).substr(0, 15), nullptr, 16) %
             shards) +
         1;
}

class Batch {
 public:
  Batch(const BatchOptions& options, RenderSettings settings)
      : options_(options), settings_(std::move(settings)) {}

  /// Clashes are sought among all the scenes, so that every shard refuses alike.
  void plan(const std::vector<files::FoundFile>& scenes) {
    std::map<fs::path, fs::path> writers;
    for (const auto& [path, relative] : scenes) {
      const fs::path base = relative.parent_path() / relative.stem();
      const auto named = [&](const std::string& ending) {
        return options_.folder / (base.string() + ending);
      };
      const RenderJob job{
          path,
          {named('.' + options_.extension), options_.traces ? named(".trace.csv") : "",
           options_.stems.empty() ? "" : options_.stems / base}};
      if (const auto [other, is_new] = writers.emplace(base, path); !is_new) {
        throw InputError(fmt::format(
            "{} and {} would both write {}; rename one, or render them apart",
            files::shown(other->second), files::shown(path), files::shown(job.destinations.audio)));
      }
      clashes_.add_outputs({job.destinations.audio, job.destinations.trace});
      if (shard_of(base, options_.shards) != options_.shard) continue;
      if (options_.skip_existing && files::is_there(job.destinations.audio)) {
        ++skipped_;
        if (settings_.json) print_result(unrendered_json(job, "skipped"));
      } else {
        jobs_.push_back(job);
      }
    }
  }

  Exit run() {
    files::make_folder(options_.folder);
    mixer::WorkerPool pool(
        settings_.performance.openal ? 1 : share_threads(settings_.performance, jobs_.size()));
    const auto count = static_cast<int>(jobs_.size());
    // Only a file that exists can be an input, so a first run need not read the scenes twice.
    if (std::ranges::any_of(jobs_, [](const RenderJob& job) {
          return files::is_there(job.destinations.audio) ||
                 files::is_there(job.destinations.trace) || files::is_there(job.destinations.stems);
        })) {
      pool.run(count, [this](int index) { note_inputs(jobs_[index]); });
    }
    defer_interruptions();
    BatchProgress progress(jobs_.size(), text::count_of(count, "scene"), !settings_.quiet);
    pool.run(count, [&](int index) { attempt(jobs_[index], progress.of_job(index)); });
    if (!settings_.quiet) {
      print_message(fmt::format("{} rendered, {} skipped, {} failed, in {:.1f} s\n",
                                count - failed_, skipped_, failed_, progress.elapsed()));
    }
    return status_;
  }

 private:
  void note_inputs(const RenderJob& job) {
    scene::Diagnostics unheard("");
    const auto scene = scene::read_scene(job.scene, settings_.overrides, library_, unheard);
    const std::lock_guard lock(mutex_);
    if (scene) clashes_.add_inputs(*scene);
  }

  void attempt(const RenderJob& job, const player::Progress& progress) {
    progress(0);
    scene::Diagnostics diagnostics(files::shown(job.scene));
    try {
      const auto program = player::prepare(
          scene::read_scene(job.scene, settings_.overrides, library_, diagnostics), diagnostics);
      if (!program) return fail(job, diagnostics.text(), Exit::bad_input);
      print_message(diagnostics.text());
      claim_outputs(job, *program);
      files::make_folder(job.destinations.audio.parent_path());
      render_job(job, *program, settings_, progress);
    } catch (const InputError& error) {
      fail(job, fmt::format("{}: error: {}\n", files::shown(job.scene), error.what()),
           Exit::bad_input);
    } catch (const OutputError& error) {
      fail(job, fmt::format("{}: error: {}\n", files::shown(job.scene), error.what()),
           Exit::output_failure);
    }
  }

  void claim_outputs(const RenderJob& job, const player::Program& program) {
    const std::vector<fs::path> outputs = outputs_of(job, program);
    const std::lock_guard lock(mutex_);
    for (const fs::path& output : outputs) clashes_.refuse_input(output);
    clashes_.add_outputs({outputs.begin() + 2, outputs.end()});  // the stems; `plan` added the rest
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
  scene::SoundLibrary library_;
  std::mutex mutex_;
  Clashes clashes_;
  int skipped_ = 0;
  int failed_ = 0;
  Exit status_ = Exit::success;
};

}  // namespace

Exit render_batch(const std::vector<std::string>& paths, const BatchOptions& batch,
                  RenderSettings settings) {
  Batch work(batch, std::move(settings));
  work.plan(files::find_scenes(paths));
  return work.run();
}

}  // namespace earshot::cli
