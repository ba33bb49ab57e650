#pragma once

#include <map>
#include <string>
#include <vector>

namespace earshot::golden {

using SceneValues = std::map<std::string, std::string>;

/// Sentences such as "sources.car.gain was 1, is 0.5", for the first few values that differ.
std::vector<std::string> describe_changes(const SceneValues& then, const SceneValues& now);

}  // namespace earshot::golden
