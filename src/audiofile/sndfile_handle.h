#pragma once

#include <memory>

// libsndfile's SNDFILE, declared here so that this header need not include sndfile.h.
struct sf_private_tag;

namespace earshot::audiofile {

struct CloseSndfile {
  void operator()(sf_private_tag* file) const;
};

/// Owns a file that libsndfile has opened.
using SndfileHandle = std::unique_ptr<sf_private_tag, CloseSndfile>;

}  // namespace earshot::audiofile
