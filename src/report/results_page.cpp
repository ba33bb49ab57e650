// The HTML page of `earshot verify --report`, declared in results.h. Failures and changed goldens
// come first, each with charts of the gains that differ and waveforms of an excerpt. The other
// scenes are listed after them.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "audiofile/writer.h"
#include "dsp/quantize.h"
#include "files/folders.h"
#include "math/portable.h"
#include "platform/paths.h"
#include "report/gain_chart.h"
#include "report/page.h"
#include "report/results.h"
#include "text/escape.h"

namespace earshot::report {
namespace {

using golden::Result;

// In pixels. A lane is the strip in which one channel's waveform is drawn.
constexpr int kWidth = 900;
constexpr int kLaneHeight = 56;
/// How many failures get charts and audio. More would make a page too large for a browser, so
/// later failures get only their text.
constexpr int kMostDrawn = 20;

/// An SVG waveform of interleaved samples: for each channel and each column of pixels, a line from
/// the lowest sample to the highest. An amplitude of `scale` nearly fills a lane. `marker` is the
/// place of a dashed line, from 0 at the left to 1 at the right.
std::string waveform(std::span<const float> samples, int channels, double scale, double marker) {
  const Frame frames = std::ssize(samples) / channels;
  const int lane = channels > 2 ? kLaneHeight / 2 : kLaneHeight;
  std::string path;
  for (int channel = 0; channel < channels && frames > 0; ++channel) {
    for (int x = 0; x < kWidth; ++x) {
      const Frame first = frames * x / kWidth;
      float low = samples[first * channels + channel];
      float high = low;
      for (Frame frame = first; frame <= std::min(frames - 1, frames * (x + 1) / kWidth); ++frame) {
        low = std::min(low, samples[frame * channels + channel]);
        high = std::max(high, samples[frame * channels + channel]);
      }
      const double unit = 0.45 * lane / scale;
      path += fmt::format("M{}.5 {:.1f}v{:.1f}", x, lane * (channel + 0.5) - high * unit - 0.5,
                          (high - low) * unit + 1);
    }
  }
  return fmt::format(
      R"(<svg viewBox="0 0 {0} {1}" role="img" aria-label="waveform"><path d="{2}"/>)"
      R"(<path class="marker" d="M{3:.1f} 0v{1}"/></svg>)",
      kWidth, lane * channels, path, marker * kWidth);
}

/// An audio element that plays the samples, or nothing if their rate cannot be played. Browsers
/// support few channel layouts, so more than two channels are summed to mono.
std::string audio_player(std::span<const float> samples, const golden::AudioShape& shape,
                         double gain, std::string_view label) {
  constexpr int kHighestRate = 384000;
  if (shape.rate > kHighestRate || !audiofile::flac_holds_rate(shape.rate)) return "";
  const int channels = shape.channels > 2 ? 1 : shape.channels;
  const std::size_t merged = shape.channels / channels;
  std::vector<float> heard(samples.size() / merged);
  for (std::size_t i = 0; i < samples.size(); ++i)
    heard[i / merged] += static_cast<float>(samples[i] * gain);
  const files::ScratchFolder scratch;
  audiofile::Writer writer(scratch / "a.flac",
                           audiofile::format_for("a.flac", audiofile::Encoding::s16, shape.rate,
                                                 {channels, sound::ChannelSet{channels}.roles()}),
                           std::ssize(heard) / channels);
  writer.write(heard);
  writer.commit();
  return audio_element(scratch / "a.flac", label);
}

/// Three rows of the page: the expected audio, the actual audio, and their difference, which is
/// amplified so that it can be seen and heard.
std::string excerpt_rows(const golden::Excerpt& excerpt, const golden::AudioDiff& diff,
                         const SideNames& sides) {
  const golden::AudioShape& shape = diff.expected;
  std::vector<float> difference(excerpt.actual.size());
  std::ranges::transform(excerpt.actual, excerpt.expected, difference.begin(), std::minus());
  const auto nonzero = [](float peak) { return peak > 0 ? peak : 1.0; };
  const double peak =
      nonzero(std::max(dsp::peak_of(excerpt.expected), dsp::peak_of(excerpt.actual)));
  const double error = nonzero(dsp::peak_of(difference));
  const auto first = static_cast<double>(excerpt.first);
  const double frames = static_cast<double>(difference.size()) / shape.channels;
  const double marker = diff.first ? (static_cast<double>(diff.first->frame) - first) / frames : 0;
  const auto row = [&](std::string_view style, std::string_view name, const std::string& note,
                       std::span<const float> samples, double scale, double gain) {
    return fmt::format(
        R"(<div class="take {}"><div><b>{}</b> <span class="note">{}</span>{}</div>{}</div>)"
        "\n",
        style, name, note, audio_player(samples, shape, gain, name),
        waveform(samples, shape.channels, scale, marker));
  };
  const double boost = peak / error / 2;  // the difference plays at half the sounds' peak
  return row("expected", sides.expected, "", excerpt.expected, peak, 1) +
         row("actual", sides.actual, "", excerpt.actual, peak, 1) +
         row("difference", "difference",
             fmt::format("played at {:+.0f} dB", portable::gain_to_decibels(boost)), difference,
             error, boost) +
         fmt::format(
             R"(<p class="note">From {:.3f} to {:.3f} s, one lane a channel. The dashed line is the first difference.</p>)",
             first / shape.rate, (first + frames) / shape.rate);
}

bool has_drawings(const Result& result) {
  return result.excerpt || result.channel || !result.sources.empty();
}

std::string drawings(const Result& result) {
  const SideNames sides = result.is_good() ? SideNames{"before", "after"} : SideNames{};
  std::string rows;
  for (const golden::SourceDiff& source : result.sources) rows += gain_chart(source, sides);
  if (result.channel) rows += gain_chart(*result.channel, sides, "level");
  if (result.excerpt && result.audio) rows += excerpt_rows(*result.excerpt, *result.audio, sides);
  return rows;
}

std::string heading(const Result& result) {
  return fmt::format(R"(<span class="status {0}">{0}</span> {1})", name_of(result.status),
                     text::html(platform::path_text(result.scene)));
}

std::string section(const Result& result, bool is_drawn) {
  std::string items;
  for (const std::string& finding : result.findings)
    items += fmt::format("<li>{}</li>", text::html(finding));
  for (const std::string& note : result.notes)
    items += fmt::format("<li>note: {}</li>", text::html(note));
  if (!result.warnings.empty())
    items += fmt::format("<li>{}</li>", text::html(text::trim(result.warnings)));
  return fmt::format("<section><h2>{}</h2>\n<ul class=\"findings\">{}</ul>\n{}</section>\n",
                     heading(result), items, is_drawn ? drawings(result) : "");
}

std::string list_item(const Result& result) {
  std::string remarks;
  if (result.status == Result::Status::skipped) {
    for (const std::string& reason : result.findings) remarks += "<br>" + text::html(reason);
  }
  for (const std::string& note : result.notes) remarks += "<br>note: " + text::html(note);
  if (!result.warnings.empty()) remarks += "<br>" + text::html(text::trim(result.warnings));
  return fmt::format("<li>{}{}</li>\n", heading(result), remarks);
}

}  // namespace

std::string results_page(std::span<const Result> results) {
  std::string failures;
  std::string changes;
  std::string others;
  int drawn = 0;
  for (const Result& result : results) {
    if (result.is_good() && result.status != Result::Status::changed && !has_drawings(result)) {
      others += list_item(result);
      continue;
    }
    (result.is_good() ? changes : failures) += section(result, drawn < kMostDrawn);
    if (has_drawings(result)) ++drawn;
  }
  if (!others.empty())
    others = fmt::format("<section><ul class=\"good\">\n{}</ul></section>\n", others);
  return html_page("Earshot verify: " + summary_of(results), failures + changes + others);
}

}  // namespace earshot::report
