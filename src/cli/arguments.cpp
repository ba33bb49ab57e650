#include "cli/arguments.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>

#include "cli/console.h"

namespace earshot::cli {
namespace {

/// Names the first argument that `app` did not know, with the likely fix.
void refuse_extras(const CLI::App& app) {
  for (const std::string& extra : app.remaining()) {
    if (extra == "--") continue;
    std::vector<std::string> known;
    const bool is_option = extra.starts_with('-');
    for (const CLI::Option* option : app.get_options()) {
      if (is_option && option->nonpositional()) known.push_back(option->get_name());
    }
    for (const CLI::App* command : app.get_subcommands({})) {
      if (!is_option) known.push_back(command->get_name());
    }
    if (known.empty()) throw InputError("one argument too many: " + text::backticked(extra));
    const std::string word = extra.substr(0, extra.find('='));
    throw InputError(fmt::format(
        "unknown {} {}: {}", is_option ? "option" : "command", text::backticked(word),
        text::suggest(word, std::vector<std::string_view>(known.begin(), known.end()))));
  }
}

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
  app_->add_option(name, values, help)->required(required)->type_name("");
}

void Arguments::command(const std::string& name, std::vector<std::string>& words,
                        const std::string& help) {
  app_->add_option(name, words, help + ", after --")->type_name("");
  verbatim_ = &words;
}

double Arguments::parse_number(const std::string& given, double min, double max, bool whole) {
  const auto number = text::parse_number(given);
  if (number && *number >= min && *number <= max && (!whole || *number == std::floor(*number))) {
    return *number;
  }
  throw InputError(fmt::format("expected a {}number from {:.7g} to {:.7g}, but found {}",
                               whole ? "whole " : "", min, max, text::backticked(given)));
}

std::string Arguments::joined(const std::vector<std::string_view>& names) {
  return fmt::format("{}", fmt::join(names, ", "));
}

void Arguments::fail_unknown(const std::string& given, const std::vector<std::string_view>& known) {
  throw InputError(
      fmt::format("unknown value {}: {}", text::backticked(given), text::suggest(given, known)));
}

Command::Run parse_command_line(int argc, const char* const* argv,
                                std::span<const Command> commands) {
  CLI::App app("Earshot renders spatial audio scenes, with the same bits on every machine.",
               "earshot");
  app.set_version_flag("--version", "earshot " EARSHOT_VERSION);
  app.allow_extras();
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(28);
  std::vector<std::pair<CLI::App*, Command::Run>> declared;
  std::span<const char* const> words(argv, static_cast<std::size_t>(argc));
  std::span<const char* const> verbatim;
  std::vector<std::string>* receiver = nullptr;
  for (const Command& command : commands) {
    CLI::App* subcommand =
        app.add_subcommand(std::string(command.name), std::string(command.summary));
    Arguments arguments(*subcommand);
    declared.emplace_back(subcommand, command.declare(arguments));
    if (arguments.verbatim() == nullptr || argc < 2 || command.name != words[1]) continue;
    // CLI11 would split a word in brackets at its commas, so it never sees those after the dashes.
    const auto dashes = std::ranges::find(words, std::string_view("--"));
    if (dashes == words.end()) continue;
    receiver = arguments.verbatim();
    verbatim = {dashes + 1, words.end()};
    words = {words.begin(), dashes};
  }
  try {
    app.parse(static_cast<int>(words.size()), words.data());
  } catch (const CLI::Success& request) {
    std::ostringstream answer;
    app.exit(request, answer);
    return [text = answer.str()] {
      print_result(text);
      return Exit::success;
    };
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see --help", text::printable(error.what())));
  }
  if (receiver != nullptr) receiver->insert(receiver->end(), verbatim.begin(), verbatim.end());
  refuse_extras(app);
  for (const auto& [subcommand, run] : declared) {
    if (!subcommand->parsed()) continue;
    refuse_extras(*subcommand);
    return run;
  }
  print_message(app.help());
  throw InputError("name a command, as in: earshot render scene.json");
}

}  // namespace earshot::cli
