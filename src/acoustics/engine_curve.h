#pragma once

#include <array>
#include <bitset>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

/// The distance attenuation of other audio engines, such as Godot or Web Audio, in each engine's
/// own terms. Each engine is described by one `Engine`, in a file of its own. The scene reader, the
/// schema and the table in docs/engines.md all derive from `engines()`.
namespace earshot::acoustics {

inline constexpr std::size_t kMaxEngineParameters = 5;

/// The largest value of a parameter. Engines also use it to mean "no maximum distance".
inline constexpr double kLargestFloat = std::numeric_limits<float>::max();

/// A value for each parameter of an engine, in the order of `Engine::parameters`.
using EngineValues = std::array<double, kMaxEngineParameters>;

/// A number that an engine's formulas read.
struct EngineParameter {
  std::string_view name;      ///< in snake case
  std::string_view spelling;  ///< the engine's own spelling, if that differs
  double initial;             ///< the engine's default
  std::string_view openal;    ///< the OpenAL attribute with the same role, if there is one
  double min = 0;
  double max = kLargestFloat;
};

/// One of an engine's formulas for gain over distance.
struct EngineModel {
  /// A short name in snake case, and then the engine's own spellings, if it has others.
  std::array<std::string_view, 3> names;
  /// Null for a model whose formula the engine's makers do not publish. Scenes cannot use it.
  double (*gain)(const EngineValues& values, double distance) = nullptr;
  std::string_view openal = {};  ///< the OpenAL model with the same formula, if there is one
  bool reads_max_distance = true;
  /// The model's own defaults, if they are not those of the parameters.
  std::optional<EngineValues> initial = {};
};

struct EngineCurve;

/// Another audio engine's terms and formulas for attenuation with distance.
struct Engine {
  std::string_view name;   ///< as scenes spell it
  std::string_view title;  ///< as messages spell it
  /// The engine's own name for the choice of a model, in snake case and in its own spelling.
  std::array<std::string_view, 2> model_keys;
  std::span<const EngineModel> models;  ///< the default comes first
  std::span<const EngineParameter> parameters;
  /// If set, checks a curve's values. It returns the reason why the engine has no published formula
  /// for them, or an empty string if they can be used.
  std::string_view (*objection)(const EngineCurve& curve) = nullptr;
  /// If set, returns the distance that OpenAL would call `max_distance`. It is for an engine that
  /// has no parameter with that role.
  double (*max_distance)(const EngineValues& values) = nullptr;
  bool is_in_centimetres = false;     ///< whether the defaults assume that unit, and not metres
  bool plays_through_openal = false;  ///< if so, OpenAL's `max_gain` limits the engine too
};

extern const Engine kWebAudio;
extern const Engine kGodot;
extern const Engine kMiniaudio;
extern const Engine kTuningFork;
extern const Engine kUnity;
extern const Engine kFmod;
extern const Engine kUnreal;

std::span<const Engine* const> engines();

/// One model of an engine, with a value for each parameter: a scene's `attenuation`.
struct EngineCurve {
  /// The engine's default model, with its default values.
  explicit EngineCurve(const Engine& its_engine);

  /// Chooses the model. Each parameter that was not given takes that model's default.
  void set_model(const EngineModel& chosen);
  /// Sets the parameter with this index, and marks it as given.
  void give(std::size_t parameter, double value);

  /// The gain is finite and not negative. It may be above 1.
  [[nodiscard]] double gain_at(double distance) const;

  /// The value of the parameter that has the role of this OpenAL attribute, if there is one.
  [[nodiscard]] std::optional<double> value_as(std::string_view openal) const;
  /// The distance at which the gain starts to fall, or passes through 1.
  [[nodiscard]] double reference_distance() const;
  /// The distance at which the curve ends, in silence or at a constant gain. Empty if it goes on.
  [[nodiscard]] std::optional<double> max_distance() const;

  friend bool operator==(const EngineCurve& a, const EngineCurve& b) {
    return a.model == b.model && a.values == b.values;
  }

  const Engine* engine;
  const EngineModel* model = nullptr;
  EngineValues values{};
  std::bitset<kMaxEngineParameters> is_given;  ///< whether `give` set each value
};

}  // namespace earshot::acoustics
