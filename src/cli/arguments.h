#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "errors/errors.h"
#include "text/escape.h"
#include "text/option_values.h"
#include "text/words.h"

namespace CLI {  // NOLINT(readability-identifier-naming): CLI11's name
class App;
}

namespace earshot::cli {

/// Declares one command's arguments. Parsing stores each value in the variable that was given, so
/// those variables must outlive it. This class hides CLI11, which is slow to compile, from the
/// commands' files.
///
/// `names` is as in "-o,--output"; a name with no dash is a positional argument. `kind` is the
/// value's placeholder in the help, such as "FILE".
class Arguments {
 public:
  /// Takes one value, and throws InputError if it is invalid.
  using Parse = std::function<void(const std::string&)>;

  explicit Arguments(CLI::App& app) : app_(&app) {}

  void flag(const std::string& names, bool& value, const std::string& help);
  void option(const std::string& names, const std::string& kind, const std::string& help,
              const Parse& parse);
  /// Like `option`, but `parse` gets every value. The option may be given again, or with commas
  /// between values.
  void repeated(const std::string& names, const std::string& kind, const std::string& help,
                const Parse& parse);
  /// Like `repeated`, but a comma is part of the value.
  void each(const std::string& names, const std::string& kind, const std::string& help,
            const Parse& parse);
  /// An option whose value is stored as it is given. An empty value is refused.
  void text(const std::string& names, const std::string& kind, std::string& value,
            const std::string& help);
  void required(const std::string& name, std::string& value, const std::string& help);
  /// Collects paths, with any wildcards that the system's shell leaves in them expanded.
  void list(const std::string& name, std::vector<std::string>& values, bool required,
            const std::string& help);

  /// Collects another program's command line: the words that are not options, and every word after
  /// `--` unchanged.
  void command(const std::string& name, std::vector<std::string>& words, const std::string& help);

  /// `Number` is a number type or an optional one; a fraction is refused for a whole type.
  template <class Number>
  void number(const std::string& names, const std::string& kind, Number& value, double min,
              double max, const std::string& help) {
    using Plain = typename decltype(std::optional(value))::value_type;
    option(names, kind, help, [&value, min, max](const std::string& given) {
      value = static_cast<Plain>(text::number_in_range(given, min, max, std::is_integral_v<Plain>));
    });
  }

  /// One of the names in a table of text::Named, which must outlive the parsing.
  template <class Value, class Table>
  void choice(const std::string& names, Value& value, const Table& table, const std::string& help) {
    option(names, "NAME", help + ": " + joined(text::names_in(table)),
           [&](const std::string& given) { value = text::choose(table, given); });
  }

  /// Registers `act` to run if the command line is refused. It gets each value that the command
  /// line gives to the option `name`.
  void on_bad_usage(const std::string& name, const Parse& act) {
    on_bad_usage_.emplace_back(name, act);
  }
  /// Runs the functions that `on_bad_usage` registered, if the refused command line `words` is for
  /// this command.
  void act_on_bad_usage(std::span<const std::string> words) const;

  /// The names, with commas between them.
  static std::string joined(const std::vector<std::string_view>& names);

 private:
  CLI::App* app_;
  std::vector<std::pair<std::string, Parse>> on_bad_usage_;
};

}  // namespace earshot::cli
