// The C API's golden tests: it renders scenes, and compares each with its stored render.

#include "golden/verify.h"

#include <algorithm>

#include "api/error.h"
#include "api/options.h"
#include "api/text.h"
#include "golden/orphans.h"
#include "report/results.h"
#include "scene/read/scene_search.h"
#include "text/json_writer.h"
#include "text/words.h"

namespace earshot::api {
namespace {

golden::VerifyOptions verify_options(const EarshotOptions& given) {
  golden::VerifyOptions options{given.overrides, given.cancellable_rendering(), given.tolerance,
                                given.wants_update};
  options.renderer.components = {};  // a golden is always of the whole sound
  return options;
}

/// The result of `earshot_verify`. `warnings` are those that belong to no scene.
std::string verification_json(const std::vector<golden::Result>& results, std::string warnings) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object().member("passed", std::ranges::all_of(results, &golden::Result::is_good));
  json.key("results").begin_array();
  std::string lines;
  for (const golden::Result& result : results) {
    json.raw(text::trim(report::result_json(result)));
    lines += report::result_text(result);
    warnings += result.warnings;
  }
  json.end().member("text", lines + report::summary_of(results) + '\n');
  return json.member("warnings", warnings).end().text();
}

std::string verify(const std::vector<std::string>& paths, const EarshotOptions& given) {
  files::Search search = files::find_scenes(paths);
  scene::pass_over_other_json(search, paths);
  if (!search.without_scenes.empty()) throw scene::no_scenes_in(search.without_scenes.front());
  const golden::VerifyOptions options = verify_options(given);
  const auto library = given.library();
  std::vector<golden::Result> results;
  for (const files::FoundFile& found : search.scenes) {
    given.cancellation_or_never().throw_if_requested();
    results.push_back(golden::verify_scene(found.path, options, *library, /*progress=*/{}));
  }
  const std::vector<files::Gap> doubtful = golden::add_unverified(search, results);
  return verification_json(
      results, files::describe(search.warnings, "warning") + files::describe(doubtful, "warning"));
}

}  // namespace
}  // namespace earshot::api

EarshotError* earshot_verify(const char* const* paths, size_t count, const EarshotOptions* options,
                             EarshotText** json) {
  using namespace earshot::api;
  return create(json, "json", [&] {
    if (count == 0) throw earshot::InputError("name the scenes or folders to verify");
    std::vector<std::string> named;
    for (const char* path : std::span(required(paths, "paths"), count))
      named.emplace_back(required(path, "paths"));
    return EarshotText{verify(named, or_defaults(options))};
  });
}
