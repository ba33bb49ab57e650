#include <AL/efx.h>

#include <cctype>

#include "effects/bench.h"

namespace bench {
namespace {

using earshot::effects::ParameterInfo;

struct Declared {
  std::string_view name;
  int token;
  float min;
  float max;
  float initial;
};

/// The header and the table differ in case and underscores.
std::string letters_of(std::string_view name) {
  std::string letters;
  for (const char c : name) {
    if (c != '_') letters += static_cast<char>(std::tolower(c));
  }
  return letters;
}

void check_header(int type, const std::vector<Declared>& declared) {
  const auto* info = find_type(static_cast<Type>(type));
  REQUIRE(info != nullptr);
  REQUIRE(info->parameters.size() == declared.size());
  for (std::size_t i = 0; i < declared.size(); ++i) {
    const ParameterInfo& parameter = info->parameters[i];
    INFO(type, " ", std::string(parameter.name));
    CHECK(letters_of(parameter.name) == letters_of(declared[i].name));
    CHECK(parameter.token == declared[i].token);
    CHECK(static_cast<float>(parameter.min) == declared[i].min);
    CHECK(static_cast<float>(parameter.max) == declared[i].max);
    CHECK(static_cast<float>(Parameters(info->type).number(parameter.name)) == declared[i].initial);
  }
}

const ParameterInfo& parameter_named(Type type, std::string_view name) {
  return *std::ranges::find(find_type(type)->parameters, name, &ParameterInfo::name);
}

void check_choices(Type type, std::string_view name,
                   const std::vector<std::pair<std::string_view, int>>& declared) {
  const ParameterInfo& parameter = parameter_named(type, name);
  REQUIRE(parameter.choices.size() == declared.size());
  CHECK(parameter.max + 1 == static_cast<double>(declared.size()));
  for (const auto& [choice, value] : declared)
    CHECK(std::string(parameter.choices[value]) == letters_of(choice));
}

}  // namespace

#define ROW(type, name)                                                        \
  Declared {                                                                   \
#name, AL_##type##_##name, AL_##type##_MIN_##name, AL_##type##_MAX_##name, \
        AL_##type##_DEFAULT_##name                                             \
  }
#define PAN(name) \
  Declared { #name, AL_EAXREVERB_##name, -FLT_MAX, FLT_MAX, AL_EAXREVERB_DEFAULT_##name##_XYZ }
#define CHOICE(group, name) std::pair(#name, AL_##group##_##name)

TEST_CASE("efx.h has the table's tokens, ranges and defaults") {
  check_header(AL_EFFECT_NULL, {});
  check_header(
      AL_EFFECT_REVERB,
      {ROW(REVERB, DENSITY), ROW(REVERB, DIFFUSION), ROW(REVERB, GAIN), ROW(REVERB, GAINHF),
       ROW(REVERB, DECAY_TIME), ROW(REVERB, DECAY_HFRATIO), ROW(REVERB, REFLECTIONS_GAIN),
       ROW(REVERB, REFLECTIONS_DELAY), ROW(REVERB, LATE_REVERB_GAIN),
       ROW(REVERB, LATE_REVERB_DELAY), ROW(REVERB, AIR_ABSORPTION_GAINHF),
       ROW(REVERB, ROOM_ROLLOFF_FACTOR), ROW(REVERB, DECAY_HFLIMIT)});
  check_header(AL_EFFECT_EAXREVERB, {ROW(EAXREVERB, DENSITY),
                                     ROW(EAXREVERB, DIFFUSION),
                                     ROW(EAXREVERB, GAIN),
                                     ROW(EAXREVERB, GAINHF),
                                     ROW(EAXREVERB, GAINLF),
                                     ROW(EAXREVERB, DECAY_TIME),
                                     ROW(EAXREVERB, DECAY_HFRATIO),
                                     ROW(EAXREVERB, DECAY_LFRATIO),
                                     ROW(EAXREVERB, REFLECTIONS_GAIN),
                                     ROW(EAXREVERB, REFLECTIONS_DELAY),
                                     PAN(REFLECTIONS_PAN),
                                     ROW(EAXREVERB, LATE_REVERB_GAIN),
                                     ROW(EAXREVERB, LATE_REVERB_DELAY),
                                     PAN(LATE_REVERB_PAN),
                                     ROW(EAXREVERB, ECHO_TIME),
                                     ROW(EAXREVERB, ECHO_DEPTH),
                                     ROW(EAXREVERB, MODULATION_TIME),
                                     ROW(EAXREVERB, MODULATION_DEPTH),
                                     ROW(EAXREVERB, AIR_ABSORPTION_GAINHF),
                                     ROW(EAXREVERB, HFREFERENCE),
                                     ROW(EAXREVERB, LFREFERENCE),
                                     ROW(EAXREVERB, ROOM_ROLLOFF_FACTOR),
                                     ROW(EAXREVERB, DECAY_HFLIMIT)});
  check_header(AL_EFFECT_CHORUS, {ROW(CHORUS, WAVEFORM), ROW(CHORUS, PHASE), ROW(CHORUS, RATE),
                                  ROW(CHORUS, DEPTH), ROW(CHORUS, FEEDBACK), ROW(CHORUS, DELAY)});
  check_header(AL_EFFECT_DISTORTION,
               {ROW(DISTORTION, EDGE), ROW(DISTORTION, GAIN), ROW(DISTORTION, LOWPASS_CUTOFF),
                ROW(DISTORTION, EQCENTER), ROW(DISTORTION, EQBANDWIDTH)});
  check_header(AL_EFFECT_ECHO, {ROW(ECHO, DELAY), ROW(ECHO, LRDELAY), ROW(ECHO, DAMPING),
                                ROW(ECHO, FEEDBACK), ROW(ECHO, SPREAD)});
  check_header(AL_EFFECT_FLANGER,
               {ROW(FLANGER, WAVEFORM), ROW(FLANGER, PHASE), ROW(FLANGER, RATE),
                ROW(FLANGER, DEPTH), ROW(FLANGER, FEEDBACK), ROW(FLANGER, DELAY)});
  check_header(AL_EFFECT_FREQUENCY_SHIFTER,
               {ROW(FREQUENCY_SHIFTER, FREQUENCY), ROW(FREQUENCY_SHIFTER, LEFT_DIRECTION),
                ROW(FREQUENCY_SHIFTER, RIGHT_DIRECTION)});
  check_header(AL_EFFECT_VOCAL_MORPHER,
               {ROW(VOCAL_MORPHER, PHONEMEA), ROW(VOCAL_MORPHER, PHONEMEA_COARSE_TUNING),
                ROW(VOCAL_MORPHER, PHONEMEB), ROW(VOCAL_MORPHER, PHONEMEB_COARSE_TUNING),
                ROW(VOCAL_MORPHER, WAVEFORM), ROW(VOCAL_MORPHER, RATE)});
  check_header(AL_EFFECT_PITCH_SHIFTER,
               {ROW(PITCH_SHIFTER, COARSE_TUNE), ROW(PITCH_SHIFTER, FINE_TUNE)});
  check_header(AL_EFFECT_RING_MODULATOR,
               {ROW(RING_MODULATOR, FREQUENCY), ROW(RING_MODULATOR, HIGHPASS_CUTOFF),
                ROW(RING_MODULATOR, WAVEFORM)});
  check_header(AL_EFFECT_AUTOWAH, {ROW(AUTOWAH, ATTACK_TIME), ROW(AUTOWAH, RELEASE_TIME),
                                   ROW(AUTOWAH, RESONANCE), ROW(AUTOWAH, PEAK_GAIN)});
  check_header(AL_EFFECT_COMPRESSOR, {ROW(COMPRESSOR, ONOFF)});
  check_header(AL_EFFECT_EQUALIZER,
               {ROW(EQUALIZER, LOW_GAIN), ROW(EQUALIZER, LOW_CUTOFF), ROW(EQUALIZER, MID1_GAIN),
                ROW(EQUALIZER, MID1_CENTER), ROW(EQUALIZER, MID1_WIDTH), ROW(EQUALIZER, MID2_GAIN),
                ROW(EQUALIZER, MID2_CENTER), ROW(EQUALIZER, MID2_WIDTH), ROW(EQUALIZER, HIGH_GAIN),
                ROW(EQUALIZER, HIGH_CUTOFF)});
}

TEST_CASE("efx.h has the table's choices") {
  check_choices(Type::chorus, "waveform",
                {CHOICE(CHORUS_WAVEFORM, SINUSOID), CHOICE(CHORUS_WAVEFORM, TRIANGLE)});
  check_choices(Type::flanger, "waveform",
                {CHOICE(FLANGER_WAVEFORM, SINUSOID), CHOICE(FLANGER_WAVEFORM, TRIANGLE)});
  check_choices(Type::frequency_shifter, "left_direction",
                {CHOICE(FREQUENCY_SHIFTER_DIRECTION, DOWN), CHOICE(FREQUENCY_SHIFTER_DIRECTION, UP),
                 CHOICE(FREQUENCY_SHIFTER_DIRECTION, OFF)});
  check_choices(Type::ring_modulator, "waveform",
                {CHOICE(RING_MODULATOR, SINUSOID), CHOICE(RING_MODULATOR, SAWTOOTH),
                 CHOICE(RING_MODULATOR, SQUARE)});
  check_choices(Type::vocal_morpher, "waveform",
                {CHOICE(VOCAL_MORPHER_WAVEFORM, SINUSOID), CHOICE(VOCAL_MORPHER_WAVEFORM, TRIANGLE),
                 CHOICE(VOCAL_MORPHER_WAVEFORM, SAWTOOTH)});
  check_choices(Type::vocal_morpher, "phoneme_a",
                {CHOICE(VOCAL_MORPHER_PHONEME, A),  CHOICE(VOCAL_MORPHER_PHONEME, E),
                 CHOICE(VOCAL_MORPHER_PHONEME, I),  CHOICE(VOCAL_MORPHER_PHONEME, O),
                 CHOICE(VOCAL_MORPHER_PHONEME, U),  CHOICE(VOCAL_MORPHER_PHONEME, AA),
                 CHOICE(VOCAL_MORPHER_PHONEME, AE), CHOICE(VOCAL_MORPHER_PHONEME, AH),
                 CHOICE(VOCAL_MORPHER_PHONEME, AO), CHOICE(VOCAL_MORPHER_PHONEME, EH),
                 CHOICE(VOCAL_MORPHER_PHONEME, ER), CHOICE(VOCAL_MORPHER_PHONEME, IH),
                 CHOICE(VOCAL_MORPHER_PHONEME, IY), CHOICE(VOCAL_MORPHER_PHONEME, UH),
                 CHOICE(VOCAL_MORPHER_PHONEME, UW), CHOICE(VOCAL_MORPHER_PHONEME, B),
                 CHOICE(VOCAL_MORPHER_PHONEME, D),  CHOICE(VOCAL_MORPHER_PHONEME, F),
                 CHOICE(VOCAL_MORPHER_PHONEME, G),  CHOICE(VOCAL_MORPHER_PHONEME, J),
                 CHOICE(VOCAL_MORPHER_PHONEME, K),  CHOICE(VOCAL_MORPHER_PHONEME, L),
                 CHOICE(VOCAL_MORPHER_PHONEME, M),  CHOICE(VOCAL_MORPHER_PHONEME, N),
                 CHOICE(VOCAL_MORPHER_PHONEME, P),  CHOICE(VOCAL_MORPHER_PHONEME, R),
                 CHOICE(VOCAL_MORPHER_PHONEME, S),  CHOICE(VOCAL_MORPHER_PHONEME, T),
                 CHOICE(VOCAL_MORPHER_PHONEME, V),  CHOICE(VOCAL_MORPHER_PHONEME, Z)});
}

#undef ROW
#undef PAN
#undef CHOICE

TEST_CASE("a bound is accepted as a double and as a float, and nothing beyond it") {
  for (const auto& type : earshot::effects::types()) {
    for (const ParameterInfo& parameter : type.parameters) {
      INFO(std::string(parameter.name));
      for (const auto& [bound, beyond] :
           {std::pair{parameter.min, -INFINITY}, {parameter.max, INFINITY}}) {
        CHECK(accepts(parameter, {bound}));
        CHECK(accepts(parameter, {static_cast<float>(bound)}));
        CHECK_FALSE(accepts(parameter, {std::nextafter(static_cast<float>(bound), beyond)}));
      }
      CHECK_FALSE(accepts(parameter, {NAN}));
    }
  }
  CHECK_FALSE(accepts(parameter_named(Type::chorus, "phase"), {0.5}));
  CHECK_FALSE(accepts(parameter_named(Type::reverb, "late_reverb_pan"), {0, 0, NAN}));
}

TEST_CASE("a standard reverb has the defaults of what it lacks") {
  const Parameters parameters = with(Type::standard_reverb, {{"decay_time", 3}});
  CHECK(parameters.number("decay_time") == 3);
  CHECK(parameters.number("hf_reference") == 5000);
  CHECK_THROWS(with(Type::standard_reverb, {{"hf_reference", 4000}}));
  CHECK(find_type(static_cast<Type>(13)) == nullptr);
}

}  // namespace bench
