#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "files/folders.h"
#include "files/search.h"

namespace earshot::golden {

/// The earlier goldens (stored renders) that `verify --against` compares with the present goldens
/// of one path on its command line. They are in another folder, or are copied from a git revision
/// to a temporary folder.
class Baseline {
 public:
  /// `named` is a folder or a scene file. `against` is a folder if there is such a folder, and else
  /// a git revision. Throws InputError if it is neither, and OutputError.
  Baseline(const std::filesystem::path& named, const std::string& against);

  /// `named`, or the folder of that scene file.
  [[nodiscard]] const std::filesystem::path& here() const { return here_; }
  /// The folder of earlier goldens that corresponds to `here`. It need not exist.
  [[nodiscard]] const std::filesystem::path& there() const { return there_; }

  /// The scenes that have a golden in `there`, by their paths from it, without `.json`.
  [[nodiscard]] const std::set<std::filesystem::path>& goldens() const { return goldens_; }

  /// The places where goldens may have been missed.
  [[nodiscard]] const std::vector<files::Gap>& gaps() const { return gaps_; }

  /// Rewrites a message, so that a temporary file in it is named as REVISION:PATH.
  [[nodiscard]] std::string with_revision_paths(std::string message) const;

 private:
  void use_folder(const std::filesystem::path& folder);
  void use_revision(const std::string& revision);

  std::filesystem::path here_;
  std::filesystem::path there_;
  std::optional<std::filesystem::path> only_;  ///< the name of the one scene, without `.json`
  std::optional<files::ScratchFolder> scratch_;
  std::string revision_;
  std::set<std::filesystem::path> goldens_;
  std::vector<files::Gap> gaps_;
};

}  // namespace earshot::golden
