#include "output/stems.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "files/digest.h"
#include "math/random.h"
#include "mixer/worker_pool.h"
#include "output/normalization.h"
#include "scene/part.h"

namespace earshot::output {
namespace {

audiofile::FileFormat format_of_stem(audiofile::FileFormat format, int source) {
  format.container = audiofile::Container::wav;
  if (format.dither_seed) format.dither_seed = Random(*format.dither_seed).skipped(source).next();
  return format;
}

}  // namespace

std::string stem_file_name(std::string_view source) {
  constexpr std::size_t kLongest = 200;  // bytes; most file systems allow 255
  std::string name;
  for (const char letter : source) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool unsafe = byte < 0x20 || byte == 0x7F ||
                        std::string_view(R"(%/\:*?"<>|)").find(letter) != std::string_view::npos ||
                        (name.empty() && letter == '.');
    const bool begins_character = (byte & 0xC0) != 0x80;  // in UTF-8
    if (name.size() >= kLongest && begins_character)
      return fmt::format("{}%-{:.16}.wav", name, files::sha256(source));
    name += unsafe ? fmt::format("%{:02X}", byte) : std::string(1, letter);
  }
  return name + ".wav";
}

std::vector<int> sources_with_stems(const scene::Scene& scene) {
  std::vector<int> indices;
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    if (!scene.sources[index].is_idle) indices.push_back(index);
  }
  return indices;
}

audiofile::Levels write_stems(const preflight::PreparedScene& prepared, RendererOptions options,
                              const StemFiles& stems, files::OutputGroup& outputs,
                              ProgressMeter& meter) {
  // The threads share out the stems, so each thread renders alone and has one file open at a time.
  mixer::WorkerPool pool(options.openal ? 1 : options.execution.threads);
  options.execution.threads = 1;
  const scene::PartMaker parts(prepared.scene);
  const std::vector<int> sources = sources_with_stems(prepared.scene);
  std::mutex levels_mutex;
  audiofile::Levels levels{};
  const auto write_stem = [&](int source) {
    audiofile::Writer writer(stems.folder / stem_file_name(prepared.scene.sources[source].name),
                             format_of_stem(stems.format, source), prepared.frames);
    BlockScaler scaler(stems.gain);
    render_blocks(
        {parts.part({&source, 1}), prepared.frames}, options, [&](std::span<const float> block) {
          writer.write(scaler.scaled(block));
          meter.add(static_cast<double>(block.size()) / static_cast<double>(sources.size()));
        });
    writer.join(outputs);
    const std::lock_guard lock(levels_mutex);
    levels.peak = std::max(levels.peak, writer.levels().peak);
    levels.clipped += writer.levels().clipped;
  };
  std::atomic<bool> has_failed = false;  // the pool starts every job, even after one has thrown
  pool.run(static_cast<int>(sources.size()), [&](int index) {
    try {
      if (!has_failed) write_stem(sources[index]);
    } catch (...) {
      has_failed = true;
      throw;
    }
  });
  return levels;
}

}  // namespace earshot::output
