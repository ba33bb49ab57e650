#include "scene/read/buses.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "math/portable.h"
#include "scene/limits.h"
#include "scene/read/settings.h"
#include "scene/read/tracks.h"

namespace earshot::scene {
namespace {

const std::string& read_bus_name(const Field& field, const Scene& scene) {
  const std::string& name = field.text();
  if (std::ranges::count(scene.buses, name, &Bus::name) > 0) return name;
  if (scene.buses.empty()) {
    field.fail(fmt::format(R"(unknown bus {}: declare it, as in "buses": {{{}: {{}}}})",
                           text::backticked(name), text::printable(text::json_string(name))));
  }
  std::vector<std::string_view> names;
  for (const Bus& bus : scene.buses) names.push_back(bus.name);
  field.fail_unknown("bus", name, names);
}

/// Calls `read` for each item of a list, or for the field itself if that is not a list.
template <class Read>
void read_one_or_list(const Field& field, const Read& read) {
  if (!field.is_list()) return read(field);
  for (std::size_t i = 0; i < field.size(); ++i) read(field[i]);
}

double read_duck_gain(const Field& field, Reading& reading) {
  if (field.is_object()) field.fail_expected(R"(one gain, such as "-12 dB")");
  const double gain = read_track(field, shape_of(al::Attribute::gain), reading).value_at(0).x;
  if (gain > 1) field.fail(R"(a duck lowers its bus, so its gain is at most 1, such as "-12 dB")");
  return gain;
}

Duck read_duck(const Field& object, Reading& reading) {
  if (!object.is_object()) object.fail_expected(R"(an object, such as {"by": "dialog"})");
  const Fields fields(object, {"by", "gain", "attack", "release"});
  Duck duck{object.location(),
            {},
            {.gain = portable::decibels_to_gain(-12), .attack = 0.1, .release = 0.5}};
  fields.with("gain", [&](const Field& f) { duck.shape.gain = read_duck_gain(f, reading); });
  fields.with("attack", [&](const Field& f) { duck.shape.attack = f.number(0, kMaxSeconds); });
  fields.with("release", [&](const Field& f) { duck.shape.release = f.number(0, kMaxSeconds); });
  // A missing `by` is not reported beside an unknown key. That key may be a misspelt `by`, and has
  // its own error already.
  if (fields.find("by") == nullptr && !fields.all_known()) return duck;
  const Field& by = fields.need("by", R"("dialog")");
  if (by.is_list() && by.size() == 0) by.fail("the list is empty; name one bus or more");
  read_one_or_list(by, [&](const Field& f) { duck.by.push_back(read_bus_name(f, reading.scene)); });
  return duck;
}

void read_bus(const Field& object, Bus& bus, Reading& reading) {
  const Fields fields(object, {"gain", "duck"});
  fields.with("gain", [&](const Field& f) {
    bus.gain = read_track(f, shape_of(al::Attribute::gain), reading);
  });
  fields.with("duck", [&](const Field& f) {
    if (f.is_null()) return;
    if (f.is_list() && f.size() > kMaxDucks)
      f.fail(fmt::format("more than the limit of {} ducks on one bus", kMaxDucks));
    read_one_or_list(f, [&](const Field& one) { bus.ducks.push_back(read_duck(one, reading)); });
  });
}

/// Adds a bus that has only its name so far. Names must differ in more than letter case, because
/// they become the names of files, and some file systems ignore case.
void declare_bus(std::string_view name, const Field& field, std::vector<Bus>& buses) {
  if (name.empty()) field.fail("the name of a bus is empty");
  if (buses.size() == kMaxBuses)
    field.fail(fmt::format("more than the limit of {} buses", kMaxBuses));
  for (const Bus& other : buses) {
    if (!text::equal_ignoring_case(other.name, name)) continue;
    field.fail(fmt::format("there is a bus named {} already; names must differ in more than case",
                           text::backticked(other.name)));
  }
  buses.push_back({std::string(name), field.location()});
}

/// A depth-first search from each bus to the buses that duck it.
class DuckCycleSearch {
 public:
  explicit DuckCycleSearch(const std::vector<Bus>& buses) {
    for (const Bus& bus : buses) unfinished_.emplace(bus.name, &bus);
  }

  /// Throws Fault if a cycle can be reached from this bus.
  void visit(std::string_view name) {
    const auto found = unfinished_.find(name);
    if (found == unfinished_.end()) return;
    trail_.push_back(name);
    for (const Duck& duck : found->second->ducks) {
      for (const std::string& by : duck.by) {
        if (std::ranges::count(trail_, by) > 0) throw Fault(duck.location, describe_cycle(by));
        visit(by);
      }
    }
    trail_.pop_back();
    unfinished_.erase(found);
  }

 private:
  [[nodiscard]] std::string describe_cycle(std::string_view first) const {
    std::vector<std::string> others;
    for (auto name = std::ranges::find(trail_, first) + 1; name != trail_.end(); ++name)
      others.push_back(text::backticked(*name));
    others.push_back(others.empty() ? "itself" : text::backticked(first));
    return fmt::format("a ducking cycle: {} is ducked by {}; remove a duck to break the cycle",
                       text::backticked(first), fmt::join(others, ", which is ducked by "));
  }

  std::map<std::string_view, const Bus*> unfinished_;  ///< the buses still to be searched
  std::vector<std::string_view> trail_;                ///< each bus here is ducked by the next
};

}  // namespace

void read_buses(const Field& object, Reading& reading) {
  std::vector<Bus>& buses = reading.scene.buses;
  std::vector<Field> fields;  // of each of `buses`
  // All names come first, since a duck may name a later bus.
  for (const auto& member : object.members()) {
    if (object.diagnostics().attempt([&] { declare_bus(member.first, member.second, buses); }))
      fields.push_back(member.second);
  }
  for (std::size_t i = 0; i < buses.size(); ++i)
    object.diagnostics().attempt([&] { read_bus(fields[i], buses[i], reading); });
  DuckCycleSearch search(buses);
  for (const Bus& bus : buses) search.visit(bus.name);
}

std::string read_source_bus(const Field& field, const Reading& reading) {
  return field.is_null() ? "" : read_bus_name(field, reading.scene);
}

void warn_of_unused_buses(const Scene& scene, Diagnostics& diagnostics) {
  if (scene.buses.empty()) return;
  std::set<std::string_view> used;
  for (const Source& source : scene.sources) used.insert(source.bus);
  for (const Bus& bus : scene.buses) {
    if (used.contains(bus.name)) continue;
    diagnostics.warn(
        bus.location,
        fmt::format(R"(no source is on the bus {}; give a source "bus": {})",
                    text::backticked(bus.name), text::printable(text::json_string(bus.name))));
  }
}

}  // namespace earshot::scene
