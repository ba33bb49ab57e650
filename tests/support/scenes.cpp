#include "support/scenes.h"

#include <algorithm>
#include <stdexcept>

namespace earshot::test {
namespace {

std::optional<player::Program> try_load(const std::string& scene, scene::Diagnostics& diagnostics) {
  static scene::SoundLibrary library;  // so that the HRTF is prepared once
  return player::prepare(scene::parse_scene(scene, "s.json", {}, library, diagnostics),
                         diagnostics);
}

}  // namespace

std::string json(const Vec3& vector) {
  return fmt::format("[{}, {}, {}]", vector.x, vector.y, vector.z);
}

double Rendering::traced(Frame frame, std::string_view column) const {
  const auto row = std::ranges::find(trace, frame, &player::TraceRow::frame);
  if (row == trace.end()) throw std::out_of_range(fmt::format("no trace row at frame {}", frame));
  return row->values.at(std::ranges::find(scene::kTraceColumns, column) -
                        scene::kTraceColumns.begin());
}

player::Program load(const std::string& scene) {
  scene::Diagnostics diagnostics("s.json");
  auto program = try_load(scene, diagnostics);
  if (!program) throw std::invalid_argument(diagnostics.text() + scene);
  return std::move(*program);
}

Rendering render(const std::string& scene, const player::PerformanceOptions& options) {
  const player::Program program = load(scene);
  Rendering result{{program.rate(), program.channels(), {}}, {}};
  player::perform(program.scene, program.frames, options,
                  {[&](std::span<const float> block) {
                     result.interleaved.insert(result.interleaved.end(), block.begin(),
                                               block.end());
                   },
                   [&](const player::TraceRow& row) { result.trace.push_back(row); }});
  return result;
}

Signal render_mono(const std::string& members, std::optional<Frame> frames) {
  const std::string duration = frames ? splice(R"(, "duration": {"frame": $})", *frames) : "";
  return render(splice(R"({"output": {"layout": "mono"$}, $})", duration, members)).interleaved;
}

std::string diagnose(const std::string& scene) {
  scene::Diagnostics diagnostics("s.json");
  try_load(scene, diagnostics);
  return diagnostics.text();
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace earshot::test
