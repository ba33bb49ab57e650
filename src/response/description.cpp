#include "response/description.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "text/escape.h"
#include "text/json_writer.h"
#include "text/words.h"

namespace earshot::response {
namespace {

struct FigureInfo {
  std::string_view key;  ///< in JSON
  std::string_view name;
  std::string_view unit;
  int decimals;  ///< in the table
  Figure BandFigures::*member;
};

constexpr auto kFigures = std::to_array<FigureInfo>({
    {"t30", "T30", "s", 3, &BandFigures::t30},
    {"edt", "EDT", "s", 3, &BandFigures::edt},
    {"c50", "C50", "dB", 1, &BandFigures::c50},
    {"c80", "C80", "dB", 1, &BandFigures::c80},
    {"drr", "DRR", "dB", 1, &BandFigures::drr},
});

std::string band_name(const BandFigures& band) {
  return band.hertz == 0 ? "all" : fmt::format("{} Hz", band.hertz);
}

/// A line for each reason why a figure is left out, which names the bands unless it holds for all.
std::string reasons_for(const FigureInfo& info, const std::vector<BandFigures>& bands) {
  std::string lines;
  std::vector<std::string_view> told;
  for (const BandFigures& first : bands) {
    const std::string_view reason = (first.*info.member).reason;
    if (reason.empty() || std::ranges::count(told, reason) > 0) continue;
    told.push_back(reason);
    std::string names;
    std::size_t count = 0;
    for (const BandFigures& band : bands) {
      if ((band.*info.member).reason == reason)
        names += (count++ == 0 ? " for " : ", ") + band_name(band);
    }
    lines += fmt::format("  no {}{} ({})\n", info.name, count < bands.size() ? names : "", reason);
  }
  return lines;
}

}  // namespace

std::string Description::text() const {
  std::string table = fmt::format("{} at {:.3f} s: {:.3f} s, {}, {} Hz", text::printable(source),
                                  at, static_cast<double>(response.frames()) / response.rate,
                                  text::count_of(response.channels, "channel"), response.rate);
  if (response.channels > 1) {
    table += figures.channel ? fmt::format("; figures of channel {}", *figures.channel)
                             : "; figures of all channels together";
  }
  table += fmt::format("\n{:9}", "");
  for (const BandFigures& band : figures.bands) table += fmt::format("{:>9}", band_name(band));
  std::string reasons;
  for (const FigureInfo& info : kFigures) {
    table += fmt::format("\n  {}, {:2}", info.name, info.unit);
    for (const BandFigures& band : figures.bands) {
      const std::optional<double> value = (band.*info.member).value;
      table += value ? fmt::format("{:9.{}f}", *value, info.decimals) : fmt::format("{:>9}", "-");
    }
    reasons += reasons_for(info, figures.bands);
  }
  return table + '\n' + reasons;
}

std::string Description::json() const {
  constexpr int kDigits = 5;
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object().member("source", source).member("at", at).member("rate", response.rate);
  json.member("frames", response.frames()).member("channels", response.channels);
  json.member("channel", figures.channel).key("bands").begin_array();
  for (const BandFigures& band : figures.bands) {
    json.begin_object().member("hertz", band.hertz > 0 ? std::optional(band.hertz) : std::nullopt);
    for (const FigureInfo& info : kFigures) {
      const std::optional<double> value = (band.*info.member).value;
      value ? json.key(info.key).significant(*value, kDigits) : json.key(info.key).null();
    }
    json.key("left_out").begin_object();
    for (const FigureInfo& info : kFigures) {
      if (const Figure& figure = band.*info.member; !figure.value)
        json.member(info.key, figure.reason);
    }
    json.end().end();
  }
  return json.end().end().text();
}

}  // namespace earshot::response
