#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <set>

#include "cli/console.h"
#include "files/search.h"
#include "output/render_files.h"

/// What commands need that work on several scenes or write several files.
namespace earshot::cli {

/// Prints "PATH: SEVERITY: cause" for each.
void print_gaps(const std::vector<files::Gap>& gaps, std::string_view severity);

/// The refusal of a folder that was named, and has no scenes.
InputError no_scenes_in(const std::filesystem::path& folder);

/// Searches, prints the warnings, and passes over the JSON in folders that is plainly no scene.
files::Search find_scenes(const std::vector<std::string>& paths);

/// The same, but it throws InputError for a folder with no scenes.
files::Search search_for_scenes(const std::vector<std::string>& paths);

/// Leaves each job its share of the threads in `options`, and returns how many jobs run at once.
int share_threads(output::RendererOptions& options, std::size_t jobs);

/// One progress bar for jobs that run on several threads.
class BatchProgress {
 public:
  BatchProgress(std::size_t jobs, std::string label, bool wanted)
      : bar_(std::move(label), wanted), shares_(jobs) {}

  /// It throws Interrupted once a signal has come.
  output::Progress of_job(int index);

  [[nodiscard]] double elapsed() const { return bar_.elapsed(); }

 private:
  std::mutex mutex_;
  ProgressBar bar_;
  std::vector<double> shares_;
  double total_ = 0;
};

/// Keeps outputs from replacing inputs or each other. Empty paths are passed over.
class Clashes {
 public:
  void add_input(const std::filesystem::path& path);
  void add_inputs(const scene::Scene& scene);

  /// Throws InputError if `output` is an input.
  void refuse_input(const std::filesystem::path& output) const;

  /// Throws InputError for one that is an input, or that has been added before.
  void add_outputs(const std::vector<std::filesystem::path>& paths);

 private:
  std::set<std::filesystem::path> inputs_;
  std::set<std::filesystem::path> outputs_;
};

}  // namespace earshot::cli
