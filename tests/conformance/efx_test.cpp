// ALC_EXT_EFX, and the buffer formats, as both libraries have them.

#include <complex>

#include "conformance/loopback.h"

namespace earshot::test {
namespace {

TEST_CASE_FIXTURE(Loopback, "EFX is there, with version 1.0 and the sends that were asked for") {
  CHECK(alcIsExtensionPresent(device, ALC_EXT_EFX_NAME) == ALC_TRUE);
  CHECK(device_value(ALC_EFX_MAJOR_VERSION) == 1);
  CHECK(device_value(ALC_EFX_MINOR_VERSION) == 0);
  CHECK(device_value(ALC_MAX_AUXILIARY_SENDS) == differs("sends", 4, 2));
  for (const ALCint sends : {4, 1}) {
    std::vector<ALCint> attributes = format(ALC_MONO_SOFT);
    attributes.insert(attributes.begin(), {ALC_MAX_AUXILIARY_SENDS, sends});
    REQUIRE(alcResetDeviceSOFT(device, attributes.data()) == ALC_TRUE);
    CHECK(device_value(ALC_MAX_AUXILIARY_SENDS) == sends);
    CHECK_ERROR(alSource3i(source, AL_AUXILIARY_SEND_FILTER, 0, sends - 1, 0), AL_NO_ERROR);
    CHECK_ERROR(alSource3i(source, AL_AUXILIARY_SEND_FILTER, 0, sends, 0), AL_INVALID_VALUE);
  }
}

TEST_CASE_FIXTURE(Loopback,
                  "a filter has the parameters of its type, and a bad call changes nothing") {
  ALuint filter = 0;
  alGenFilters(1, &filter);
  const auto get = [&](ALenum which) {
    ALfloat value = -1;
    alGetFilterf(filter, which, &value);
    return value;
  };
  CHECK(alIsFilter(filter) == AL_TRUE);
  CHECK(alIsFilter(0) == AL_TRUE);
  CHECK_ERROR(alFilterf(filter, AL_LOWPASS_GAIN, 0.5), AL_INVALID_ENUM);
  CHECK_ERROR(alFilteri(filter, AL_FILTER_TYPE, 9), AL_INVALID_VALUE);
  CHECK_ERROR(alFilteri(filter, AL_FILTER_TYPE, AL_FILTER_BANDPASS), AL_NO_ERROR);
  CHECK_ERROR(alFilterf(filter, AL_BANDPASS_GAINHF, 0.25), AL_NO_ERROR);
  CHECK_ERROR(alFilterf(filter, AL_BANDPASS_GAINHF, -0.1F), AL_INVALID_VALUE);
  CHECK_ERROR(alFilterf(filter, AL_BANDPASS_GAINHF, 1.1F), AL_INVALID_VALUE);
  CHECK_ERROR(alFilteri(filter, AL_BANDPASS_GAIN, 1), AL_INVALID_ENUM);
  CHECK(get(AL_BANDPASS_GAINHF) == 0.25);
  CHECK(get(AL_BANDPASS_GAINLF) == 1);
  alFilteri(filter, AL_FILTER_TYPE, AL_FILTER_LOWPASS);
  CHECK(get(AL_LOWPASS_GAINHF) == 1);
  CHECK_ERROR(alSourcei(source, AL_DIRECT_FILTER, 999), unknown_name_error());
  const std::array<ALuint, 2> names{filter, 999};
  CHECK_ERROR(alDeleteFilters(2, names.data()), AL_INVALID_NAME);
  CHECK_ERROR(alDeleteFilters(1, names.data()), AL_NO_ERROR);
  CHECK(alIsFilter(filter) == AL_FALSE);
}

TEST_CASE_FIXTURE(Loopback, "an effect has the parameters of its type, at their defaults") {
  ALuint effect = 0;
  alGenEffects(1, &effect);
  CHECK_ERROR(alEffecti(effect, AL_EFFECT_TYPE, 0x77), AL_INVALID_VALUE);
  CHECK_ERROR(alEffecti(effect, AL_EFFECT_TYPE, AL_EFFECT_EAXREVERB), AL_NO_ERROR);
  std::array<ALfloat, 3> values{0.5, 0, -0.5};
  CHECK_ERROR(alEffectfv(effect, AL_EAXREVERB_REFLECTIONS_PAN, values.data()), AL_NO_ERROR);
  CHECK_ERROR(alEffectf(effect, AL_EAXREVERB_DECAY_TIME, AL_EAXREVERB_MAX_DECAY_TIME), AL_NO_ERROR);
  CHECK_ERROR(alEffectf(effect, AL_EAXREVERB_DECAY_TIME, 21), AL_INVALID_VALUE);
  CHECK_ERROR(alEffectf(effect, AL_EAXREVERB_DECAY_TIME, NAN), AL_INVALID_VALUE);
  CHECK_ERROR(alEffecti(effect, AL_EAXREVERB_DECAY_HFLIMIT, 2), AL_INVALID_VALUE);
  CHECK_ERROR(alEffectf(effect, 0x99, 1), AL_INVALID_ENUM);
  CHECK_ERROR(alEffectf(999, AL_EAXREVERB_GAIN, 1), AL_INVALID_NAME);
  alGetEffectf(effect, AL_EAXREVERB_DECAY_TIME, values.data());
  CHECK(values[0] == 20);
  alGetEffectfv(effect, AL_EAXREVERB_REFLECTIONS_PAN, values.data());
  CHECK(values == std::array<ALfloat, 3>{0.5, 0, -0.5});
  alEffecti(effect, AL_EFFECT_TYPE, AL_EFFECT_ECHO);
  alGetEffectf(effect, AL_ECHO_DELAY, values.data());
  CHECK(values[0] == AL_ECHO_DEFAULT_DELAY);
  CHECK_ERROR(alDeleteEffects(1, &effect), AL_NO_ERROR);
}

TEST_CASE_FIXTURE(Loopback, "a slot cannot be deleted while a source sends to it") {
  ALuint slot = 0;
  alGenAuxiliaryEffectSlots(1, &slot);
  CHECK(alIsAuxiliaryEffectSlot(slot) == AL_TRUE);
  CHECK(alIsAuxiliaryEffectSlot(0) == AL_FALSE);
  CHECK_ERROR(alAuxiliaryEffectSlotf(slot, AL_EFFECTSLOT_GAIN, 1.5), AL_INVALID_VALUE);
  CHECK_ERROR(alAuxiliaryEffectSloti(slot, AL_EFFECTSLOT_EFFECT, 999), unknown_name_error());
  CHECK_ERROR(alAuxiliaryEffectSloti(slot, AL_EFFECTSLOT_AUXILIARY_SEND_AUTO, 2), AL_INVALID_VALUE);
  CHECK_ERROR(alSource3i(source, AL_AUXILIARY_SEND_FILTER, 999, 0, 0), unknown_name_error());
  CHECK_ERROR(alSource3i(source, AL_AUXILIARY_SEND_FILTER, static_cast<ALint>(slot), 0, 0),
              AL_NO_ERROR);
  CHECK_ERROR(alDeleteAuxiliaryEffectSlots(1, &slot),
              differs("deleting a slot in use", AL_INVALID_OPERATION,
                      by_peer_version(AL_INVALID_NAME, AL_INVALID_OPERATION)));
  alDeleteSources(1, &source);
  CHECK_ERROR(alDeleteAuxiliaryEffectSlots(1, &slot), AL_NO_ERROR);
}

TEST_CASE_FIXTURE(Loopback, "sources and the listener have EFX's properties") {
  struct Range {
    ALenum which;
    ALfloat initial;
    ALfloat most;
  };
  for (const auto& [which, initial, most] : {Range{AL_AIR_ABSORPTION_FACTOR, 0, 10},
                                             {AL_ROOM_ROLLOFF_FACTOR, 0, 1},
                                             {AL_CONE_OUTER_GAINHF, 1, 1}}) {
    ALfloat value = -1;
    alGetSourcef(source, which, &value);
    CHECK(value == initial);
    CHECK_ERROR(alSourcef(source, which, most), AL_NO_ERROR);
    CHECK_ERROR(alSourcef(source, which, 11), AL_INVALID_VALUE);
  }
  for (const ALenum flag : {AL_DIRECT_FILTER_GAINHF_AUTO, AL_AUXILIARY_SEND_FILTER_GAIN_AUTO,
                            AL_AUXILIARY_SEND_FILTER_GAINHF_AUTO}) {
    CHECK(get(flag) == AL_TRUE);
    CHECK_ERROR(alSourcei(source, flag, 2), AL_INVALID_VALUE);
  }
  CHECK_ERROR(alListenerf(AL_METERS_PER_UNIT, 0), AL_INVALID_VALUE);
  CHECK_ERROR(alListenerf(AL_METERS_PER_UNIT, 0.25), AL_NO_ERROR);
  ALfloat meters = 0;
  alGetListenerf(AL_METERS_PER_UNIT, &meters);
  CHECK(meters == 0.25);
}

TEST_CASE_FIXTURE(Loopback, "a low-pass filter is a shelf whose value is its gain at 5 kHz") {
  Signal impulse(8192);
  impulse[2048] = 1;
  const auto response_at = [&](double hertz) {
    alSourceStop(source);
    play(buffer(impulse, AL_FORMAT_MONO_FLOAT32));
    std::complex<double> sum;
    int frame = 0;
    for (const double sample : render(8192))
      sum += std::polar(1.0, 2 * kPi * hertz * frame++ / kRate) * sample;
    return decibels(std::abs(sum));
  };
  const double plain = response_at(1000);
  ALuint filter = 0;
  alGenFilters(1, &filter);
  alFilteri(filter, AL_FILTER_TYPE, AL_FILTER_LOWPASS);
  alFilterf(filter, AL_LOWPASS_GAINHF, 0.1F);
  alSourcei(source, AL_DIRECT_FILTER, static_cast<ALint>(filter));
  alDeleteFilters(1, &filter);  // the source has a copy
  for (const auto& [hertz, level] :
       {std::pair{1000, -0.57}, {2500, -8.19}, {5000, -20.0}, {10000, -33.16}, {16000, -39.4}})
    CHECK(std::abs(response_at(hertz) - plain - level) < 0.05);
}

TEST_CASE_FIXTURE(Loopback, "doubles, G.711 and ADPCM play at their levels, in whole blocks") {
  play(steady());
  const double half = settled();
  const auto level_of = [&](ALuint name) {
    alSourceStop(source);
    play(name);
    return settled() / half / 2;
  };
  CHECK(level_of(buffer(std::vector<double>(4096, 0.25), AL_FORMAT_MONO_DOUBLE_EXT)) ==
        about(0.25));
  // The loudest positive codes.
  CHECK(level_of(buffer(std::vector<ALubyte>(4096, 0x80), AL_FORMAT_MONO_MULAW_EXT)) ==
        about(32124 / 32768.0));
  CHECK(level_of(buffer(std::vector<ALubyte>(4096, 0xAA), AL_FORMAT_MONO_ALAW_EXT)) ==
        about(32256 / 32768.0));
  // Blocks of 65 frames that start at 8192 with the least step, and never move.
  std::vector<ALubyte> blocks(std::size_t{36} * 64);
  for (std::size_t at = 0; at < blocks.size(); at += 36) blocks[at + 1] = 0x20;
  const ALuint adpcm = buffer(blocks, AL_FORMAT_MONO_IMA4);
  CHECK(level_of(adpcm) == about(0.25));
  CHECK(get(AL_BYTE_OFFSET) == 2048 / 65 * 36);
  const ALuint spare = steady(1);
  CHECK_ERROR(alBufferData(spare, AL_FORMAT_MONO_IMA4, blocks.data(), 37, kRate), AL_INVALID_VALUE);
  CHECK_ERROR(alBufferi(spare, AL_UNPACK_BLOCK_ALIGNMENT_SOFT, -1), AL_INVALID_VALUE);
  alBufferi(spare, AL_UNPACK_BLOCK_ALIGNMENT_SOFT, 10);
  CHECK_ERROR(alBufferData(spare, AL_FORMAT_MONO_IMA4, blocks.data(), 36, kRate), AL_INVALID_VALUE);
  CHECK_ERROR(alBufferData(spare, AL_FORMAT_MONO_MSADPCM_SOFT, blocks.data(), 22, kRate),
              AL_NO_ERROR);
}

}  // namespace
}  // namespace earshot::test
