#include <fmt/core.h>

#include "effects/effect.h"
#include "scene/limits.h"
#include "scene/read/reading.h"
#include "sound/filter_rate.h"
#include "sound/resampler.h"
#include "spatial/panner.h"
#include "tracks/limits.h"

namespace earshot::scene {
namespace {

double read_number_or_gain(const Field& field, std::string_view name, double min, double max) {
  const auto gain =
      field.is_text() && is_gain(name) ? tracks::parse_decibels(field.text()) : std::nullopt;
  if (!gain) return field.number(min, max);
  if (*gain < min || *gain > max)
    field.fail(
        fmt::format("that is {:.4g}, but must be {}", *gain, tracks::describe_range(min, max)));
  return *gain;
}

Vec3 read_parameter(const Field& field, const effects::ParameterInfo& info) {
  using Kind = effects::ParameterInfo::Kind;
  if (info.kind == Kind::number) return {read_number_or_gain(field, info.name, info.min, info.max)};
  if (info.kind == Kind::flag && !field.is_number()) return {field.flag() ? 1.0 : 0.0};
  if (info.kind == Kind::vector) {
    if (!field.is_list() || field.size() != 3) field.fail_expected("[x, y, z]");
    return {field[0].number(info.min, info.max), field[1].number(info.min, info.max),
            field[2].number(info.min, info.max)};
  }
  if (info.kind == Kind::choice && field.is_text()) {
    const auto named = std::ranges::find(info.choices, text::lowercase(text::trim(field.text())));
    if (named == info.choices.end()) field.fail_unknown(info.name, field.text(), info.choices);
    return {static_cast<double>(named - info.choices.begin())};
  }
  return {static_cast<double>(
      field.integer(static_cast<std::int64_t>(info.min), static_cast<std::int64_t>(info.max)))};
}

std::vector<std::string_view> keys_of(effects::Type type) {
  std::vector<std::string_view> keys{"slot_gain"};
  for (const effects::ParameterInfo& info : effects::find_type(type)->parameters)
    keys.push_back(info.name);
  return keys;
}

EffectChange read_values(const Fields& fields, effects::Type type) {
  EffectChange change;
  for (const effects::ParameterInfo& info : effects::find_type(type)->parameters)
    fields.with(info.name, [&](const Field& f) {
      change.values.emplace_back(info.name, read_parameter(f, info));
    });
  fields.with("slot_gain", [&](const Field& f) {
    change.slot_gain = read_number_or_gain(f, "slot_gain", 0, 1);
  });
  return change;
}

effects::Type read_type(const Field& effect) {
  std::vector<text::Named<effects::Type>> named;
  for (const effects::TypeInfo& info : effects::types()) {
    if (!info.name.empty()) named.push_back({info.name, info.type});
  }
  for (const auto& [key, value] : effect.members()) {
    if (text::equal_ignoring_case(key, "type")) return value.choice(named, "effect type");
  }
  effect.fail(R"(an effect needs a type, such as "type": "reverb")");
}

/// The response as AmbiX, if its channels can be that and neither the file nor the scene says what
/// they are. A mask of speakers does not count, as many programs write one for any four channels.
inputs::Sound guess_field(const Field& name, const inputs::SoundFile& file,
                          const inputs::Sound& response) {
  const int channels = response->channels;
  if (file.channels || response->mask == sound::kMaskField || channels <= 2) return response;
  if (channels != 4 && channels != 9 && channels != 16)
    name.fail(fmt::format(R"(it has {} channels, but a response is mono, stereo, or AmbiX with 4, )"
                          R"(9 or 16; for others add "channels": "speakers" or "fuma")",
                          channels));
  name.warn(fmt::format(R"({} is not marked as ambisonic, and its {} channels are taken as AmbiX; )"
                        R"(add "channels": "ambix", "fuma" or "speakers")",
                        file.input.shown(), channels));
  return std::make_shared<sound::Samples>(sound::Samples{response->rate, channels, response->planes,
                                                         sound::kMaskField, response->store});
}

inputs::Sound read_response(const Fields& fields, Reading& reading) {
  const Field& name = fields.need("file", "\"hall.wav\"");
  inputs::SoundFile file{reading.read_input(name)};
  fields.with("channels", [&](const Field& f) {
    file.channels = f.choice(inputs::kChannelKinds, "kind of channels");
  });
  inputs::LoadedSound loaded;
  try {
    loaded = reading.load(file);
  } catch (const InputError& error) {
    name.fail(error.what());
  }
  if (loaded.warning) name.warn(*loaded.warning);
  inputs::Sound labelled = guess_field(name, file, loaded.sound);
  const sound::Samples& response = *labelled;
  if (response.channels > effects::Effect::kMostChannels)
    name.fail(fmt::format("it has {} channels, and the limit for a response is {}",
                          response.channels, effects::Effect::kMostChannels));
  if (response.mask != sound::kMaskField &&
      !spatial::can_route(response.channel_set(), reading.scene.output.device))
    name.fail(fmt::format(
        "the file does not say which speakers its {} channels are for; give it a channel mask, or "
        "use a layout that lists as many speakers",
        response.channels));
  if (response.frames() > Frame{kMaxResponseSeconds} * response.rate)
    name.fail(
        fmt::format("it is longer than the limit of {} s for a response", kMaxResponseSeconds));
  if (response.rate > reading.rate() * dsp::SincBank::kMaxStep)
    name.fail("its rate is too far above the output's");
  if (response.rate == reading.rate()) return labelled;
  return std::make_shared<sound::Samples>(sound::filter_at_rate(response, reading.rate()));
}

void read_effect(const Field& field, Effect& effect, Reading& reading) {
  const effects::Type type = read_type(field);
  effect.parameters = effects::Parameters(type);
  std::vector<std::string_view> keys = keys_of(type);
  keys.emplace_back("type");
  if (type == effects::Type::convolution) keys.insert(keys.end(), {"file", "channels"});
  const Fields fields(field, keys);
  read_values(fields, type).apply_to(effect);
  if (type == effects::Type::convolution && fields.all_known())
    effect.parameters.response = read_response(fields, reading);
}

void read_gains(const Fields& fields, al::Attribute first, Reading& reading, Settings& settings) {
  for (const al::Attribute attribute : {first, first + 1, first + 2}) {
    fields.with(al::info(attribute).name, [&](const Field& f) {
      settings.assign(attribute, read_track(f, shape_of(attribute), reading));
    });
  }
}

}  // namespace

void read_effects(const Field& object, Reading& reading) {
  std::vector<Effect>& all = reading.scene.effects;
  for (const auto& member : object.members()) {
    const Field& field = member.second;
    if (is_remark(member.first) && field.is_text()) continue;
    if (all.size() == al::kMaxSlots)
      field.fail(fmt::format("more than the limit of {} effects", al::kMaxSlots));
    field.diagnostics().attempt([&] {
      if (std::ranges::count(all, member.first, &Effect::name) > 0)
        field.fail("duplicate key: there is an effect of this name already; rename one");
      read_effect(field, all.emplace_back(Effect{std::string(member.first), effects::Parameters()}),
                  reading);
    });
  }
}

int read_effect_name(const Field& field, const Reading& reading) {
  std::vector<std::string_view> names;
  for (const Effect& effect : reading.scene.effects) names.push_back(effect.name);
  const auto found = std::ranges::find(names, field.text());
  if (found == names.end()) field.fail_unknown("effect", field.text(), names);
  return static_cast<int>(found - names.begin());
}

EffectChange read_effect_change(const Field& field, int effect, const Reading& reading) {
  const effects::Type type = reading.scene.effects[effect].parameters.type;
  if (type == effects::Type::none) return {};  // its fault is noted
  EffectChange change = read_values(Fields(field, keys_of(type)), type);
  change.effect = effect;
  return change;
}

void read_filter(const Field& field, Reading& reading, Settings& settings) {
  read_gains(Fields(field, {"gain", "gain_hf", "gain_lf"}), al::Attribute::filter_gain, reading,
             settings);
}

void read_sends(const Field& list, Reading& reading, Settings& settings) {
  if (list.size() > al::kMaxSends)
    list.fail(fmt::format("more than the limit of {} sends", al::kMaxSends));
  for (int send = 0; send < al::kMaxSends; ++send) {
    const al::Attribute slot = al::send_attribute(send, al::SendProperty::slot);
    settings.assign(slot, tracks::Track(0.0));
    if (send >= static_cast<int>(list.size())) continue;
    const Fields fields(list[send], {"effect", "gain", "gain_hf", "gain_lf"});
    const al::Attribute first = al::send_attribute(send, al::SendProperty::gain);
    for (int i = 0; i < 3; ++i) settings.assign(first + i, tracks::Track(1.0));
    read_gains(fields, first, reading, settings);
    if (fields.all_known())
      settings.assign(
          slot, tracks::Track(read_effect_name(fields.need("effect", "\"hall\""), reading) + 1.0));
  }
}

}  // namespace earshot::scene
