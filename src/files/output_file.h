#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace earshot::files {

/// A file that appears whole or not at all. Until `commit`, bytes go to a temporary file and any
/// older file stays as it is. "-" is standard output; it, pipes and devices are written directly.
/// A link is written through, even if its file does not exist yet. Every failure throws
/// OutputError.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  ~OutputFile();
  OutputFile(OutputFile&& other) noexcept;
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);

  /// Passes on what `write` has held back, so that no failure but the rename's is left.
  void flush();

  void commit();

  /// For a library that writes by itself.
  [[nodiscard]] int descriptor() const { return descriptor_; }

  [[nodiscard]] bool is_terminal() const;

  [[noreturn]] void fail(std::string_view cause) const;

  /// Whether `path` would be written directly, with no temporary file and no seeking.
  static bool is_stream(const std::filesystem::path& path);

 private:
  friend class OutputGroup;

  void open_temporary();
  /// Ends the writing, and leaves the bytes under a hidden name beside the target.
  void close_named();
  /// Gives the file that `commit` will replace a hidden name, if there is one.
  void keep_earlier();
  /// Puts back what was there before `keep_earlier`. False if that fails.
  bool restore_earlier();
  void write_through(std::string_view bytes);
  template <class Create>
  std::filesystem::path claim_hidden_name(const Create& create);
  [[noreturn]] void fail_with_errno() const;

  std::filesystem::path path_;
  std::filesystem::path target_;     ///< `path_` with links followed; empty for a stream
  std::filesystem::path temporary_;  ///< empty while the temporary file has no name
  std::filesystem::path earlier_;    ///< see `keep_earlier`
  int descriptor_ = -1;
  bool committed_ = false;
  std::string held_;
};

/// Writes a whole file through OutputFile.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace earshot::files
