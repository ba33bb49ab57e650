#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "errors/errors.h"

/// Reads files, and asks about their paths, with errors that name the file and say what to do.
namespace earshot::files {

/// The path as messages show it, with anything that a terminal would act on escaped.
std::string shown(const std::filesystem::path& path);

/// Whether anything exists at the path. False too if that cannot be found out.
bool is_there(const std::filesystem::path& path);

/// Whether the path is a symbolic link, wherever that leads.
bool is_link(const std::filesystem::path& path);

/// The refusal to replace a file without --force.
InputError exists_already(const std::filesystem::path& path);

/// The failure to read a file: "cannot read PATH: CAUSE".
InputError read_failure(const std::filesystem::path& path, std::string_view cause);

/// One spelling for all the paths that lead to a file, whether or not it exists yet.
std::filesystem::path identity_of(const std::filesystem::path& path);

/// As `identity_of`, but a link at the end of the path is not followed.
std::filesystem::path place_of(const std::filesystem::path& path);

/// Throws InputError, with the cause and any file of a similar name, if `path` cannot be read
/// or is only a Git LFS pointer.
void require_readable(const std::filesystem::path& path);

/// Throws InputError if `size`, in bytes, is more than `max_bytes`.
void require_size_within(const std::filesystem::path& path, std::uintmax_t size,
                         std::uintmax_t max_bytes);

using ConsumeBlock = std::function<void(std::string_view block)>;

/// Passes all the bytes of a file or pipe to `consume`, in order, a block at a time. Throws
/// InputError if they cannot be read.
void read_blocks(const std::filesystem::path& path, const ConsumeBlock& consume);

/// The whole file. Throws InputError if it cannot be read or is larger than `max_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::uintmax_t max_bytes);

/// The bytes of the text file `path` as UTF-8; see text::decode. Throws InputError if they are not
/// text.
std::string decode_text(const std::filesystem::path& path, std::string bytes);

/// The whole file, through `read_bytes` and `decode_text`.
std::string read_text(const std::filesystem::path& path, std::uintmax_t max_bytes);

/// Whether the path is a regular file that can be read, and begins with `bytes`.
bool begins_with(const std::filesystem::path& path, std::string_view bytes);

}  // namespace earshot::files
