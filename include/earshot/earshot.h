#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>

#include "earshot/c_api.h"

namespace earshot {

/// Everything that goes wrong, with the message that the command line would print.
class EARSHOT_EXPORT Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Values in place of a scene's `output`, by the names that scenes use. Empty ones change nothing.
///
/// Programs build this struct themselves, so under libearshot.so.0 it gains no member, not even in
/// its padding. A further option is a key of the scene, or a parameter of a new function.
struct RenderOptions {
  std::optional<int> rate;
  std::string layout;
  std::string resampler;
  std::filesystem::path hrtf;      ///< relative to the current folder
  std::optional<double> duration;  ///< seconds
  int threads = 1;                 ///< never changes a sample
};

/// Plays one scene into your memory. Renderers share nothing; use each from one thread at a time.
class EARSHOT_EXPORT Renderer {
 public:
  static Renderer from_file(const std::filesystem::path& scene, const RenderOptions& options = {});

  /// The paths in `json` are relative to `folder`.
  static Renderer from_json(const std::string& json, const std::filesystem::path& folder = ".",
                            const RenderOptions& options = {});

  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;
  ~Renderer();

  [[nodiscard]] int rate() const;
  [[nodiscard]] int channels() const;
  [[nodiscard]] std::int64_t frames() const;

  /// The scene's warnings, one to a line. `render` and `write` add one if samples were not finite,
  /// and `write` adds one if they clipped.
  [[nodiscard]] const std::string& warnings() const;

  /// Fills `interleaved` with the next whole frames, and returns their count: 0 after the last.
  /// The samples do not depend on how you split your calls.
  std::int64_t render(std::span<float> interleaved);

  /// Writes the whole scene as `earshot render` would. It does not move `render` on.
  void write(const std::filesystem::path& audio_file) const;

 private:
  struct State;

  explicit Renderer(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace earshot
