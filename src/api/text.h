#pragma once

#include <string>

#include "earshot/c_api.h"

/// Text that a function of the C API gives to its caller, who then owns it.
struct EarshotText {
  std::string text;
};
