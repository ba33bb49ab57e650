#include "text/words.h"

#include <fmt/format.h>

#include <algorithm>

#include "platform/parse_double.h"
#include "text/escape.h"

namespace earshot::text {
namespace {

char lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      cost[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      const std::size_t replace = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      cost[i][j] = std::min({replace, cost[i - 1][j] + 1, cost[i][j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::optional<std::string_view> closest(std::string_view word,
                                        std::span<const std::string_view> candidates) {
  constexpr std::size_t kLongest = 64;
  const std::string typed = lowercase(word.substr(0, kLongest));
  const std::size_t allowed = std::max<std::size_t>(1, typed.size() / 3);
  std::optional<std::string_view> best;
  // The lowest score wins. A misspelling scores its edit distance, up to `allowed`. A fragment of
  // the name, such as "loop" or "rolloff", scores `allowed + 1`. Any higher score is no match.
  std::size_t least = allowed + 2;
  for (const std::string_view candidate : candidates) {
    const std::string name = lowercase(candidate.substr(0, kLongest));
    std::size_t distance = edit_distance(typed, name);
    const bool is_fragment = typed.size() >= 3 && name.find(typed) != std::string::npos;
    if (distance > allowed) distance = is_fragment ? allowed + 1 : least;
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), lower);
  return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  const auto is_space = [](char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
  };
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_space(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view kTypesetMinus = "\xE2\x88\x92";
  text = trim(text);
  const bool negated = text.starts_with(kTypesetMinus);
  if (negated || text.starts_with('+')) {
    text.remove_prefix(negated ? kTypesetMinus.size() : 1);
    if (text.starts_with('-')) return std::nullopt;
  }
  const std::optional<double> value = platform::parse_double(text);
  return value && negated ? -*value : value;
}

std::string count_of(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string suggest(std::string_view word, std::span<const std::string_view> candidates) {
  const auto match = closest(word, candidates);
  return match ? fmt::format("did you mean {}?", backticked(*match)) : list_choices(candidates);
}

std::string list_choices(std::span<const std::string_view> candidates) {
  constexpr std::size_t kMostListed = 24;
  if (candidates.empty()) return "there are none";
  std::string list = "the choices are ";
  for (std::size_t i = 0; i < std::min(candidates.size(), kMostListed); ++i) {
    list += (i > 0 ? ", " : "") + backticked(candidates[i]);
  }
  return candidates.size() > kMostListed ? list + " and more" : list;
}

}  // namespace earshot::text
