#include "foreign/foreign_al.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "acoustics/sampled_curve.h"
#include "mixer/segments.h"
#include "text/escape.h"

namespace earshot::foreign {
namespace {

using al::Attribute;

constexpr const char* kDelayExtension = "AL_AAX_distance_delay_model";

/// Other libraries have no fader, the gain that a source gets from its buses. Scaling a source's
/// gain and both its bounds has the same result.
constexpr std::array kScaledByFader{Attribute::gain, Attribute::min_gain, Attribute::max_gain};

/// The nearest finite float.
float narrowed(double value) { return static_cast<float>(std::clamp(value, -al::kAny, al::kAny)); }

}  // namespace

ForeignAl::ForeignAl(const OpenAlLibrary& library, const scene::Scene& scene,
                     const Cancellation& cancellation)
    : al_(library, scene.output.device, static_cast<int>(scene.count_al_sources())),
      cancellation_(cancellation),
      rate_(scene.output.device.rate),
      channels_(scene.output.device.channels()),
      resampler_(al_.find_resampler(scene.output.device.interpolation)),
      has_delay_(al_.alIsExtensionPresent(kDelayExtension) != AL_FALSE) {
  if (scene.space.room) al_.note_missing("has no rooms or ground, so there are no reflections");
  if (scene.space.air) al_.note_missing("has no `air`, so that absorbs nothing");
}

ForeignAl::~ForeignAl() {
  for (std::uint32_t name = 1; name <= sources_.size(); ++name) {
    if (find(al::SourceName{name}).name != 0) ForeignAl::delete_source(al::SourceName{name});
  }
  al_.alDeleteBuffers(static_cast<ALsizei>(buffers_.size()), buffers_.data());
}

ForeignEffects* ForeignAl::efx() {
  if (!efx_ && al_.require_of_device("ALC_EXT_EFX", "there are no filters or effects"))
    efx_.emplace(al_);
  return efx_ ? &*efx_ : nullptr;
}

al::SlotName ForeignAl::create_slot() {
  return efx() != nullptr ? efx()->create_slot() : al::SlotName{};
}

void ForeignAl::set_slot(al::SlotName slot, const al::SlotSettings& settings) {
  if (efx() != nullptr) efx()->set_slot(slot, settings);
}

al::BufferName ForeignAl::create_buffer(const inputs::Sound& sound) {
  const ALuint buffer = buffers_.emplace_back(al_.upload(*sound));
  if (sound->loop) al_.set_loop(buffer, *sound->loop, sound->frames());
  return al::BufferName{buffer};
}

al::SourceName ForeignAl::create_source(std::span<const al::BufferName> queue) {
  // A source has two names: `name` in the other library, and `own_name` for our caller.
  ALuint name = 0;
  al_.alGenSources(1, &name);
  if (al_.alGetError() != AL_NO_ERROR) {
    throw Unsupported(fmt::format("{} gives no more than {} sources",
                                  text::backticked(al_.library.name()), sources_.size()));
  }
  if (free_names_.empty())
    free_names_.push_back(al::SourceName{static_cast<std::uint32_t>(sources_.size() + 1)});
  const al::SourceName own_name = free_names_.back();
  free_names_.pop_back();
  sources_.resize(std::max(sources_.size(), static_cast<std::size_t>(own_name)));
  find(own_name).name = name;
  if (resampler_ >= 0) al_.alSourcei(name, AL_SOURCE_RESAMPLER_SOFT, resampler_);
  set_queue(own_name, queue);
  return own_name;
}

void ForeignAl::set_queue(al::SourceName source, std::span<const al::BufferName> queue) {
  const ALuint name = find(source).name;
  // A single buffer is attached as a static one. Several are queued, after the source is emptied.
  al_.alSourcei(name, AL_BUFFER, queue.size() == 1 ? static_cast<ALint>(queue.front()) : 0);
  for (const al::BufferName entry : queue) {
    const auto buffer = static_cast<ALuint>(entry);
    if (queue.size() > 1) al_.alSourceQueueBuffers(name, 1, &buffer);
  }
  al_.check("a source's buffers");
}

bool ForeignAl::require_delay() {
  uses_delay_ = al_.require(kDelayExtension, "there is no distance delay");
  return uses_delay_;
}

ALint ForeignAl::supported_model(double token) {
  const al::ModelInfo& info = *al::find_model(static_cast<al::Token>(token));
  if (info.token_name.empty())
    al_.note_missing("has no token for delay without attenuation, so such a source is not delayed");
  return al::token_of(info.model, info.delayed && !info.token_name.empty() && require_delay());
}

void ForeignAl::send(const Object& object, Attribute attribute) {
  const al::AttributeInfo& info = al::info(attribute);
  const al::Properties& properties = object.properties;
  if (al::is_efx(attribute) && efx() == nullptr) return;
  if (info.kind == al::Kind::curve) return send_curve(object);
  // The remaining attributes without a token belong to the direct filter or to a send.
  if (info.token == al::kNoToken) return efx()->attach(object.name, attribute, properties);
  if (info.kind == al::Kind::model) {
    if (al_.alIsExtensionPresent("AL_EXT_source_distance_model") == AL_FALSE)
      return;  // `enable` has noted the shortcoming
    return al_.alSourcei(object.name, info.token, supported_model(properties.number(attribute)));
  }
  if (info.kind == al::Kind::flag || info.kind == al::Kind::choice) {
    auto value = static_cast<ALint>(properties.number(attribute));
    if (attribute == Attribute::resampler)
      value = al_.find_resampler(static_cast<sound::Interpolation>(value));
    if (value >= 0) al_.alSourcei(object.name, info.token, value);
    return;
  }
  // The library reads as many floats as the attribute has: six for the orientation.
  Vec3 first = properties.value(attribute);
  if (std::ranges::count(kScaledByFader, attribute) > 0) first.x *= object.fader;
  if (info.token == AL_ORIENTATION) first = properties.vector(Attribute::at);
  if (info.token == AL_STEREO_ANGLES)
    first = {properties.number(Attribute::left_angle), properties.number(Attribute::right_angle)};
  const Vec3& up = properties.vector(Attribute::up);
  const std::array values{narrowed(first.x), narrowed(first.y), narrowed(first.z),
                          narrowed(up.x),    narrowed(up.y),    narrowed(up.z)};
  if (&object == &listener_) return al_.alListenerfv(info.token, values.data());
  al_.alSourcefv(object.name, info.token, values.data());
}

void ForeignAl::send_fader(Object& object, Frame frame) {
  const double fader = object.properties.fader_at(static_cast<double>(frame) / rate_);
  if (std::exchange(object.fader, fader) == fader) return;
  if (uses_delay_ && frame > 0)
    al_.note("has no buses, so a change of a bus's gain is heard late, by the distance delay");
  for (const Attribute attribute : kScaledByFader) send(object, attribute);
}

void ForeignAl::send_curve(const Object& object) {
  const auto set_curve = al_.optional_function<LPALSOURCEDISTANCECURVEEARSHOT>(
      "alSourceDistanceCurveEARSHOT", "AL_EARSHOT_distance_curve",
      "sources follow their distance models");
  if (set_curve == nullptr) return;
  acoustics::DistanceCurve curve =
      object.properties.curve() ? *object.properties.curve() : acoustics::DistanceCurve{};
  if (curve.engine || curve.in_db) curve = acoustics::sampled(curve);
  std::vector<ALfloat> pairs;
  for (const auto& point : curve.points)
    pairs.insert(pairs.end(), {narrowed(point.distance), narrowed(point.gain)});
  set_curve(object.name, AL_CURVE_LINEAR_EARSHOT + static_cast<ALenum>(curve.interpolation),
            static_cast<ALsizei>(curve.points.size()), pairs.data());
}

void ForeignAl::set(Object& object, Attribute attribute, const al::Setting& setting) {
  object.properties.set(attribute, setting);
  if (attribute == Attribute::fader) {
    send_fader(object, clock_);
    return al_.check("a bus's gain");
  }
  object.properties.move_to(static_cast<double>(clock_) / rate_);
  object.automated.erase(attribute);
  if (setting.automation || setting.follows_position) object.automated.insert(attribute);
  send(object, attribute);
  if (attribute == Attribute::position) send(object, Attribute::velocity);
  al_.check(al::info(attribute).name);
}

void ForeignAl::send_automated(Object& object, Frame frame) {
  if (object.properties.has_fader()) send_fader(object, frame);
  if (!object.properties.is_automated()) return;
  object.properties.move_to(static_cast<double>(frame) / rate_);
  for (const Attribute attribute : object.automated) send(object, attribute);
}

void ForeignAl::set_source(al::SourceName source, Attribute attribute, const al::Setting& setting) {
  set(find(source), attribute, setting);
}

void ForeignAl::set_listener(Attribute attribute, const al::Setting& setting) {
  set(listener_, attribute, setting);
}

void ForeignAl::set_world(Attribute attribute, double value) {
  if (attribute == Attribute::distance_model) al_.alDistanceModel(supported_model(value));
  if (attribute == Attribute::speed_of_sound) al_.alSpeedOfSound(narrowed(value));
  if (const float meters = narrowed(value);
      attribute == Attribute::meters_per_unit && efx() != nullptr)
    al_.alListenerfv(AL_METERS_PER_UNIT, &meters);
  if (attribute == Attribute::doppler_velocity) al_.alDopplerVelocity(narrowed(value));
  if (attribute == Attribute::doppler_factor) al_.alDopplerFactor(narrowed(value));
  al_.check(al::info(attribute).name);
}

void ForeignAl::enable(al::Capability capability, bool enabled) {
  const bool is_delay = capability == al::Capability::distance_delay;
  if (is_delay && !enabled && !has_delay_) return;
  if (is_delay ? require_delay()
               : al_.require("AL_EXT_source_distance_model",
                             "every source has the default distance model")) {
    (enabled ? al_.alEnable : al_.alDisable)(static_cast<ALenum>(capability));
  }
}

void ForeignAl::command(al::Transition command, al::SourceName source) {
  Object& object = find(source);
  switch (command) {
    case al::Transition::play:
      send_automated(object, mixer::next_tick(clock_));
      playing_.insert(source);
      return al_.alSourcePlay(object.name);
    case al::Transition::pause: return al_.alSourcePause(object.name);
    case al::Transition::stop: return al_.alSourceStop(object.name);
    case al::Transition::rewind: return al_.alSourceRewind(object.name);
  }
}

void ForeignAl::seek(al::SourceName source, double seconds) {
  const float offset = narrowed(seconds);
  al_.alSourcefv(find(source).name, AL_SEC_OFFSET, &offset);
  al_.check("an offset");
}

void ForeignAl::replay(al::SourceName source, const al::QueueChange& change) {
  find(source).queue.change(al_, find(source).name, change);
}

void ForeignAl::replay(al::SourceName source, const al::TransportCommand& command,
                       Frame not_before) {
  using Kind = al::TransportCommand::Kind;
  Object& object = find(source);
  const Frame overdue_frames = object.queue.catch_up(al_, object.name);
  if (not_before > clock_)
    al_.note_missing("is not asked to wait with a start, so such sounds begin early");
  if (command.kind == Kind::seek) {
    al_.alSourcei(object.name, AL_SAMPLE_OFFSET,
                  static_cast<ALint>(overdue_frames + command.offset));
    return al_.check("an offset");
  }
  this->command(command.kind == Kind::pause    ? al::Transition::pause
                : command.kind == Kind::stop   ? al::Transition::stop
                : command.kind == Kind::rewind ? al::Transition::rewind
                                               : al::Transition::play,
                source);
}

void ForeignAl::delete_source(al::SourceName source) {
  Object& object = find(source);
  object.queue.clear(al_, object.name);
  al_.alDeleteSources(1, &object.name);
  object = {};
  playing_.erase(source);
  free_names_.push_back(source);
}

void ForeignAl::hold_changes(bool held) {
  const auto call = al_.optional_function<LPALDEFERUPDATESSOFT>(
      held ? "alDeferUpdatesSOFT" : "alProcessUpdatesSOFT", "AL_SOFT_deferred_updates",
      "changes are heard at once");
  if (call != nullptr) call();
}

void ForeignAl::reset_delay(al::SourceName source) {
  if (has_delay_ && find(source).name != 0)
    al_.alSourcei(find(source).name, AL_DISTANCE_DELAY_MODEL_AAX, AL_INITIAL);
}

void ForeignAl::reset_all_delays() {
  for (std::uint32_t name = 1; has_delay_ && name <= sources_.size(); ++name)
    reset_delay(al::SourceName{name});
}

al::SourceState ForeignAl::state(al::SourceName source) {
  if (source == al::SourceName{}) return al::SourceState::initial;
  ALint state = AL_INITIAL;
  al_.alGetSourcei(find(source).name, AL_SOURCE_STATE, &state);
  return static_cast<al::SourceState>(state);
}

void ForeignAl::render(Frame frames, float* interleaved) {
  std::vector<float> tick(mixer::kTick * channels_);
  for (const Frame end = clock_ + frames; clock_ < end;) {
    cancellation_.throw_if_requested();
    if (clock_ % mixer::kTick == 0) {
      std::erase_if(playing_, [this](al::SourceName source) {
        return state(source) != al::SourceState::playing;
      });
      send_automated(listener_, clock_ + mixer::kTick);
      for (const al::SourceName source : playing_)
        send_automated(find(source), clock_ + mixer::kTick);
      al_.check("a track's value");
    }
    const Frame count = std::min(end, mixer::next_tick(clock_)) - clock_;
    // Other libraries keep playing in a suspended context, so suspended frames are not rendered at
    // all.
    const Frame played = std::clamp<Frame>(frames_to_suspension_, 0, count);
    frames_to_suspension_ -= played;
    al_.render(played, tick.data());
    std::fill(tick.begin() + played * channels_, tick.end(), 0.0F);
    clock_ += count;
    for (Frame i = 0; interleaved != nullptr && i < count * channels_; ++i) {
      if (!std::isfinite(tick[i])) ++repaired_samples_;
      *interleaved++ = std::isfinite(tick[i]) ? tick[i] : 0;
    }
  }
}

}  // namespace earshot::foreign
