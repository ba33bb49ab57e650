#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

#include "errors/errors.h"
#include "platform/file.h"

namespace earshot::files {

/// An output file that appears whole or not at all. Bytes go to a temporary file in the same
/// folder, and `commit` renames that file over the target. Until then any older file stays as it
/// is. If the path is a symbolic link, the target is the file that the link names, even if that
/// file does not exist yet.
///
/// A stream cannot be replaced, so it is written directly. The streams are standard output, whose
/// path is "-", pipes and devices. Every failure throws OutputError.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  ~OutputFile();
  OutputFile(OutputFile&& other) noexcept;
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Appends bytes. Small writes are gathered in a buffer.
  void write(std::string_view bytes);

  /// Writes out the buffer, so that a full disk shows here and not in `commit`.
  void flush();

  /// Closes the file, and puts it in the target's place.
  void commit();

  /// The open file, for an encoder that seeks in it. Do not mix its use with `write`.
  [[nodiscard]] const platform::File& unbuffered() const { return file_; }

  [[nodiscard]] bool is_terminal() const { return file_.is_terminal(); }

  /// Throws the OutputError "cannot write PATH: CAUSE".
  [[noreturn]] void fail(std::string_view cause) const;

  /// Whether `path` would be written directly, with no temporary file and no seeking.
  static bool is_stream(const std::filesystem::path& path);

 private:
  friend class OutputGroup;

  void open_temporary();
  /// Closes the temporary file, and leaves it under a hidden name beside the target.
  void close_under_hidden_name();
  /// Gives the file that `commit` will replace, if there is one, a hidden second name.
  void back_up_target();
  /// Puts the target back as it was before `back_up_target`. Returns false if that fails.
  bool restore_target();
  /// Tries hidden names beside the target until `create(name)` does not find the name taken.
  /// `create` returns a std::error_code.
  template <class Create>
  std::filesystem::path claim_hidden_name(const Create& create);
  void check(const std::error_code& error) const;

  std::filesystem::path path_;       ///< as the user gave it
  std::filesystem::path target_;     ///< `path_` with links followed; empty for a stream
  std::filesystem::path temporary_;  ///< empty while the temporary file has no name
  std::filesystem::path backup_;     ///< see `back_up_target`
  platform::File file_;
  bool committed_ = false;
  std::string buffer_;
};

/// Writes a whole file through OutputFile.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// The error "cannot write PATH: CAUSE", for a file that is not written through OutputFile.
OutputError write_failure(const std::filesystem::path& path, const std::error_code& cause);

}  // namespace earshot::files
