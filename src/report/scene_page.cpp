#include "report/scene_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <map>

#include "files/folders.h"
#include "math/portable.h"
#include "report/page.h"
#include "report/room_data.h"
#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::report {
namespace {

using al::Attribute;

constexpr std::string_view kBody =
#include "scene_page.html.inc"
    ;
constexpr std::string_view kScript =
#include "scene_page.js.inc"
    ;

constexpr double kLongestMinutes = 20;
constexpr std::size_t kMostSources = 5000;
constexpr double kQuietestDecibels = -90;

/// The values of the listener or of one source at each sampled instant. The names of the series are
/// those that scene_page.js reads.
class TimeSeries {
 public:
  void add(const char* name, std::optional<double> value) {
    series_[name].push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
  }

  void add_pose(const Vec3& position, const Vec3& facing) {
    add("x", position.x);
    add("z", position.z);
    add("dx", facing.x);
    add("dz", facing.z);
  }

  /// Adds each series to the open JSON object. A series that never changes is cut to one value.
  void write_members(text::JsonWriter& json) const {
    for (const auto& [name, values] : series_) {
      json.key(name).begin_array();
      for (const double value : std::span(values).first(is_constant(values) ? 1 : values.size()))
        json.significant(value, kDigits);
      json.end();
    }
  }

 private:
  static constexpr int kDigits = 6;

  static std::string rounded_text(double value) {
    return text::JsonWriter(text::JsonWriter::Style::compact).significant(value, kDigits).text();
  }

  /// Whether all the values are written alike. Comparing bits first spares most of the formatting.
  static bool is_constant(const std::vector<double>& values) {
    const auto first_bits = std::bit_cast<std::uint64_t>(values.front());
    const std::string first_text = rounded_text(values.front());
    return std::ranges::all_of(values, [&](double value) {
      return std::bit_cast<std::uint64_t>(value) == first_bits || rounded_text(value) == first_text;
    });
  }

  /// A missing value is NaN, which is written as null.
  std::map<std::string_view, std::vector<double>> series_;
};

/// Adds one instant of each source's gain, distance and Doppler ratio, as the listener hears them.
/// In a take, it also adds the index of the sound.
void add_heard(const std::vector<player::TraceRow>& rows, bool is_take,
               std::vector<TimeSeries>& sources) {
  std::vector<const player::TraceRow*> heard(sources.size());
  for (const player::TraceRow& row : rows) heard[row.source] = &row;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const auto if_heard = [&](std::string_view column) {
      return heard[i] != nullptr ? std::optional(heard[i]->at(column)) : std::nullopt;
    };
    const auto gain = if_heard("gain");
    sources[i].add(
        "gain", gain ? std::optional(std::max(portable::gain_to_decibels(*gain), kQuietestDecibels))
                     : gain);
    sources[i].add("distance", if_heard("distance"));
    sources[i].add("doppler", if_heard("doppler"));
    if (is_take) sources[i].add("sound", gain ? std::optional<double>(heard[i]->sound) : gain);
  }
}

/// Writes the names that a take's scene gives to the sounds of one source, by their indices.
void write_sound_names(const scene::Source& source, const scene::Scene& scene,
                       text::JsonWriter& json) {
  json.begin_object();
  for (const int sound : source.sounds) {
    if (scene.sounds[sound].is_named && !source.mutes(sound))
      json.member(std::to_string(sound), scene.sounds[sound].name);
  }
  json.end();
}

/// Adds one instant of the position and direction of the listener and of each source, in world
/// coordinates, and each source's cone angles.
void add_poses(al::Context& context, const player::Player& player, double seconds,
               TimeSeries& listener, std::vector<TimeSeries>& sources) {
  const auto of_listener = [&](Attribute attribute) {
    return context.get_listener(attribute, seconds).value_or(Vec3{});
  };
  const acoustics::Basis basis =
      acoustics::basis_from(of_listener(Attribute::at), of_listener(Attribute::up));
  const Vec3 ear = of_listener(Attribute::position);
  listener.add_pose(ear, -basis.back);
  for (int i = 0; i < std::ssize(sources); ++i) {
    const auto get = [&](Attribute attribute) {
      // A take is a recording of an OpenAL program's calls. It creates and deletes sources as it
      // goes. While a source does not exist, it is drawn at the listener.
      if (!context.is_source(player.name_of(i)))
        return attribute == Attribute::relative ? Vec3{1} : al::info(attribute).initial;
      return context.get_source(player.name_of(i), attribute, seconds).value_or(Vec3{});
    };
    if (get(Attribute::relative).x != 0) {
      sources[i].add_pose(ear + basis.to_world(get(Attribute::position)),
                          basis.to_world(get(Attribute::direction)));
    } else {
      sources[i].add_pose(get(Attribute::position), get(Attribute::direction));
    }
    sources[i].add("inner", get(Attribute::cone_inner_angle).x);
    sources[i].add("outer", get(Attribute::cone_outer_angle).x);
  }
}

/// The JSON of the `Scene` in scene_page.js. It comes from playing the scene without mixing any
/// audio, and sampling it at evenly spaced instants. The more sources, the fewer instants.
std::string scene_data(const preflight::PreparedScene& prepared,
                       const mixer::Execution& execution) {
  constexpr Frame kPointsInAll = 60000;
  const std::vector<scene::Source>& named = prepared.scene.sources;
  const Frame instants = std::clamp<Frame>(kPointsInAll / (std::ssize(named) + 1), 100, 2000);
  player::OwnAl openal(prepared.scene, {.cancellation = execution.cancellation},
                       {.direct = false, .early = false, .late = false});
  player::Player player(prepared.scene, openal);
  const bool is_take = prepared.scene.calls != nullptr;
  TimeSeries listener;
  std::vector<TimeSeries> sources(named.size());
  for (Frame instant = 0; instant < instants; ++instant) {
    // Play up to and including this instant's frame. The instants span the first frame to the last.
    player.render((prepared.frames - 1) * instant / (instants - 1) + 1 - player.clock(), nullptr);
    add_heard(player.observe(), is_take, sources);
    add_poses(openal.context(), player, prepared.seconds(player.clock()), listener, sources);
  }
  text::JsonWriter json(text::JsonWriter::Style::compact);
  json.begin_object()
      .member("seconds", prepared.seconds())
      .member("instants", instants)
      .key("room");
  if (const auto& room = prepared.scene.space.room; room && room->is_closed()) {
    write_room(*room, prepared, execution, json);
  } else {
    json.null();
  }
  listener.write_members(json.key("listener").begin_object());
  json.end().key("sources").begin_array();
  for (std::size_t i = 0; i < named.size(); ++i) {
    if (i > 0) json.break_line();
    sources[i].write_members(json.begin_object().member("name", named[i].name));
    if (!named[i].bus.empty()) json.member("bus", named[i].bus);
    if (is_take) write_sound_names(named[i], prepared.scene, json.key("sounds"));
    json.end();
  }
  return json.end().end().text();
}

}  // namespace

ScenePage scene_page(preflight::PreparedScene prepared, const output::RendererOptions& options,
                     const output::Progress& progress) {
  if (prepared.frames == 0) throw InputError("the scene is empty, so there is nothing to draw");
  if (prepared.seconds() > kLongestMinutes * 60 || prepared.scene.sources.size() > kMostSources) {
    throw InputError(
        fmt::format("a page holds at most {} minutes and {} sources; --duration shortens a scene",
                    kLongestMinutes, kMostSources));
  }
  // The data comes first, so that a room's decay is measured in the scene's own layout.
  const std::string data = text::inert(scene_data(prepared, options.execution));
  scene::Output& output = prepared.scene.output;
  // The page's sound has 16 bits, and is stereo unless the layout is already mono or two speakers.
  output.encoding = audiofile::Encoding::s16;
  if (prepared.channels() > 2 || output.device.channel_set().mask == 0)
    output.device.layout = spatial::Layout::stereo;
  const files::ScratchFolder scratch;
  const output::Rendered rendered =
      output::render_files(prepared, {scratch / "a.flac"}, options, progress);
  std::string facts = fmt::format("{}, {:.3f} s, played in {} at {} Hz, peak {:.1f} dBFS{}",
                                  text::count_of(std::ssize(prepared.scene.sources), "source"),
                                  prepared.seconds(), scene::name_of(output.device.layout),
                                  prepared.rate(), portable::gain_to_decibels(rendered.levels.peak),
                                  rendered.levels.clipped > 0 ? " (clipped on this page)" : "");
  for (const std::string& warning : rendered.warnings) facts += "; " + text::html(warning);
  return {html_page(prepared.scene.file.filename().string(),
                    fmt::format("<p class=\"note\">{}</p>\n{}\n{}<script id=\"scene\" "
                                "type=\"application/json\">{}</script>\n<script>\n{}</script>\n",
                                facts, audio_element(scratch / "a.flac", "The scene's sound"),
                                kBody, data, kScript)),
          rendered.warnings};
}

}  // namespace earshot::report
