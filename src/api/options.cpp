// The C API's options, and the two objects that they can refer to: a cache and a cancellation.

#include "api/options.h"

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "api/error.h"
#include "output/text_options.h"
#include "text/escape.h"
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

void set_option(EarshotOptions& options, const std::string& name, const std::string& value) {
  if (!try_option(output::override_options(), options.overrides, name, value) &&
      !try_option(output::renderer_options(), options.rendering, name, value)) {
    std::vector<std::string_view> names = text::names_in(output::override_options());
    for (const auto& option : output::renderer_options()) names.push_back(option.name);
    throw InputError("unknown option " + text::backticked(name) + ": " +
                     text::suggest(name, names));
  }
  if (text::lowercase(name) == "trace-rate") options.wants_trace = true;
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
  return create(cache, "cache", [] {
    return EarshotCache{std::make_shared<SoundLibrary>(SoundLibrary::Pipes::read_each_time)};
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
