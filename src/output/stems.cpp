#include "output/stems.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "files/digest.h"
#include "math/random.h"
#include "mixer/worker_pool.h"
#include "output/normalization.h"
#include "platform/paths.h"
#include "scene/part.h"

namespace earshot::output {
namespace {

/// Each stem gets a dither seed of its own, from the mix's seed and the stem's number.
audiofile::FileFormat format_of_stem(audiofile::FileFormat format, int number) {
  format.container = audiofile::Container::wav;
  if (format.dither_seed) format.dither_seed = Random(*format.dither_seed).skipped(number).next();
  return format;
}

}  // namespace

std::string stem_file_name(std::string_view stem) {
  constexpr std::size_t kLongest = 200;  // bytes; most file systems allow 255
  std::string name;
  for (const char letter : stem) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool unsafe = byte < 0x20 || byte == 0x7F ||
                        std::string_view(R"(%/\:*?"<>|)").find(letter) != std::string_view::npos ||
                        (name.empty() && (letter == '.' || platform::is_reserved_file_name(stem)));
    const bool begins_character = (byte & 0xC0) != 0x80;  // in UTF-8
    if (name.size() >= kLongest && begins_character)
      return fmt::format("{}%-{:.16}.wav", name, files::sha256(stem));
    name += unsafe ? fmt::format("%{:02X}", byte) : std::string(1, letter);
  }
  return name + ".wav";
}

std::vector<scene::Group> groups_with_stems(const scene::Scene& scene, scene::Grouping grouping,
                                            const scene::Selection& selection) {
  std::vector<scene::Group> groups = scene::groups_of(scene, grouping);
  const scene::Group selected = scene::selected_group(scene, selection);
  for (scene::Group& group : groups) scene::keep_selected(group, selected, scene);
  std::erase_if(groups, [&](const scene::Group& group) {
    return std::ranges::all_of(group.sources,
                               [&](int source) { return scene.sources[source].is_idle; });
  });
  return groups;
}

audiofile::Levels write_stems(const preflight::PreparedScene& prepared, RendererOptions options,
                              const StemFiles& stems, files::OutputGroup& outputs,
                              ProgressMeter& meter) {
  // The threads share out the stems, so each thread renders alone and has one file open at a time.
  mixer::WorkerPool pool(options.openal ? 1 : options.execution.threads);
  options.execution.threads = 1;
  const scene::PartMaker parts(prepared.scene);
  const std::vector<scene::Group> groups =
      groups_with_stems(prepared.scene, stems.grouping, options.selection);
  options.selection = {};  // the groups have only selected sources
  std::mutex levels_mutex;
  audiofile::Levels levels{};
  const auto write_stem = [&](int index) {
    const scene::Group& group = groups[index];
    // Two sounds may have the same first source.
    const int number = stems.grouping == scene::Grouping::sound ? index : group.sources.front();
    audiofile::Writer writer(stems.folder / stem_file_name(group.name),
                             format_of_stem(stems.format, number), prepared.frames);
    BlockScaler scaler(stems.gain);
    render_blocks({parts.part(group), prepared.frames}, options, [&](std::span<const float> block) {
      writer.write(scaler.scaled(block));
      meter.add(static_cast<double>(block.size()) / static_cast<double>(groups.size()));
    });
    writer.join(outputs);
    const std::lock_guard lock(levels_mutex);
    levels.peak = std::max(levels.peak, writer.levels().peak);
    levels.clipped += writer.levels().clipped;
  };
  std::atomic<bool> has_failed = false;  // the pool starts every job, even after one has thrown
  pool.run(static_cast<int>(groups.size()), [&](int index) {
    try {
      if (!has_failed) write_stem(index);
    } catch (...) {
      has_failed = true;
      throw;
    }
  });
  return levels;
}

}  // namespace earshot::output
