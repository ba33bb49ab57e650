#pragma once

#include <memory>

struct sf_private_tag;

namespace earshot::audiofile {

struct CloseSndfile {
  void operator()(sf_private_tag* file) const;
};

using SndfileHandle = std::unique_ptr<sf_private_tag, CloseSndfile>;

}  // namespace earshot::audiofile
