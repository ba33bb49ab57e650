// Sends and slots through the C API. The formulas are written here apart from the renderer's.

#include <cmath>
#include <complex>

#include "device/playback.h"
#include "math/random.h"

namespace earshot::test {
namespace {

ALuint slot_with(ALenum type, const std::vector<std::pair<ALenum, ALfloat>>& parameters = {}) {
  ALuint effect = 0;
  ALuint slot = 0;
  alGenEffects(1, &effect);
  alEffecti(effect, AL_EFFECT_TYPE, type);
  for (const auto& [which, value] : parameters) alEffectf(effect, which, value);
  alGenAuxiliaryEffectSlots(1, &slot);
  alAuxiliaryEffectSloti(slot, AL_EFFECTSLOT_EFFECT, static_cast<ALint>(effect));
  alDeleteEffects(1, &effect);
  return slot;
}

ALint band_pass(ALfloat gain, ALfloat high = 1, ALfloat low = 1) {
  ALuint filter = 0;
  alGenFilters(1, &filter);
  alFilteri(filter, AL_FILTER_TYPE, AL_FILTER_BANDPASS);
  alFilterf(filter, AL_BANDPASS_GAIN, gain);
  alFilterf(filter, AL_BANDPASS_GAINHF, high);
  alFilterf(filter, AL_BANDPASS_GAINLF, low);
  return static_cast<ALint>(filter);
}

void send_to(ALuint source, ALuint slot, ALint filter = 0, ALint send = 0) {
  alSource3i(source, AL_AUXILIARY_SEND_FILTER, static_cast<ALint>(slot), send, filter);
}

/// The size of a response at a frequency.
double size_at(const Signal& response, double hertz) {
  std::complex<double> sum;
  for (std::size_t i = 0; i < response.size(); ++i)
    sum += std::polar(1.0, 2 * kPi * hertz * static_cast<double>(i) / kRate) * double{response[i]};
  return std::abs(sum);
}

struct Exposure {
  float distance, reference, rolloff, room_rolloff, reverb_rolloff, decay, meters_per_unit, air,
      reverb_air;
  float gain, send_gain, send_hf, outer_gain, outer_hf, angle;
  bool slot_auto, gain_auto, hf_auto, direct_hf_auto;
};

/// The response to an impulse of a source's direct path, or of its send to a reverb.
Signal response_of(const Exposure& e, bool wet) {
  const Loopback rig;
  const ALuint slot =
      slot_with(AL_EFFECT_EAXREVERB, {{AL_EAXREVERB_ROOM_ROLLOFF_FACTOR, e.reverb_rolloff},
                                      {AL_EAXREVERB_DECAY_TIME, e.decay},
                                      {AL_EAXREVERB_AIR_ABSORPTION_GAINHF, e.reverb_air}});
  alAuxiliaryEffectSloti(slot, AL_EFFECTSLOT_AUXILIARY_SEND_AUTO, e.slot_auto ? 1 : 0);
  alListenerf(AL_METERS_PER_UNIT, e.meters_per_unit);
  alSource3f(rig.source, AL_POSITION, 0, 0, -e.distance);
  alSource3f(rig.source, AL_DIRECTION, std::sin(e.angle), 0, std::cos(e.angle));
  for (const auto& [which, value] :
       std::vector<std::pair<ALenum, ALfloat>>{{AL_REFERENCE_DISTANCE, e.reference},
                                               {AL_ROLLOFF_FACTOR, e.rolloff},
                                               {AL_ROOM_ROLLOFF_FACTOR, e.room_rolloff},
                                               {AL_AIR_ABSORPTION_FACTOR, e.air},
                                               {AL_GAIN, e.gain},
                                               {AL_CONE_INNER_ANGLE, 0},
                                               {AL_CONE_OUTER_GAIN, e.outer_gain},
                                               {AL_CONE_OUTER_GAINHF, e.outer_hf},
                                               {AL_AUXILIARY_SEND_FILTER_GAIN_AUTO, e.gain_auto},
                                               {AL_AUXILIARY_SEND_FILTER_GAINHF_AUTO, e.hf_auto},
                                               {AL_DIRECT_FILTER_GAINHF_AUTO, e.direct_hf_auto}})
    alSourcef(rig.source, which, value);
  alSourcei(rig.source, AL_DIRECT_FILTER, band_pass(wet ? 0 : 1));
  if (wet) send_to(rig.source, slot, band_pass(e.send_gain, e.send_hf), 3);
  rig.play(Loopback::buffer(Signal{1}, AL_FORMAT_MONO_FLOAT32));
  REQUIRE(alGetError() == AL_NO_ERROR);
  return rig.render(wet ? 30000 : 1000);
}

TEST_CASE("sends and the direct filter follow distance, cone, room rolloff and air") {
  Random random(5);
  const auto draw = [&](double low, double high) {
    return static_cast<float>(random.between(low, high));
  };
  const auto coin = [&] { return random.below(4) > 0; };
  for (int turn = 0; turn < 24; ++turn) {
    CAPTURE(turn);
    const Exposure e{draw(1, 30),    draw(0.5, 4), draw(0, 2),   draw(0, 1),    draw(0, 1),
                     draw(0.1, 0.2), draw(0.3, 2), draw(0, 3),   draw(0.99, 1), draw(0.2, 1),
                     draw(0.2, 1),   draw(0.5, 1), draw(0.1, 1), draw(0.4, 1),  draw(0, 3),
                     coin(),         coin(),       coin(),       coin()};
    const double beyond = std::max(0.0F, e.distance - e.reference);
    const double direct = e.reference / (e.reference + e.rolloff * beyond);
    const double room = e.reference / (e.reference + (e.room_rolloff + e.reverb_rolloff) * beyond);
    const double cone = 1 + (e.outer_gain - 1) * e.angle / kPi;
    const double cone_hf = 1 + (e.outer_hf - 1) * e.angle / kPi;
    const double meters = beyond * e.rolloff * e.meters_per_unit;
    const double decayed = direct + (1 - direct) * std::pow(10, -3 * meters / (343.3 * e.decay));
    const double level = e.gain * e.send_gain *
                         (e.slot_auto ? room * (e.gain_auto ? cone * decayed : 1) : direct * cone);
    const double send_hf =
        e.send_hf * (e.hf_auto ? cone_hf : 1) * std::pow(e.reverb_air, meters * e.air);
    const double direct_hf = (e.direct_hf_auto ? cone_hf : 1) * std::pow(0.99426, meters * e.air);

    // The same reverb, fed at unit gain.
    const Signal unit =
        response_of({0, 1, 0, 0, 0, e.decay, 1, 0, e.reverb_air, 1, 1, 1, 1, 1, 0}, true);
    const Signal wet = response_of(e, true);
    CHECK(size_at(wet, 40) / size_at(unit, 40) == doctest::Approx(level).epsilon(0.002).scale(0));
    CHECK(size_at(wet, 5000) / size_at(unit, 5000) ==
          doctest::Approx(level * send_hf).epsilon(0.002).scale(0));
    const Signal dry = response_of(e, false);
    CHECK(size_at(dry, 0) == doctest::Approx(e.gain * direct * cone).epsilon(1e-4).scale(0));
    CHECK(size_at(dry, 5000) ==
          doctest::Approx(e.gain * direct * cone * direct_hf).epsilon(1e-4).scale(0));
  }
}

/// An equaliser at its defaults passes its input on.
ALuint wire_slot() { return slot_with(AL_EFFECT_EQUALIZER); }

TEST_CASE_FIXTURE(Loopback, "a slot has a gain, and can feed another, but not itself") {
  const ALuint last = wire_slot();
  const ALuint first = wire_slot();
  alSourcei(source, AL_DIRECT_FILTER, band_pass(0));
  send_to(source, first);
  play(steady());
  const double once = settled();
  REQUIRE(once > 0.3);
  alAuxiliaryEffectSlotf(first, AL_EFFECTSLOT_GAIN, 0.5);
  alAuxiliaryEffectSlotf(last, AL_EFFECTSLOT_GAIN, 0.25);
  CHECK(settled() == about(once / 2));
  CHECK_ERROR(alAuxiliaryEffectSloti(first, AL_EFFECTSLOT_TARGET_SOFT, static_cast<ALint>(last)),
              AL_NO_ERROR);
  CHECK(settled() == about(once / 2 * (once / 0.5) / 4));
  CHECK_ERROR(alAuxiliaryEffectSloti(last, AL_EFFECTSLOT_TARGET_SOFT, static_cast<ALint>(first)),
              AL_INVALID_OPERATION);
  CHECK_ERROR(alAuxiliaryEffectSloti(last, AL_EFFECTSLOT_TARGET_SOFT, 60), AL_INVALID_VALUE);
  CHECK_ERROR(alDeleteAuxiliaryEffectSlots(1, &last), AL_INVALID_OPERATION);
}

TEST_CASE_FIXTURE(Loopback, "sends, filters and effects come and go with no click") {
  const ALuint slot = wire_slot();
  const ALuint other = wire_slot();
  play(steady());
  Signal out = render(100);
  for (const auto& change : std::vector<std::function<void()>>{
           [&] { send_to(source, slot); }, [&] { send_to(source, other); },
           [&] { alSourcei(source, AL_DIRECT_FILTER, band_pass(0.5, 0.1F, 0.5)); },
           [&] { alAuxiliaryEffectSlotf(slot, AL_EFFECTSLOT_GAIN, 0); },
           [&] {
             alAuxiliaryEffectSloti(other, AL_EFFECTSLOT_TARGET_SOFT, static_cast<ALint>(slot));
           },
           [&] { alAuxiliaryEffectSlotf(slot, AL_EFFECTSLOT_GAIN, 1); },
           [&] { alAuxiliaryEffectSloti(other, AL_EFFECTSLOT_TARGET_SOFT, 0); },
           [&] { alAuxiliaryEffectSloti(other, AL_EFFECTSLOT_EFFECT, 0); },
           [&] { alSourceStop(source); }}) {
    change();

    std::ranges::copy(render(2560), std::back_inserter(out));
  }
  CHECK(largest_step(Signal(out.begin() + 1, out.end())) < 0.02);
  CHECK(out[2600] > 0.8);
  CHECK(out.back() == 0);
}

TEST_CASE_FIXTURE(Loopback, "a tail outlives its source, and a reset starts its effect anew") {
  const ALuint slot = slot_with(AL_EFFECT_REVERB);
  send_to(source, slot);
  play(steady(100));
  render(1000);
  alDeleteSources(1, &source);
  CHECK(rms(render(10000), 5000, 10000) > 1e-4);
  REQUIRE(alcResetDeviceSOFT(device, format(ALC_STEREO_SOFT).data()) == ALC_TRUE);
  channels = 2;
  CHECK(rms(render(1000), 0, 2000) == 0);
  source = source_with(steady(100));
  send_to(source, slot);
  alSourcePlay(source);
  CHECK(rms(render(10000), 10000, 20000) > 1e-4);
}

TEST_CASE_FIXTURE(Loopback, "changes to a slot are held with the others") {
  const ALuint slot = wire_slot();
  send_to(source, slot);
  play(steady());
  const double both = settled();
  alDeferUpdatesSOFT();
  alAuxiliaryEffectSlotf(slot, AL_EFFECTSLOT_GAIN, 0);
  CHECK(settled() == about(both));
  alProcessUpdatesSOFT();
  CHECK(settled() == about(0.5));
}

TEST_CASE_FIXTURE(
    Loopback, "a reset keeps effects while changes are held, and frees the slots of lost sends") {
  const ALuint slot = wire_slot();
  const ALuint lost = wire_slot();
  alSourcei(source, AL_DIRECT_FILTER, band_pass(0));
  send_to(source, slot);
  alSource3i(source, AL_AUXILIARY_SEND_FILTER, static_cast<ALint>(lost), 3, band_pass(0));
  play(steady());
  const double wet = settled();
  alDeferUpdatesSOFT();
  std::vector<ALCint> attributes = format(ALC_MONO_SOFT);
  attributes[1] = 44100;
  attributes.insert(attributes.begin(), {ALC_MAX_AUXILIARY_SENDS, 1});
  REQUIRE(alcResetDeviceSOFT(device, attributes.data()) == ALC_TRUE);
  CHECK(settled() == doctest::Approx(wet).epsilon(0.01));
  CHECK_ERROR(alDeleteAuxiliaryEffectSlots(1, &lost), AL_NO_ERROR);
}

/// Random EFX calls, good and bad, between renders that are split into blocks of `block`.
Signal after_random_efx_calls(int seed, int block) {
  Loopback rig(ALC_STEREO_SOFT, 2);
  REQUIRE(alcResetDeviceSOFT(rig.device,
                             Loopback::format(ALC_STEREO_SOFT, seed % 4 == 0 ? 1 : 0).data()));
  Random random(seed);
  if (seed % 2 == 0) alEnable(AL_DISTANCE_DELAY_MODEL_AAX);
  Signal noise(4000);
  for (float& sample : noise) sample = static_cast<float>(random.between(-0.3, 0.3));
  std::array<ALuint, 3> slots{};
  std::array<ALuint, 3> sources{};
  for (int i = 0; i < 3; ++i) {
    slots[i] = slot_with(AL_EFFECT_ECHO);
    sources[i] =
        source_with(Loopback::buffer(noise,
                                     std::array{AL_FORMAT_MONO_FLOAT32, AL_FORMAT_STEREO_FLOAT32,
                                                AL_FORMAT_BFORMAT3D_FLOAT32}[i],
                                     44100));
  }
  ALuint effect = 0;
  alGenEffects(1, &effect);
  Signal out;
  for (int call = 0; call < 150; ++call) {
    const ALuint source = sources[random.below(3)];
    ALuint& slot = slots[random.below(3)];
    const auto share = static_cast<float>(random.between(-0.1, 1.1));
    const int pick = random.below(14);
    switch (random.below(13)) {
      case 0:
        alEffecti(effect, AL_EFFECT_TYPE, pick == 13 ? AL_EFFECT_EAXREVERB : pick);
        [[fallthrough]];
      case 1:
        alEffectf(effect, pick, share);
        alAuxiliaryEffectSloti(slot, AL_EFFECTSLOT_EFFECT, static_cast<ALint>(effect));
        break;
      case 2: send_to(source, pick == 0 ? 0 : slot, band_pass(1, share), pick % 5); break;
      case 3: alSourcei(source, AL_DIRECT_FILTER, band_pass(1, share, 1 - share)); break;
      case 4: alAuxiliaryEffectSlotf(slot, AL_EFFECTSLOT_GAIN, share); break;
      case 5: alAuxiliaryEffectSloti(slot, AL_EFFECTSLOT_TARGET_SOFT, pick % 4); break;
      case 6:
        alDeleteAuxiliaryEffectSlots(1, &slot);
        if (alIsAuxiliaryEffectSlot(slot) == AL_FALSE) slot = slot_with(AL_EFFECT_CHORUS);
        break;
      case 7:
        alSource3f(source, AL_POSITION, share, 0, -3);
        alSourcef(source, AL_AIR_ABSORPTION_FACTOR, 9 * share);
        break;
      case 8:
        alListenerfv(AL_ORIENTATION, std::array<ALfloat, 6>{share, 0, -1, 0, 1, 0}.data());
        break;
      case 9: alSourceStop(source); break;
      case 10:
        alSourcePlayAtTimeSOFT(
            source, std::ssize(out) / 2 * 1'000'000'000 / kRate + ALint64SOFT{pick} * 500'000);
        break;
      default: alSourcePlay(source);
    }
    for (int left = random.below(300); left > 0; left -= block)
      std::ranges::copy(rig.render(std::min(left, block)), std::back_inserter(out));
  }
  return out;
}

TEST_CASE("random EFX calls give the same finite sound in blocks of any size") {
  for (int seed = 0; seed < 16; ++seed) {
    const Signal whole = after_random_efx_calls(seed, 1000);
    CHECK(rms(whole, 0, std::ssize(whole)) > 0.01);
    CHECK(max_error(whole, 0, std::ssize(whole), 0) < 100);
    CHECK_MESSAGE((whole == after_random_efx_calls(seed, 23)), "seed ", seed);
  }
}

}  // namespace
}  // namespace earshot::test
