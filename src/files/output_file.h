#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace earshot::files {

/// A file that appears whole or not at all. Until `commit`, bytes go to a temporary file and any
/// older file stays as it is. "-" is standard output; it, pipes and devices are written directly.
/// Every failure throws OutputError.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);

  /// Passes on what `write` has held back, so that no failure but the rename's is left.
  void flush();

  void commit();

  /// For a library that writes by itself.
  [[nodiscard]] int descriptor() const { return descriptor_; }

  [[noreturn]] void fail(std::string_view cause) const;

  /// Whether `path` would be written directly, with no temporary file and no seeking.
  static bool is_stream(const std::filesystem::path& path);

 private:
  void open_temporary();
  void write_through(std::string_view bytes);
  template <class Create>
  void claim_temporary_name(const Create& create);
  [[noreturn]] void fail_with_errno() const;

  std::filesystem::path path_;
  std::filesystem::path target_;     ///< `path_` with links followed; empty for a stream
  std::filesystem::path temporary_;  ///< empty while the temporary file has no name
  int descriptor_ = -1;
  std::string held_;
};

/// Writes a whole file through OutputFile.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace earshot::files
