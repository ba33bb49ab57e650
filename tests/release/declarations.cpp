// The declarations that programs were compiled against in each release. This compiles only while
// they stand.

#define AL_ALEXT_PROTOTYPES
#include <AL/alext.h>
#include <earshot/earshot.h>

#include <cstddef>
#include <type_traits>

#define RELEASED_TYPE(name, ...) static_assert(std::is_same_v<name, __VA_ARGS__>)
#define RELEASED_FUNCTION(name, pointer, ...)                 \
  static_assert(std::is_same_v<decltype(name), __VA_ARGS__>); \
  static_assert(std::is_same_v<pointer, decltype(&(name))>)
#include "0.1/openal.inc"
#include "0.2/openal.inc"
#include "released_tokens.inc"

namespace {

using earshot::Renderer;
using earshot::RenderOptions;
using std::filesystem::path;

struct ReleasedOptions {
  std::optional<int> rate;
  std::string layout;
  std::string resampler;
  path hrtf;
  std::optional<double> duration;
  int threads;
};

static_assert(std::is_aggregate_v<RenderOptions>);
static_assert(sizeof(RenderOptions) == sizeof(ReleasedOptions));
static_assert(alignof(RenderOptions) == alignof(ReleasedOptions));

#define RELEASED_OPTION(name)                                                                    \
  static_assert(std::is_same_v<decltype(RenderOptions::name), decltype(ReleasedOptions::name)>); \
  static_assert(offsetof(RenderOptions, name) == offsetof(ReleasedOptions, name))
RELEASED_OPTION(rate);
RELEASED_OPTION(layout);
RELEASED_OPTION(resampler);
RELEASED_OPTION(hrtf);
RELEASED_OPTION(duration);
RELEASED_OPTION(threads);

/// Whether `function` has an overload of exactly this type.
template <class Type>
constexpr bool has(Type /*function*/) {
  return true;
}

static_assert(has<Renderer (*)(const path&, const RenderOptions&)>(&Renderer::from_file));
static_assert(
    has<Renderer (*)(const std::string&, const path&, const RenderOptions&)>(&Renderer::from_json));
static_assert(has<int (Renderer::*)() const>(&Renderer::rate));
static_assert(has<int (Renderer::*)() const>(&Renderer::channels));
static_assert(has<std::int64_t (Renderer::*)() const>(&Renderer::frames));
static_assert(has<const std::string& (Renderer::*)() const>(&Renderer::warnings));
static_assert(has<std::int64_t (Renderer::*)(std::span<float>)>(&Renderer::render));
static_assert(has<void (Renderer::*)(const path&) const>(&Renderer::write));
static_assert(sizeof(Renderer) == sizeof(void*) && !std::is_polymorphic_v<Renderer>);
static_assert(std::is_nothrow_move_constructible_v<Renderer> &&
              std::is_nothrow_move_assignable_v<Renderer>);

// A new overload must not make a call that leaves out arguments, or gives braces, ambiguous.
template <class Class>
concept TakesShortCalls = requires(Class renderer) {
  Class::from_file("a");
  Class::from_file("a", {});
  Class::from_file("a", {.layout = "mono"});
  Class::from_json("{}");
  Class::from_json("{}", ".");
  Class::from_json("{}", ".", {});
  renderer.render({});
  renderer.write("a");
};
static_assert(TakesShortCalls<Renderer>);

static_assert(std::is_convertible_v<earshot::Error*, std::runtime_error*> &&
              std::is_constructible_v<earshot::Error, std::string> &&
              sizeof(earshot::Error) == sizeof(std::runtime_error));

}  // namespace

int main() {
  // This compiles for six members alone: a seventh could hide in the padding, where an old program
  // leaves rubbish.
  const auto [rate, layout, resampler, hrtf, duration, threads] = RenderOptions{};
  const bool empty = !rate && layout.empty() && resampler.empty() && hrtf.empty() && !duration;
  return empty && threads == 1 ? 0 : 1;
}
