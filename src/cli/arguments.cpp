#include "cli/arguments.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iterator>

#include "platform/paths.h"

namespace earshot::cli {
namespace {

/// Wraps `parse` so that its error messages begin with the option's long name.
Arguments::Parse naming_the_option(const std::string& names, const Arguments::Parse& parse) {
  return [names, parse](const std::string& given) {
    try {
      parse(given);
    } catch (const InputError& error) {
      throw InputError(fmt::format(
          "{}: {}", names.substr(names.find("--") == 0 ? 0 : names.find(',') + 1), error.what()));
    }
  };
}

}  // namespace

void Arguments::flag(const std::string& names, bool& value, const std::string& help) {
  app_->add_flag(names, value, help);
}

void Arguments::option(const std::string& names, const std::string& kind, const std::string& help,
                       const Parse& parse) {
  app_->add_option_function<std::string>(names, naming_the_option(names, parse), help)
      ->type_name(kind)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

void Arguments::repeated(const std::string& names, const std::string& kind, const std::string& help,
                         const Parse& parse) {
  const auto parse_each =
      [parse_one = naming_the_option(names, parse)](const std::vector<std::string>& values) {
        for (const std::string& value : values) parse_one(value);
      };
  app_->add_option_function<std::vector<std::string>>(names, parse_each, help)
      ->type_name(kind)
      ->delimiter(',');
}

void Arguments::each(const std::string& names, const std::string& kind, const std::string& help,
                     const Parse& parse) {
  app_->add_option_function<std::string>(names, naming_the_option(names, parse), help)
      ->type_name(kind)
      ->trigger_on_parse();
}

void Arguments::text(const std::string& names, const std::string& kind, std::string& value,
                     const std::string& help) {
  option(names, kind, help, [&value](const std::string& given) {
    if (given.empty()) throw InputError("the value is empty");
    value = given;
  });
}

void Arguments::required(const std::string& name, std::string& value, const std::string& help) {
  app_->add_option(name, value, help)->required()->type_name("");
}

void Arguments::list(const std::string& name, std::vector<std::string>& values, bool required,
                     const std::string& help) {
  const auto add_paths = [&values](const std::vector<std::string>& words) {
    for (const std::string& word : words)
      std::ranges::copy(platform::expand_wildcards(word), std::back_inserter(values));
  };
  app_->add_option_function<std::vector<std::string>>(name, add_paths, help)
      ->required(required)
      ->type_name("");
}

void Arguments::command(const std::string& name, std::vector<std::string>& words,
                        const std::string& help) {
  app_->add_option(name, words, help + ", after --")->type_name("");
}

void Arguments::act_on_bad_usage(std::span<const std::string> words) const {
  if (words.empty() || words.front() != app_->get_name()) return;
  for (auto word = words.begin(); word != words.end() && *word != "--"; ++word) {
    for (const auto& [name, act] : on_bad_usage_) {
      if (*word == name && word + 1 != words.end()) act(word[1]);
      if (word->starts_with(name + '=')) act(word->substr(name.size() + 1));
    }
  }
}

std::string Arguments::joined(const std::vector<std::string_view>& names) {
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace earshot::cli
