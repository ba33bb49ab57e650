// The C API's options, and the two objects that they can refer to: a cache and a cancellation.

#include "api/options.h"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "api/error.h"
#include "output/option_values.h"
#include "scene/limits.h"
#include "scene/names.h"
#include "text/escape.h"
#include "text/option_values.h"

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

using Setter = void (*)(EarshotOptions& options, const std::string& value);

/// The options of `earshot render` that the C API takes.
constexpr auto kSetters = std::to_array<text::Named<Setter>>({
    {"rate", [](auto& options, const auto& value) {
       options.overrides.rate = static_cast<int>(text::number_in_range(value, scene::kMinRate, scene::kMaxRate, true)); }},
    {"layout", [](auto& options, const auto& value) { options.overrides.layout = text::choose(scene::kLayouts, value); }},
    {"format", [](auto& options, const auto& value) { options.overrides.encoding = text::choose(audiofile::kEncodings, value); }},
    {"duration", [](auto& options, const auto& value) { options.overrides.duration = text::number_in_range(value, 0, scene::kMaxSeconds, false); }},
    {"resampler", [](auto& options, const auto& value) { options.overrides.resampler = text::choose(scene::kResamplers, value); }},
    {"hrtf", [](auto& options, const auto& value) { options.overrides.hrtf = value; }},
    {"set", [](auto& options, const auto& value) { options.overrides.changes.push_back(output::parse_change(value)); }},
    {"threads", [](auto& options, const auto& value) { options.rendering.execution.threads = static_cast<int>(text::number_in_range(value, 1, output::kMaxThreads, true)); }},
    {"simd", [](auto& options, const auto& value) { options.rendering.execution.target = output::parse_simd(value); }},
    {"only", [](auto& options, const auto& value) { options.rendering.components = text::choose(output::kComponentNames, value); }},
    {"trace-rate", [](auto& options, const auto& value) {
       options.rendering.trace_rate = text::number_in_range(value, output::kMinTraceRate, output::kMaxTraceRate, false);
       options.wants_trace = true; }},
});

void set_option(EarshotOptions& options, const std::string& name, const std::string& value) {
  const auto* setter = text::find_named(kSetters, name);
  if (setter == nullptr) {
    throw InputError("unknown option " + text::backticked(name) + ": " +
                     text::suggest(name, text::names_in(kSetters)));
  }
  try {
    setter->value(options, value);
  } catch (const InputError& error) {
    throw InputError(std::string(setter->name) + ": " + error.what());
  }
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
