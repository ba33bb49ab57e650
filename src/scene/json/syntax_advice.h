#pragma once

#include <string>
#include <string_view>

namespace earshot::scene {

/// The message for a text that is not valid JSON: the cause, and the fix if the mistake is a common
/// one. `complaint` is nlohmann::json's message, and `rest` is the text from the faulty token on.
std::string describe_syntax_error(std::string_view complaint, std::string_view rest);

}  // namespace earshot::scene
