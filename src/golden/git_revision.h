#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace earshot::golden {

/// One folder of a git repository as it was at some revision. It is read with the `git` command,
/// which changes neither the working tree nor the repository. Every failure throws InputError.
class GitRevision {
 public:
  /// `folder` may be anywhere in the working tree, and need not have existed at the revision.
  GitRevision(std::filesystem::path folder, std::string revision);

  /// An entry of the folder at the revision.
  struct Entry {
    std::filesystem::path path;  ///< from the folder
    std::string object;          ///< git's name for the contents
    bool is_link = false;        ///< a symbolic link or a submodule
  };

  /// The files and links in the folder and all its subfolders, but for hidden ones.
  [[nodiscard]] std::vector<Entry> list() const;

  /// Writes these files under `destination`. A Git LFS pointer is replaced by its file if that has
  /// been fetched. Throws OutputError too.
  void copy(const std::vector<Entry>& files, const std::filesystem::path& destination) const;

 private:
  /// Runs git in the folder, and returns what it printed.
  [[nodiscard]] std::string ask(const std::vector<std::string>& arguments) const;
  void run(const std::vector<std::string>& arguments, const std::filesystem::path& input,
           const std::filesystem::path& output) const;
  void replace_lfs_pointer(const std::filesystem::path& file) const;

  std::filesystem::path folder_;
  std::string revision_;              ///< as the user gave it
  std::string commit_;                ///< its hash
  std::filesystem::path git_folder_;  ///< usually .git
};

}  // namespace earshot::golden
