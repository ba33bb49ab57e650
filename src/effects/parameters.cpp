#include "effects/parameters.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>

namespace earshot::effects {
namespace {
namespace table {

using enum ParameterInfo::Kind;

/// EFX gives a pan vector no range. A vector longer than 1 is treated as having length 1.
constexpr double kAnyFloat = std::numeric_limits<float>::max();

// Each row has the name, token, kind, minimum, maximum, default and description.
constexpr ParameterInfo kReverbParameters[] = {
    {"density", 1, number, 0, 1, 1, "How closely the resonances lie; less colours the tail"},
    {"diffusion", 2, number, 0, 1, 1, "How closely the echoes lie; less makes the tail grainy"},
    {"gain", 3, number, 0, 1, 0.32, "Gain of all the reflected sound"},
    {"gain_hf", 4, number, 0, 1, 0.89, "Further gain at hf_reference"},
    {"gain_lf", 5, number, 0, 1, 1, "Further gain at lf_reference"},
    {"decay_time", 6, number, 0.1, 20, 1.49, "Seconds in which middle frequencies fall by 60 dB"},
    {"decay_hf_ratio", 7, number, 0.1, 2, 0.83, "Factor on the decay time at hf_reference"},
    {"decay_lf_ratio", 8, number, 0.1, 2, 1, "Factor on the decay time at lf_reference"},
    {"reflections_gain", 9, number, 0, 3.16, 0.05, "Gain of the early reflections"},
    {"reflections_delay", 10, number, 0, 0.3, 0.007, "Seconds until the first reflection"},
    {"reflections_pan", 11, vector, -kAnyFloat, kAnyFloat, 0,
     "Where the early reflections come from: all around at length 0, one point at 1"},
    {"late_reverb_gain", 12, number, 0, 10, 1.26, "Gain of the tail"},
    {"late_reverb_delay", 13, number, 0, 0.1, 0.011,
     "Seconds from the first reflection to the tail"},
    {"late_reverb_pan", 14, vector, -kAnyFloat, kAnyFloat, 0,
     "Where the tail comes from: all around at length 0, one point at 1"},
    {"echo_time", 15, number, 0.075, 0.25, 0.25,
     "Seconds between the repeats of an echo in the tail"},
    {"echo_depth", 16, number, 0, 1, 0, "How strong that echo is"},
    {"modulation_time", 17, number, 0.04, 4, 0.25, "Seconds in one cycle of the tail's vibrato"},
    {"modulation_depth", 18, number, 0, 1, 0, "How strong that vibrato is"},
    {"air_absorption_gain_hf", 19, number, 0.892, 1, 0.994,
     "Gain of high frequencies for each metre of air"},
    {"hf_reference", 20, number, 1000, 20000, 5000, "Frequency of the high settings, in Hz"},
    {"lf_reference", 21, number, 20, 1000, 250, "Frequency of the low settings, in Hz"},
    {"room_rolloff_factor", 22, number, 0, 10, 0, "Rolloff with distance of what sources send"},
    {"decay_hf_limit", 23, flag, 0, 1, 1,
     "Whether air absorption limits the decay time of high frequencies"},
};
static_assert(std::size(kReverbParameters) == Parameters::kMostValues);

/// The standard reverb has a subset of the EAX reverb's parameters, with tokens renumbered from 1.
constexpr auto kStandardReverbParameters = [] {
  constexpr std::array<std::string_view, 13> kNames = {"density",
                                                       "diffusion",
                                                       "gain",
                                                       "gain_hf",
                                                       "decay_time",
                                                       "decay_hf_ratio",
                                                       "reflections_gain",
                                                       "reflections_delay",
                                                       "late_reverb_gain",
                                                       "late_reverb_delay",
                                                       "air_absorption_gain_hf",
                                                       "room_rolloff_factor",
                                                       "decay_hf_limit"};
  std::array<ParameterInfo, kNames.size()> chosen{};
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    chosen[i] = *std::ranges::find(kReverbParameters, kNames[i], &ParameterInfo::name);
    chosen[i].token = static_cast<std::int32_t>(i + 1);
  }
  return chosen;
}();

constexpr std::string_view kSweepWaveforms[] = {"sinusoid", "triangle"};

/// A chorus and a flanger differ only in these figures.
constexpr std::array<ParameterInfo, 6> swept_delay_parameters(double phase, double rate,
                                                              double depth, double feedback,
                                                              double delay, double longest_delay) {
  return {{
      {"waveform", 1, choice, 0, 1, 1, "Shape of the delay's sweep", kSweepWaveforms},
      {"phase", 2, whole, -180, 180, phase, "Degrees by which the right sweep leads the left"},
      {"rate", 3, number, 0, 10, rate, "Sweeps in a second"},
      {"depth", 4, number, 0, 1, depth, "Share of the delay by which it swings each way"},
      {"feedback", 5, number, -1, 1, feedback, "Gain of what is delayed again"},
      {"delay", 6, number, 0, longest_delay, delay, "Mean delay, in seconds"},
  }};
}

constexpr auto kChorusParameters = swept_delay_parameters(90, 1.1, 0.1, 0.25, 0.016, 0.016);
constexpr auto kFlangerParameters = swept_delay_parameters(0, 0.27, 1, -0.5, 0.002, 0.004);

constexpr ParameterInfo kDistortionParameters[] = {
    {"edge", 1, number, 0, 1, 0.2, "How hard the sound is clipped"},
    {"gain", 2, number, 0.01, 1, 0.05, "Gain after the clipping"},
    {"lowpass_cutoff", 3, number, 80, 24000, 8000, "Cutoff before the clipping, in Hz"},
    {"eq_center", 4, number, 80, 24000, 3600, "Centre of the band that is kept after it, in Hz"},
    {"eq_bandwidth", 5, number, 80, 24000, 3600, "Width of that band, in Hz"},
};

constexpr ParameterInfo kEchoParameters[] = {
    {"delay", 1, number, 0, 0.207, 0.1, "Seconds until the first tap"},
    {"lr_delay", 2, number, 0, 0.404, 0.1, "Seconds from the first tap to the second"},
    {"damping", 3, number, 0, 0.99, 0.5, "Share of its amplitude at 5 kHz that each repeat loses"},
    {"feedback", 4, number, 0, 1, 0.5, "Gain of each repeat of the two taps"},
    {"spread", 5, number, -1, 1, -1, "How far apart the taps are; the sign swaps their sides"},
};

constexpr std::string_view kShiftDirections[] = {"down", "up", "off"};

constexpr ParameterInfo kFrequencyShifterParameters[] = {
    {"frequency", 1, number, 0, 24000, 0, "How far every frequency moves, in Hz"},
    {"left_direction", 2, choice, 0, 2, 0, "Which way they move on the left", kShiftDirections},
    {"right_direction", 3, choice, 0, 2, 0, "Which way they move on the right", kShiftDirections},
};

constexpr std::string_view kPhonemes[] = {
    "a", "e", "i", "o", "u", "aa", "ae", "ah", "ao", "eh", "er", "ih", "iy", "uh", "uw",
    "b", "d", "f", "g", "j", "k",  "l",  "m",  "n",  "p",  "r",  "s",  "t",  "v",  "z"};
constexpr std::string_view kMorphWaveforms[] = {"sinusoid", "triangle", "sawtooth"};

constexpr ParameterInfo kVocalMorpherParameters[] = {
    {"phoneme_a", 1, choice, 0, 29, 0, "The first phoneme", kPhonemes},
    {"phoneme_a_coarse_tuning", 2, whole, -24, 24, 0, "Semitones by which its formants move"},
    {"phoneme_b", 3, choice, 0, 29, 10, "The second phoneme", kPhonemes},
    {"phoneme_b_coarse_tuning", 4, whole, -24, 24, 0, "Semitones by which its formants move"},
    {"waveform", 5, choice, 0, 2, 0, "Shape of the morph between the two", kMorphWaveforms},
    {"rate", 6, number, 0, 10, 1.41, "Cycles of the morph in a second"},
};

constexpr ParameterInfo kPitchShifterParameters[] = {
    {"coarse_tune", 1, whole, -12, 12, 12, "Semitones by which the pitch moves"},
    {"fine_tune", 2, whole, -50, 50, 0, "Cents by which it moves further"},
};

constexpr std::string_view kCarrierWaveforms[] = {"sinusoid", "sawtooth", "square"};

constexpr ParameterInfo kRingModulatorParameters[] = {
    {"frequency", 1, number, 0, 8000, 440, "Frequency of the carrier, in Hz"},
    {"highpass_cutoff", 2, number, 0, 24000, 800, "Cutoff before the modulation, in Hz"},
    {"waveform", 3, choice, 0, 2, 0, "Shape of the carrier", kCarrierWaveforms},
};

constexpr ParameterInfo kAutowahParameters[] = {
    {"attack_time", 1, number, 0.0001, 1, 0.06, "Seconds in which the peak follows a rising level"},
    {"release_time", 2, number, 0.0001, 1, 0.06, "Seconds in which it follows a falling level"},
    {"resonance", 3, number, 2, 1000, 1000, "Height of the peak"},
    {"peak_gain", 4, number, 0.00003, 31621, 11.22,
     "Sets the level that moves the peak all the way up"},
};

constexpr ParameterInfo kCompressorParameters[] = {
    {"on_off", 1, flag, 0, 1, 1, "Whether it evens out the level"},
};

constexpr ParameterInfo kEqualizerParameters[] = {
    {"low_gain", 1, number, 0.126, 7.943, 1, "Gain of the low shelf"},
    {"low_cutoff", 2, number, 50, 800, 200, "Middle of the low shelf's slope, in Hz"},
    {"mid1_gain", 3, number, 0.126, 7.943, 1, "Gain at the centre of the lower band"},
    {"mid1_center", 4, number, 200, 3000, 500, "Centre of the lower band, in Hz"},
    {"mid1_width", 5, number, 0.01, 1, 1, "Width of the lower band, in octaves"},
    {"mid2_gain", 6, number, 0.126, 7.943, 1, "Gain at the centre of the upper band"},
    {"mid2_center", 7, number, 1000, 8000, 3000, "Centre of the upper band, in Hz"},
    {"mid2_width", 8, number, 0.01, 1, 1, "Width of the upper band, in octaves"},
    {"high_gain", 9, number, 0.126, 7.943, 1, "Gain of the high shelf"},
    {"high_cutoff", 10, number, 4000, 16000, 6000, "Middle of the high shelf's slope, in Hz"},
};

constexpr TypeInfo kEffectTypes[] = {
    {Type::none, "", {}},
    {Type::standard_reverb, "", kStandardReverbParameters},
    {Type::reverb, "reverb", kReverbParameters},
    {Type::echo, "echo", kEchoParameters},
    {Type::chorus, "chorus", kChorusParameters},
    {Type::flanger, "flanger", kFlangerParameters},
    {Type::distortion, "distortion", kDistortionParameters},
    {Type::equalizer, "equalizer", kEqualizerParameters},
    {Type::compressor, "compressor", kCompressorParameters},
    {Type::autowah, "autowah", kAutowahParameters},
    {Type::ring_modulator, "ring_modulator", kRingModulatorParameters},
    {Type::frequency_shifter, "frequency_shifter", kFrequencyShifterParameters},
    {Type::pitch_shifter, "pitch_shifter", kPitchShifterParameters},
    {Type::vocal_morpher, "vocal_morpher", kVocalMorpherParameters},
    {Type::convolution, "convolution", {}},
};

}  // namespace table

std::span<const ParameterInfo> parameters_of(Type type) {
  const TypeInfo* info = find_type(type);
  return info != nullptr ? info->parameters : std::span<const ParameterInfo>{};
}

/// Throws if no parameter has this name. Names come from the code, so that would be a bug.
std::size_t parameter_index(std::span<const ParameterInfo> parameters, std::string_view name) {
  const auto found = std::ranges::find(parameters, name, &ParameterInfo::name);
  if (found == parameters.end()) throw std::logic_error("no effect parameter " + std::string(name));
  return found - parameters.begin();
}

/// The C API passes floats, and a bound such as 0.1 may fall outside the range when it is rounded
/// to a float. So the range is widened to take in its rounded bounds.
bool is_within_bounds(const ParameterInfo& parameter, double value) {
  return value >= std::min<double>(parameter.min, static_cast<float>(parameter.min)) &&
         value <= std::max<double>(parameter.max, static_cast<float>(parameter.max));
}

}  // namespace

std::span<const TypeInfo> types() { return table::kEffectTypes; }

const TypeInfo* find_type(Type type) {
  const auto* found = std::ranges::find(table::kEffectTypes, type, &TypeInfo::type);
  return found != std::end(table::kEffectTypes) ? found : nullptr;
}

bool accepts(const ParameterInfo& parameter, const Vec3& value) {
  if (!is_within_bounds(parameter, value.x)) return false;
  if (parameter.kind == ParameterInfo::Kind::vector)
    return is_within_bounds(parameter, value.y) && is_within_bounds(parameter, value.z);
  return parameter.kind == ParameterInfo::Kind::number || value.x == std::floor(value.x);
}

Parameters::Parameters(Type its_type) : type(its_type) {
  std::ranges::transform(parameters_of(type), values.begin(),
                         [](const ParameterInfo& parameter) { return Vec3{parameter.initial}; });
}

Vec3 Parameters::vector(std::string_view name) const {
  const auto own = parameters_of(type);
  if (type == Type::standard_reverb && std::ranges::count(own, name, &ParameterInfo::name) == 0)
    return {table::kReverbParameters[parameter_index(table::kReverbParameters, name)].initial};
  return values[parameter_index(own, name)];
}

void Parameters::set(std::string_view name, const Vec3& value) {
  values[parameter_index(parameters_of(type), name)] = value;
}

}  // namespace earshot::effects
