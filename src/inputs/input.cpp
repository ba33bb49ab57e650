#include "inputs/input.h"

#include "errors/errors.h"

namespace earshot::inputs {

files::NamedBytes Input::open(const files::Bytes::Check& check_beginning) const {
  if (contents_) return {name_, *contents_};
  files::require_readable(name_);
  try {
    if (std::error_code ignored; std::filesystem::is_regular_file(name_, ignored))
      return {name_, files::Bytes::of_file(name_), true};
    return {name_, files::Bytes::of_pipe(name_, check_beginning)};
  } catch (const InputError& error) {
    throw files::read_failure(name_, error.what());
  }
}

void Input::read_blocks(const files::ConsumeBlock& consume) const {
  if (!contents_) return files::read_blocks(name_, consume);
  constexpr std::int64_t kBlockBytes = 1 << 16;
  for (std::int64_t offset = 0; offset < contents_->size(); offset += kBlockBytes)
    consume(contents_->text(offset, kBlockBytes));
}

std::string Input::read_bytes(std::uintmax_t max_bytes) const {
  if (!contents_) return files::read_bytes(name_, max_bytes);
  files::require_size_within(name_, contents_->size(), max_bytes);
  return contents_->text(0, contents_->size());
}

std::string Input::read_text(std::uintmax_t max_bytes) const {
  return files::decode_text(name_, read_bytes(max_bytes));
}

}  // namespace earshot::inputs
