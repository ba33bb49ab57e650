// Parses the command line with CLI11. An operand is an argument that is not an option, such as a
// scene's file. Before CLI11 sees the words, the operands are marked and moved ahead of the
// options, so that any file name works as an operand. An unknown word gets a message that suggests
// a correction.

#include "cli/command_line.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cctype>
#include <sstream>

#include "cli/console.h"

namespace earshot::cli {
namespace {

/// CLI11 gives some operands a special meaning: it splits one in brackets at its commas, and takes
/// `++` or a word after `--` for the end of the command. So each operand is prefixed with this
/// mark, which is removed again after parsing.
constexpr char kOperandMark = ':';

/// An option has a letter after its dashes. `-` means standard output, and `-1` is a number.
bool is_option(std::string_view word) {
  const std::size_t dashes = word.find_first_not_of('-');
  return (dashes == 1 || dashes == 2) &&
         std::isalpha(static_cast<unsigned char>(word[dashes])) != 0;
}

/// The option that `word` names, if its value is to come from the next word. Null otherwise.
const CLI::Option* option_awaiting_value(const CLI::App& command, const std::string& word) {
  const auto taking_value = [&](const std::string& name) {
    const CLI::Option* option = command.get_option_no_throw(name);
    return option != nullptr && option->get_items_expected_max() > 0 ? option : nullptr;
  };
  if (word.starts_with("--")) {
    const std::size_t sign = word.find('=');
    if (sign + 1 == word.size() && taking_value(word.substr(0, sign)) != nullptr)
      throw InputError(word.substr(0, sign) + ": the value is empty");
    return taking_value(word);
  }
  // Short options can share a word, as in -qo. The first that takes a value takes the rest.
  for (std::size_t i = 1; i < word.size(); ++i) {
    if (const CLI::Option* option = taking_value({'-', word[i]}))
      return i + 1 == word.size() ? option : nullptr;
  }
  return nullptr;
}

/// Refuses a `value` that is really the next option, as when a script's variable was empty.
void require_value(const CLI::App& command, const std::string& option, const std::string& value) {
  const bool is_known =
      is_option(value) && command.get_option_no_throw(value.substr(0, value.find('='))) != nullptr;
  if (!is_known && value != "--") return;
  throw InputError(fmt::format("{} needs a value, but {} comes next; see --help",
                               text::printable(option), text::backticked(value)));
}

/// The words after a command's name, as CLI11 is to read them: marked operands, and then options.
std::vector<std::string> operands_then_options(const CLI::App& command,
                                               std::span<const std::string> words) {
  std::vector<std::string> operands;
  std::vector<std::string> options;
  auto word = words.begin();
  for (; word != words.end() && *word != "--"; ++word) {
    if (!is_option(*word)) {
      operands.push_back(kOperandMark + *word);
      continue;
    }
    options.push_back(*word);
    const CLI::Option* option = option_awaiting_value(command, *word);
    if (option == nullptr || word + 1 == words.end()) continue;
    require_value(command, *word, word[1]);
    // An option that takes several values also takes the words that follow, up to one with a dash.
    do {
      options.push_back(*++word);
    } while (option->get_items_expected_max() > 1 && word + 1 != words.end() &&
             !word[1].starts_with('-'));
  }
  // Every word after `--` is an operand.
  while (word != words.end() && ++word != words.end()) operands.push_back(kOperandMark + *word);
  operands.insert(operands.end(), options.begin(), options.end());
  return operands;
}

/// The command line without the program's name, in the reverse order that CLI11 wants.
std::vector<std::string> words_to_parse(CLI::App& app, std::vector<std::string> words) {
  const std::vector<CLI::App*> commands = app.get_subcommands({});
  const auto name = std::ranges::find_first_of(words, commands, {}, {}, &CLI::App::get_name);
  if (name != words.end()) {
    CLI::App& command = *app.get_subcommand(*name);
    for (CLI::Option* option : command.get_options()) {
      if (option->get_positional())
        option->transform([](const std::string& marked) { return marked.substr(1); });
    }
    const std::vector<std::string> rest = operands_then_options(command, {name + 1, words.end()});
    words.erase(name + 1, words.end());
    words.insert(words.end(), rest.begin(), rest.end());
  }
  std::ranges::reverse(words);
  return words;
}

[[noreturn]] void refuse_unknown(std::string_view kind, const std::string& word,
                                 const std::vector<std::string>& known) {
  throw InputError(
      fmt::format("unknown {} {}: {}", kind, text::backticked(word),
                  text::suggest(word, std::vector<std::string_view>(known.begin(), known.end()))));
}

/// Throws InputError if there is an argument that `app` did not know, and suggests a fix. An
/// unknown option is reported before a surplus operand, because that operand may be the option's
/// value.
void refuse_extras(const CLI::App& app) {
  std::vector<std::string> extras = app.remaining();
  std::erase(extras, "--");
  if (extras.empty()) return;
  std::vector<std::string> known;
  for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
  if (!known.empty() && !is_option(extras.front()))
    refuse_unknown("command", extras.front(), known);
  const auto unknown = std::ranges::find_if(extras, is_option);
  // A surplus operand still begins with kOperandMark, which the message leaves out.
  if (unknown == extras.end())
    throw InputError("one argument too many: " + text::backticked(extras.front().substr(1)));
  known.clear();
  for (const CLI::Option* option : app.get_options()) {
    if (option->nonpositional()) known.push_back(option->get_name());
  }
  refuse_unknown("option", unknown->substr(0, unknown->find('=')), known);
}

/// Returns the chosen command's job or, for --help and --version, a job that prints the answer.
Command::Run choose_job(CLI::App& app, const std::vector<std::string>& words,
                        const std::vector<std::pair<CLI::App*, Command::Run>>& declared) {
  try {
    app.parse(words_to_parse(app, words));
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
  refuse_extras(app);
  for (const auto& [subcommand, run] : declared) {
    if (!subcommand->parsed()) continue;
    refuse_extras(*subcommand);
    return run;
  }
  print_message(app.help());
  throw InputError("name a command, as in: earshot render scene.json");
}

}  // namespace

Command::Run parse_command_line(const std::vector<std::string>& words,
                                std::span<const Command> commands) {
  CLI::App app("Earshot renders spatial audio scenes, with the same bits on every machine.",
               "earshot");
  app.set_version_flag("--version", "earshot " EARSHOT_VERSION);
  app.allow_extras();
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(28);
  std::vector<std::pair<CLI::App*, Command::Run>> declared;
  std::vector<Arguments> of_commands;
  for (const Command& command : commands) {
    CLI::App* subcommand =
        app.add_subcommand(std::string(command.name), std::string(command.summary));
    // Declaring options takes time: the help of --backend, for one, loads RtAudio.
    if (std::ranges::count(words, command.name) == 0) continue;
    declared.emplace_back(subcommand, command.declare(of_commands.emplace_back(*subcommand)));
  }
  try {
    return choose_job(app, words, declared);
  } catch (const InputError&) {
    for (const Arguments& arguments : of_commands) arguments.act_on_bad_usage(words);
    throw;
  }
}

}  // namespace earshot::cli
