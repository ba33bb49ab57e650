#include "report/sound_table.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "files/reading.h"
#include "math/portable.h"
#include "platform/paths.h"
#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::report {
namespace {

using inventory::SoundUse;

constexpr std::size_t kSoundColumns = 10;
using SoundRow = std::array<std::string, kSoundColumns>;

double length_of(const scene::Sound& sound) {
  return sound.rate > 0 ? static_cast<double>(sound.frames) / sound.rate : 0;
}

std::string tenths_of_db(double gain) {
  const std::string words = fmt::format("{:.1f}", portable::gain_to_decibels(gain));
  return words == "-0.0" ? "0.0" : words;
}

/// Three significant digits, but never an exponent for a usual distance.
std::string rounded_distance(double distance) {
  if (distance >= 1e9) return fmt::format("{:.3g}", distance);
  return fmt::format("{:.{}f}", distance, distance < 10 ? 2 : distance < 100 ? 1 : 0);
}

std::string extent_cell(const Extent& extent, std::string (*format)(double)) {
  if (extent.is_empty()) return "-";
  const std::string least = format(extent.least);
  const std::string most = format(extent.most);
  return least == most ? least : fmt::format("{} to {}", least, most);
}

SoundRow row_of(const scene::Sound& sound, const SoundUse& use,
                const preflight::PreparedScene& prepared) {
  std::vector<std::string> attenuations;
  for (const scene::AttenuationTerms& terms : use.attenuations)
    attenuations.push_back(terms.text());
  if (use.has_unspatialised_play) attenuations.emplace_back("not placed");
  return {text::printable(sound.name),
          fmt::format("{:.2f}", length_of(sound)),
          fmt::format("{}", sound.channels),
          fmt::format("{}", use.plays),
          fmt::format("{:.2f}", prepared.seconds(use.first_start)),
          fmt::format("{:.2f}", prepared.seconds(use.last_start)),
          extent_cell(use.distance, rounded_distance),
          extent_cell(use.gain, tenths_of_db),
          tenths_of_db(use.peak),
          fmt::format("{}", fmt::join(attenuations, "; "))};
}

/// The first and the last column are text, and the others are aligned to the right.
std::string aligned(const std::vector<SoundRow>& rows) {
  constexpr std::size_t kWidest = 40;  // a longer name pushes only its own row to the right
  std::array<std::size_t, kSoundColumns> widths{};
  for (const SoundRow& row : rows) {
    for (std::size_t i = 0; i < kSoundColumns; ++i)
      widths[i] = std::clamp(row[i].size(), widths[i], kWidest);
  }
  std::string table;
  for (const SoundRow& row : rows) {
    table += fmt::format("{:<{}}", row.front(), widths.front());
    for (std::size_t i = 1; i + 1 < kSoundColumns; ++i)
      table += fmt::format("  {:>{}}", row[i], widths[i]);
    table += fmt::format("  {}\n", row.back());
  }
  return table;
}

/// Games load far more sounds than they play, so only the first few without a name are listed.
std::string unplayed_line(const std::vector<const scene::Sound*>& sounds) {
  constexpr int kMostUnnamed = 5;
  std::vector<std::string> names;
  int unnamed = 0;
  for (const scene::Sound* sound : sounds) {
    if (sound->is_named || ++unnamed <= kMostUnnamed) names.push_back(text::printable(sound->name));
  }
  return fmt::format(
      "never played: {}{}\n", fmt::join(names, ", "),
      unnamed > kMostUnnamed ? fmt::format(" and {} more", unnamed - kMostUnnamed) : "");
}

std::string sentence_of(const inventory::Finding& finding, const scene::Scene& scene) {
  if (!finding.sound) return "the mix " + finding.message;
  return fmt::format("sound \"{}\" {}", text::printable(scene.sounds[*finding.sound].name),
                     finding.message);
}

constexpr int kJsonDigits = 7;  // as many as a float has

void write_extent(const Extent& extent, text::JsonWriter& json) {
  if (extent.is_empty()) {
    json.null();
    return;
  }
  json.begin_array().significant(extent.least, kJsonDigits).significant(extent.most, kJsonDigits);
  json.end();
}

void write_sound(const scene::Sound& sound, const SoundUse& use,
                 const preflight::PreparedScene& prepared, text::JsonWriter& json) {
  const auto start = [&](Frame frame) {
    return use.plays > 0 ? std::optional(prepared.seconds(frame)) : std::nullopt;
  };
  json.begin_object().member("name", sound.name).member("length", length_of(sound));
  json.member("rate", sound.rate).member("channels", sound.channels).member("plays", use.plays);
  json.member("first", start(use.first_start)).member("last", start(use.last_start));
  json.member("time_played", prepared.seconds(use.frames_played));
  write_extent(use.distance, json.key("distance"));
  write_extent(use.distance_gain, json.key("distance_gain"));
  write_extent(use.gain, json.key("gain"));
  json.key("peak").significant(use.peak, kJsonDigits).key("attenuation").begin_array();
  for (const scene::AttenuationTerms& terms : use.attenuations) {
    json.begin_object().member("model", terms.model);
    for (const auto& [name, extent] : terms.values) write_extent(extent, json.key(name));
    json.end();
  }
  json.end().end();
}

}  // namespace

std::string sound_table(const inventory::Inventory& inventory,
                        const preflight::PreparedScene& prepared) {
  const scene::Scene& scene = prepared.scene;
  std::vector<SoundRow> rows{{"sound", "length", "channels", "plays", "first", "last", "distance",
                              "gain dB", "peak dBFS", "attenuation"}};
  std::vector<const scene::Sound*> unplayed;
  std::int64_t plays = 0;
  for (const int sound : inventory.order) {
    const SoundUse& use = inventory.uses[sound];
    plays += use.plays;
    if (use.plays > 0) {
      rows.push_back(row_of(scene.sounds[sound], use, prepared));
    } else {
      unplayed.push_back(&scene.sounds[sound]);
    }
  }
  std::string table = fmt::format(
      "{}: {} of {} in {:.3f} s\n", files::shown(scene.file), text::count_of(plays, "play"),
      text::count_of(std::ssize(rows) - 1, "sound"), prepared.seconds());
  if (plays > 0) table += aligned(rows);
  if (!unplayed.empty()) table += unplayed_line(unplayed);
  if (!inventory.mix.first_over)
    table += fmt::format("the mix peaks at {} dBFS\n", tenths_of_db(inventory.mix.peak));
  for (const inventory::Finding& finding : inventory.findings)
    table += fmt::format("note: {}\n", sentence_of(finding, scene));
  return table;
}

std::string sound_table_json(const inventory::Inventory& inventory,
                             const preflight::PreparedScene& prepared) {
  const scene::Scene& scene = prepared.scene;
  const std::optional<Frame>& over = inventory.mix.first_over;
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object().member("scene", platform::path_text(scene.file));
  json.member("duration", prepared.seconds());
  json.member("peak", over ? std::nullopt : std::optional(static_cast<float>(inventory.mix.peak)));
  json.member("clips_at", over ? std::optional(prepared.seconds(*over)) : std::nullopt);
  json.key("sounds").begin_array();
  for (const int sound : inventory.order)
    write_sound(scene.sounds[sound], inventory.uses[sound], prepared, json);
  json.end().key("findings").begin_array();
  for (const inventory::Finding& finding : inventory.findings) {
    json.begin_object().member("kind", finding.kind);
    json.member("sound",
                finding.sound ? std::optional(scene.sounds[*finding.sound].name) : std::nullopt);
    json.member("message", sentence_of(finding, scene)).end();
  }
  return json.end().end().end_line().text();
}

}  // namespace earshot::report
