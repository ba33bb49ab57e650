#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "files/bytes.h"
#include "files/reading.h"

namespace earshot::inputs {

/// The most channels that libsndfile reads from one file.
inline constexpr int kMostFileChannels = 1024;

/// One file that a scene names, on disk or in memory. This is the only place where an input is
/// opened: the readers of each format are handed its bytes or its text. Cheap to copy.
///
/// The functions that read throw InputError, with the input's name and the cause.
class Input {
 public:
  /// A file or a pipe on disk, which need not exist. A relative path keeps leading to the same
  /// file, even if the process changes its current folder before the file is read.
  explicit Input(std::filesystem::path path);
  /// A file in memory.
  Input(const std::string& name, files::Bytes contents)
      : name_(name), contents_(std::move(contents)) {}

  [[nodiscard]] bool is_in_memory() const { return contents_.has_value(); }
  /// The path on disk, or the name that the caller gave to a file in memory.
  [[nodiscard]] const std::filesystem::path& name() const { return name_; }
  /// The name as messages show it.
  [[nodiscard]] std::string shown() const { return files::shown(name_); }

  /// The bytes, to be read on demand and in any order. A pipe is first read to its end; see
  /// Bytes::of_pipe for `check_beginning`.
  [[nodiscard]] files::NamedBytes open(const files::Bytes::Check& check_beginning) const;

  /// Passes all the bytes to `consume`, in order, holding only one block at a time.
  void read_blocks(const files::ConsumeBlock& consume) const;

  /// All the bytes. Refuses a file of more than `max_bytes`.
  [[nodiscard]] std::string read_bytes(std::uintmax_t max_bytes) const;
  /// As `read_bytes`, converted to UTF-8 with "\n" at the end of each line.
  [[nodiscard]] std::string read_text(std::uintmax_t max_bytes) const;

 private:
  [[nodiscard]] const std::filesystem::path& path_to_open() const;

  std::filesystem::path name_;
  std::filesystem::path absolute_;  ///< of a file on disk, when this object was made
  std::optional<files::Bytes> contents_;
};

}  // namespace earshot::inputs
