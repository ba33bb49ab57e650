#include "support/scenes.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <stdexcept>

namespace earshot::test {
namespace {

std::optional<preflight::PreparedScene> try_load(const std::string& scene,
                                                 scene::Diagnostics& diagnostics) {
  static inputs::SoundLibrary library;  // so that the HRTF is prepared once
  return preflight::prepare(scene::parse_scene(scene, "s.json", {}, library, diagnostics),
                            diagnostics);
}

std::set<std::filesystem::path> running_threads() {
  return {std::filesystem::directory_iterator("/proc/self/task"), {}};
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

preflight::PreparedScene load(const std::string& scene) {
  scene::Diagnostics diagnostics("s.json");
  auto program = try_load(scene, diagnostics);
  if (!program) throw std::invalid_argument(diagnostics.text() + scene);
  return std::move(*program);
}

Rendering render(const std::string& scene, const output::RendererOptions& options) {
  const preflight::PreparedScene program = load(scene);
  Rendering result{{program.rate(), program.channels(), {}}, {}};
  const auto earlier_threads = running_threads();
  bool lacks_helpers = options.execution.threads > 1;
  const auto take_audio = [&](std::span<const float> block) {
    result.interleaved.insert(result.interleaved.end(), block.begin(), block.end());
    lacks_helpers = lacks_helpers && std::ranges::includes(earlier_threads, running_threads());
  };
  const auto take_row = [&](const player::TraceRow& row) { result.trace.push_back(row); };
  if (output::render_blocks(program, options, take_audio, take_row).repaired_samples > 0)
    throw std::invalid_argument("samples were not finite in " + scene);
  if (lacks_helpers) throw std::invalid_argument("the scene is too small to start a helper thread");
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
