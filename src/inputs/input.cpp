#include "inputs/input.h"

#include "errors/errors.h"

namespace earshot::inputs {
namespace {

/// The absolute form of `path`, or `path` itself if the current folder cannot be found.
std::filesystem::path absolute_path(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::path absolute = std::filesystem::absolute(path, error);
  return error ? path : absolute;
}

}  // namespace

Input::Input(std::filesystem::path path)
    : name_(std::move(path)), absolute_(absolute_path(name_)) {}

// Messages show the path that was opened, so the user's own spelling is kept while it still works.
const std::filesystem::path& Input::path_to_open() const {
  return absolute_path(name_) == absolute_ ? name_ : absolute_;
}

files::NamedBytes Input::open(const files::Bytes::Check& check_beginning) const {
  if (contents_) return {name_, *contents_};
  const std::filesystem::path& path = path_to_open();
  files::require_readable(path);
  try {
    if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored))
      return {path, files::Bytes::of_file(path), /*is_regular_file=*/true};
    return {path, files::Bytes::of_pipe(path, check_beginning)};
  } catch (const InputError& error) {
    throw files::read_failure(path, error.what());
  }
}

void Input::read_blocks(const files::ConsumeBlock& consume) const {
  if (!contents_) return files::read_blocks(path_to_open(), consume);
  constexpr std::int64_t kBlockBytes = 1 << 16;
  for (std::int64_t offset = 0; offset < contents_->size(); offset += kBlockBytes)
    consume(contents_->text(offset, kBlockBytes));
}

std::string Input::read_bytes(std::uintmax_t max_bytes) const {
  if (!contents_) return files::read_bytes(path_to_open(), max_bytes);
  files::require_size_within(name_, contents_->size(), max_bytes);
  return contents_->text(0, contents_->size());
}

std::string Input::read_text(std::uintmax_t max_bytes) const {
  return files::decode_text(name_, read_bytes(max_bytes));
}

}  // namespace earshot::inputs
