// `earshot name`: gives a take's sounds the names of the game's files that hold the same audio.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <thread>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/take_names.h"
#include "files/output_file.h"
#include "naming/kept_streams.h"
#include "naming/scene_names.h"

namespace earshot::cli {
namespace {

struct NameOptions {
  std::string take;
  std::vector<std::string> folders;
};

std::unique_ptr<naming::Catalog> read_catalog(const std::vector<std::string>& folders,
                                              int threads) {
  std::vector<std::string> warnings;
  const std::vector<naming::GameFile> sounds = naming::find_game_files(folders, warnings);
  ProgressBar bar("reading the game's sounds", /*wanted=*/true);
  auto catalog = std::make_unique<naming::Catalog>(sounds, threads, warnings,
                                                   [&bar](double share) { bar.show(share); });
  for (const std::string& warning : warnings)
    print_message(fmt::format("earshot: warning: {}\n", warning));
  if (catalog->entries().empty())
    throw InputError("no sound files were found; unpack any archives other than zip files first");
  return catalog;
}

void print_naming(const naming::Naming& naming) {
  std::size_t width = 0;
  for (const naming::NamedSound& sound : naming.named) width = std::max(width, sound.name.size());
  for (const auto& [name, file, copies] : naming.named) {
    print_result(fmt::format("{:{}}  {}{}{}\n", text::printable(name), width, file,
                             copies.empty() ? "" : ", the same as ", fmt::join(copies, ", ")));
  }
  for (const auto& [file, seconds, candidates] : naming.unnamed) {
    print_result(fmt::format("not named: {:.2f} s of {}: {}{}\n", seconds, files::shown(file),
                             candidates.empty() ? "no file has this audio" : "it could be ",
                             fmt::join(candidates, " or ")));
  }
}

Exit name_sounds(const NameOptions& options) {
  const std::optional<scene::Scene> take = read_take_to_name(options.take);
  if (!take) return Exit::bad_input;
  const int threads = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
  const auto catalog = read_catalog(options.folders, threads);
  const std::vector<naming::TakeFile> matched = naming::match_take(*take, *catalog, threads);
  // The scene is read again, in case the user has edited it during the search.
  scene::JsonText json = read_take_text(options.take);
  const std::string before = json.text();
  if (naming::names_kept_streams(json)) naming::find_kept_streams(*take, json);
  const naming::Naming naming = naming::write_names(matched, *catalog, json);
  if (json.text() != before) files::write_file(options.take, json.text());
  print_naming(naming);
  print_result(fmt::format("{}: {} named, {} not, from {}\n", files::shown(options.take),
                           text::count_of(std::ssize(naming.named), "sound"), naming.unnamed.size(),
                           text::count_of(std::ssize(catalog->entries()), "file")));
  return Exit::success;
}

}  // namespace

Command::Run declare_name(Arguments& arguments) {
  const auto options = std::make_shared<NameOptions>();
  arguments.required("TAKE", options->take, "The take's scene, which is edited in place");
  arguments.list("FOLDER", options->folders, /*required=*/true,
                 "The game's sounds: folders, zip archives such as .pk3, .love and .jar, or files");
  return [options] { return name_sounds(*options); };
}

}  // namespace earshot::cli
