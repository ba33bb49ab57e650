#pragma once

#include <mysofa.h>

#include <cmath>
#include <span>
#include <string_view>

/// Safe views of the attributes and arrays that libmysofa has loaded from a SOFA file (AES69), the
/// format of measured head-related impulse responses.
namespace earshot::spatial {

/// Empty if the list has no attribute of that name.
inline std::string_view attribute(const MYSOFA_ATTRIBUTE* list, std::string_view name) {
  for (; list != nullptr; list = list->next) {
    if (list->name != nullptr && list->name == name && list->value != nullptr) return list->value;
  }
  return {};
}

inline std::span<const float> values_of(const MYSOFA_ARRAY& array) {
  return {array.values, array.values != nullptr ? array.elements : 0};
}

/// False for NaN, for infinity, and for the huge number that marks a value as never written.
inline bool is_sane(float value) { return std::abs(value) < 1e15F; }

}  // namespace earshot::spatial
