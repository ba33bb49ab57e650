#include "golden/git_revision.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "files/folders.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "golden/stored_golden.h"
#include "platform/paths.h"
#include "platform/process.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t kMaxAnswerBytes = std::uintmax_t{1} << 30;

/// Git ran and failed. The message is the first line that it printed, which may be empty.
struct GitRefusal : InputError {
  using InputError::InputError;
};

/// Whether the path is absolute, or has a name that begins with a dot. That includes `..`, so a
/// path that is not hidden cannot lead out of the folder into which it is copied.
bool is_hidden(const fs::path& path) {
  return path.has_root_path() || std::ranges::any_of(path, [](const fs::path& part) {
           return platform::path_text(part).starts_with('.');
         });
}

}  // namespace

GitRevision::GitRevision(fs::path folder, std::string revision)
    : folder_(std::move(folder)), revision_(std::move(revision)) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(
        fmt::format("--against: {} is no folder, and {}", text::backticked(revision_), cause));
  };
  if (revision_.starts_with('-')) throw refusal("a git revision cannot begin with `-`");
  if (!platform::can_run("git")) throw refusal("git is not installed to look for such a revision");
  try {
    git_folder_ = folder_ / text::trim(ask({"rev-parse", "--git-common-dir"}));
  } catch (const GitRefusal& error) {
    throw refusal(fmt::format("{} is in no git repository that can be read ({})",
                              files::shown(folder_), error.what()));
  }
  try {
    // Two steps, because a suffix would become part of the pattern in a revision such as `:/fix`.
    const std::string object(text::trim(ask({"rev-parse", "--verify", "--quiet", revision_})));
    commit_ = text::trim(ask({"rev-parse", "--verify", "--quiet", object + "^{commit}"}));
    if (commit_.starts_with('^')) throw GitRefusal("");  // `^NAME` excludes a commit
  } catch (const GitRefusal&) {
    throw refusal(
        fmt::format("the git repository of {} has no such commit; a shallow clone, as in CI, may "
                    "need `git fetch` first",
                    files::shown(folder_)));
  }
}

void GitRevision::run(const std::vector<std::string>& arguments, const fs::path& input,
                      const fs::path& output) const {
  const files::ScratchFolder scratch;
  std::vector<std::string> command{"git", "-C", platform::path_text(folder_)};
  command.insert(command.end(), arguments.begin(), arguments.end());
  std::error_code error;
  // These variables are unset because a git hook sets them for the top of the working tree, while
  // this runs git in `folder_`.
  const int status = platform::run_redirected(command, {input, output, scratch / "errors"},
                                              {"GIT_DIR", "GIT_WORK_TREE"}, error);
  if (error) throw InputError("cannot run git: " + error.message());
  if (status == 0) return;
  const std::string messages = files::read_bytes(scratch / "errors", kMaxAnswerBytes);
  throw GitRefusal("git: " + text::printable(messages.substr(0, messages.find('\n'))));
}

std::string GitRevision::ask(const std::vector<std::string>& arguments) const {
  const files::ScratchFolder scratch;
  run(arguments, {}, scratch / "answer");
  return files::read_bytes(scratch / "answer", kMaxAnswerBytes);
}

std::vector<GitRevision::Entry> GitRevision::list() const {
  std::vector<Entry> entries;
  // Each record is "MODE TYPE OBJECT", a tab and the path. The mode of a regular file begins with
  // 100.
  std::istringstream records(ask({"ls-tree", "-r", "-z", commit_}));
  for (std::string mode, type, object, path; records >> mode >> type >> object;) {
    std::getline(records.ignore(), path, '\0');
    if (!is_hidden(path)) entries.push_back({path, object, !mode.starts_with("100")});
  }
  return entries;
}

void GitRevision::copy(const std::vector<Entry>& files, const fs::path& destination) const {
  const files::ScratchFolder scratch;
  std::string objects;
  for (const Entry& file : files) objects += file.object + '\n';
  files::write_file(scratch / "objects", objects);
  run({"cat-file", "--batch"}, scratch / "objects", scratch / "contents");
  // Each file comes as the line "OBJECT blob SIZE", and then its bytes.
  std::ifstream contents(scratch / "contents", std::ios::binary);
  std::string chunk(1 << 16, '\0');
  for (const Entry& file : files) {
    std::string object;
    std::string type;
    std::streamsize left = 0;
    (contents >> object >> type >> left).ignore();
    files::make_folder((destination / file.path).parent_path());
    files::OutputFile out(destination / file.path);
    for (; left > 0 && contents.read(chunk.data(), std::min(left, std::ssize(chunk)));
         left -= contents.gcount())
      out.write(std::string_view(chunk).substr(0, contents.gcount()));
    if (!contents || object != file.object) {
      throw InputError(fmt::format("git cannot give {} of {}", files::shown(folder_ / file.path),
                                   text::backticked(revision_)));
    }
    out.commit();
    replace_lfs_pointer(destination / file.path);
  }
}

void GitRevision::replace_lfs_pointer(const fs::path& file) const {
  const auto hash = lfs_hash(file);
  if (!hash) return;
  const fs::path fetched =
      git_folder_ / "lfs" / "objects" / hash->substr(0, 2) / hash->substr(2, 2) / *hash;
  if (!files::is_there(fetched)) return;
  files::OutputFile out(file);
  files::read_blocks(fetched, [&](std::string_view block) { out.write(block); });
  out.commit();
}

}  // namespace earshot::golden
