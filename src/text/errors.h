#pragma once

#include <stdexcept>

namespace earshot {

/// Something that the user gave is wrong. The message says what, and how to mend it.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A file or device that we write to has failed.
struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace earshot
