#pragma once

#include <sndfile.h>

#include <memory>

namespace earshot::audiofile {

struct CloseSndfile {
  void operator()(SNDFILE* file) const;
};

/// Owns a file that libsndfile has opened.
using SndfileHandle = std::unique_ptr<SNDFILE, CloseSndfile>;

}  // namespace earshot::audiofile
