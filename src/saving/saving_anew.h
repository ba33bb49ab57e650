#pragma once

#include <vector>

#include "saving/take_files.h"

namespace earshot::saving {

/// Removes the calls and sounds of the take `first` and, with `later_too`, of the later takes that
/// the same launch saved. Their scenes stay for the saver to fit, so no kill can lose them, and no
/// old recording can pass for a new one. Returns those takes, `first` first. Throws InputError,
/// before it has changed anything, if the scene of `first` cannot be read.
std::vector<TakeFiles> make_way_for(const std::filesystem::path& first, bool later_too);

}  // namespace earshot::saving
