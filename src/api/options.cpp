// The C API's options, and the two objects that they can refer to: a cache and a cancellation.

#include "api/options.h"

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "api/error.h"
#include "output/text_options.h"
#include "text/escape.h"
#include "text/option_values.h"
#include "text/words.h"

// A cache or a cancellation is owned jointly by the caller's handle and by all options that refer
// to it.
struct EarshotCache {
  std::shared_ptr<earshot::inputs::SoundLibrary> library;
};
struct EarshotCancellation {
  std::shared_ptr<earshot::Cancellation> flag;
};

namespace earshot::api {
namespace {

/// Sets the option of this name if the table has one, and returns whether it has.
template <class Target>
bool try_option(std::span<const output::TextOption<Target>> table, Target& target,
                const std::string& name, const std::string& value) {
  const auto* option = text::find_named(table, name);
  if (option == nullptr) return false;
  try {
    option->set(target, value);
  } catch (const InputError& error) {
    throw InputError(std::string(option->name) + ": " + error.what());
  }
  return true;
}

constexpr auto kTruths = std::to_array<text::Named<bool>>({{"true", true}, {"false", false}});

template <bool EarshotOptions::*Flag>
void set_flag(EarshotOptions& options, const std::string& value) {
  options.*Flag = text::choose(kTruths, value);
}

void set_optional_sounds(EarshotOptions& options, const std::string& value) {
  options.overrides.sounds_are_optional = text::choose(kTruths, value);
}

void set_grouping(EarshotOptions& options, const std::string& value) {
  options.grouping = text::choose(scene::kGroupings, value);
}

void set_measured_channel(EarshotOptions& options, const std::string& value) {
  options.measured_channel =
      static_cast<int>(text::number_in_range(value, 0, 1 << 16, /*whole=*/true));
}

/// The options that are in none of the tables that the C API shares with the command.
std::span<const output::TextOption<EarshotOptions>> own_options() {
  static const std::vector<output::TextOption<EarshotOptions>> options{
      {.name = "by", .set = set_grouping},
      {.name = "channel", .set = set_measured_channel},
      {.name = "optional-sounds", .set = set_optional_sounds},
      {.name = "trace", .set = set_flag<&EarshotOptions::wants_trace>},
      {.name = "advice", .set = set_flag<&EarshotOptions::wants_advice>},
      {.name = "update", .set = set_flag<&EarshotOptions::wants_update>},
  };
  return options;
}

void set_option(EarshotOptions& options, const std::string& name, const std::string& value) {
  std::vector<std::string_view> known;
  const auto try_table = [&](auto table, auto& target) {
    for (const auto& option : table) known.push_back(option.name);
    return try_option(table, target, name, value);
  };
  if (try_table(output::override_options(), options.overrides) ||
      try_table(output::renderer_options(), options.rendering) ||
      try_table(output::selection_options(), options.selection) ||
      try_table(output::level_options(), options.levels) ||
      try_table(output::tolerance_options(), options.tolerance) ||
      try_table(own_options(), options))
    return;
  throw InputError("unknown option " + text::backticked(name) + ": " + text::suggest(name, known));
}

}  // namespace

const EarshotOptions& or_defaults(const EarshotOptions* options) {
  static const EarshotOptions defaults;
  return options != nullptr ? *options : defaults;
}

}  // namespace earshot::api

using earshot::InputError;
using earshot::api::create;
using earshot::api::guarded;
using earshot::api::required;

const char* earshot_version() { return EARSHOT_VERSION; }

EarshotError* earshot_cache_create(EarshotCache** cache) {
  using earshot::inputs::SoundLibrary;
  // A data loader has many processes, each with a cache, and seldom uses a noise's seed twice.
  static constexpr std::size_t kFileBytes = std::size_t{128} << 20;
  static constexpr std::size_t kSignalBytes = std::size_t{4} << 20;
  return create(cache, "cache", [] {
    return EarshotCache{std::make_shared<SoundLibrary>(SoundLibrary::Pipes::read_each_time,
                                                       kFileBytes, kSignalBytes)};
  });
}

void earshot_cache_destroy(EarshotCache* cache) { delete cache; }

EarshotError* earshot_cancellation_create(EarshotCancellation** cancellation) {
  return create(cancellation, "cancellation",
                [] { return EarshotCancellation{std::make_shared<earshot::Cancellation>()}; });
}

void earshot_cancellation_request(EarshotCancellation* cancellation) {
  cancellation->flag->request();
}

void earshot_cancellation_destroy(EarshotCancellation* cancellation) { delete cancellation; }

EarshotError* earshot_options_create(EarshotOptions** options) {
  return create(options, "options", [] { return EarshotOptions{}; });
}

void earshot_options_destroy(EarshotOptions* options) { delete options; }

EarshotError* earshot_options_set(EarshotOptions* options, const char* name, const char* value) {
  return guarded([&] {
    earshot::api::set_option(*required(options, "options"), required(name, "name"),
                             required(value, "value"));
  });
}

EarshotError* earshot_options_add_file(EarshotOptions* options, const char* name, const void* bytes,
                                       size_t size) {
  return guarded([&] {
    std::string contents;
    if (size > contents.max_size()) throw InputError("the argument `size` is out of range");
    if (size > 0) contents.assign(static_cast<const char*>(required(bytes, "bytes")), size);
    required(options, "options")->resolver.add_file(required(name, "name"), std::move(contents));
  });
}

EarshotError* earshot_options_add_sound(EarshotOptions* options, const char* name,
                                        const float* interleaved, int64_t frames, int32_t channels,
                                        int32_t rate) {
  return guarded([&] {
    std::vector<float> samples;
    if (channels < 1) throw InputError("the argument `channels` must be 1 or more");
    if (frames < 0 || static_cast<std::uint64_t>(frames) > samples.max_size() / channels)
      throw InputError("the argument `frames` is out of range");
    if (frames > 0) {
      const float* first = required(interleaved, "interleaved");
      samples.assign(first, first + frames * channels);
    }
    required(options, "options")
        ->resolver.add_samples(required(name, "name"), std::move(samples), channels, rate);
  });
}

void earshot_options_set_cache(EarshotOptions* options, EarshotCache* cache) {
  options->cache = cache != nullptr ? cache->library : nullptr;
}

void earshot_options_set_cancellation(EarshotOptions* options, EarshotCancellation* cancellation) {
  options->cancellation = cancellation != nullptr ? cancellation->flag : nullptr;
}
