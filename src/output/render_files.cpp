#include "output/render_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "dsp/quantize.h"
#include "math/portable.h"
#include "output/dcase.h"
#include "output/stems.h"
#include "scene/part.h"

namespace earshot::output {
namespace {

class FileRenderer {
 public:
  FileRenderer(const preflight::PreparedScene& prepared, const Destinations& destinations,
               const RendererOptions& options, const Progress& progress,
               const PostProcessing& finish)
      : prepared_(prepared),
        destinations_(destinations),
        options_(options),
        progress_(progress),
        finish_(finish),
        format_(audiofile::format_for(destinations.audio, prepared.scene.output.encoding,
                                      prepared.rate(), prepared.scene.output.device.channel_set())),
        passes_(1 + (finish.peak_db ? 1 : 0) + (destinations.stems.empty() ? 0 : 1)) {
    format_.dither_seed = finish.dither_seed;
  }

  Rendered run() {
    audiofile::Writer writer(destinations_.audio, format_, prepared_.frames);
    Receivers receivers{write_to(writer, 1)};
    std::optional<files::OutputFile> trace;
    if (!destinations_.trace.empty())
      receivers.trace = trace_to(trace.emplace(destinations_.trace));
    if (!destinations_.dcase.empty()) write_labels();
    outputs_.make_folder(destinations_.stems);
    if (finish_.peak_db) find_gain(*finish_.peak_db);
    RenderProblems problems = render_blocks(prepared_.scene, prepared_.frames, options_, receivers);
    if (trace) outputs_.add(std::move(*trace));
    writer.finish();
    if (!destinations_.stems.empty()) write_stems();
    writer.join(outputs_);
    outputs_.commit([this] { progress_(1); });
    const auto [peak, clipped] = writer.levels();
    std::vector<std::string> warnings = std::move(problems.shortcomings);
    if (problems.repaired_samples > 0)
      warnings.push_back(describe_repairs(problems.repaired_samples));
    if (is_part()) warn_if_unlimited("this part", peak, warnings);
    warn_if_unlimited("a stem", stem_levels_.peak, warnings);
    return {format_,
            {peak, clipped + stem_levels_.clipped},
            gain_,
            std::move(warnings),
            problems.repaired_samples};
  }

 private:
  [[nodiscard]] bool is_part() const { return options_.parts != propagation::Components{}; }

  /// For an output that passes by the scene's limiter. `peak` is as written, after normalising.
  void warn_if_unlimited(std::string_view output, double peak,
                         std::vector<std::string>& warnings) const {
    if (!prepared_.scene.output.device.limiter || peak <= 1) return;
    warnings.push_back(fmt::format(
        "the limiter acts only on the whole mix, so {} has a peak of {:+.1f} dBFS; for files that "
        "sum to the mix, use --set output.limiter=false with --normalize",
        output, portable::gain_to_decibels(peak)));
  }

  /// `weight` is the share of a pass over the scene that this output counts for.
  void note_done(std::size_t samples, double weight) {
    const auto all = static_cast<double>(prepared_.frames * prepared_.channels() * passes_);
    progress_(done_ += static_cast<double>(samples) * weight / all);
  }

  std::function<void(std::span<const float>)> write_to(audiofile::Writer& writer, double weight) {
    return [this, &writer, weight,
            scaled = std::vector<float>()](std::span<const float> block) mutable {
      if (gain_ != 1) {
        scaled.resize(block.size());
        std::ranges::transform(block, scaled.begin(), [this](float sample) {
          return static_cast<float>(std::clamp(sample * gain_, -al::kAny, al::kAny));
        });
        block = scaled;
      }
      writer.write(block);
      note_done(block.size(), weight);
    };
  }

  [[nodiscard]] std::function<void(const player::TraceRow&)> trace_to(
      files::OutputFile& file) const {
    player::TraceFormat format(prepared_.scene);
    if (file.is_terminal()) format.suit_terminal();
    file.write(format.header());
    return [&file, format = std::move(format)](const player::TraceRow& row) mutable {
      file.write(format.line(row));
    };
  }

  void write_labels() {
    files::OutputFile file(destinations_.dcase);
    write_dcase(prepared_, [&](std::string_view lines) {
      file.write(lines);
      note_done(0, 0);
    });
    outputs_.add(std::move(file));
  }

  /// A pass of its own, since holding the mix would take memory by its length.
  void find_gain(double peak_db) {
    float peak = 0;
    RendererOptions whole = options_;
    whole.parts = {};  // so that the parts still sum to it
    // A part has no limiter. Without it, the whole shows whether the limiter would have acted.
    std::optional<scene::Scene> unlimited;
    if (is_part() && prepared_.scene.output.device.limiter)
      unlimited.emplace(prepared_.scene).output.device.limiter = false;
    render_blocks(unlimited ? *unlimited : prepared_.scene, prepared_.frames, whole,
                  {[&](std::span<const float> block) {
                    peak = std::max(peak, dsp::peak_of(block));
                    note_done(block.size(), 1);
                  }});
    if (unlimited && peak > 1) {
      throw InputError(
          fmt::format("the limiter holds the whole mix down from {:+.1f} dBFS, but does not act on "
                      "a part, so no "
                      "gain of --normalize suits both; add --set output.limiter=false",
                      portable::gain_to_decibels(peak)));
    }
    if (peak > 0) gain_ = portable::decibels_to_gain(peak_db) / peak;
  }

  /// Each source is played alone, so each thread writes one file at a time.
  void write_stems() {
    const scene::PartMaker maker(prepared_.scene);
    RendererOptions options = options_;
    mixer::WorkerPool pool(options.openal ? 1 : options.execution.threads);
    options.execution.threads = 1;
    std::atomic<bool> given_up = false;
    const std::vector<int> sources = sources_with_stems(prepared_.scene);
    pool.run(static_cast<int>(sources.size()), [&](int index) {
      try {
        if (!given_up) write_stem(sources[index], sources.size(), maker, options);
      } catch (...) {
        given_up = true;
        throw;
      }
    });
  }

  void write_stem(int source, std::size_t stems, const scene::PartMaker& maker,
                  const RendererOptions& options) {
    const std::vector<scene::Source>& sources = prepared_.scene.sources;
    audiofile::FileFormat format = format_;
    format.container = audiofile::Container::wav;
    if (format.dither_seed) format.dither_seed = Random(*format.dither_seed).skipped(source).next();
    audiofile::Writer writer(destinations_.stems / stem_file_name(sources[source].name), format,
                             prepared_.frames);
    render_blocks(maker.part({&source, 1}), prepared_.frames, options,
                  {write_to(writer, 1 / static_cast<double>(stems))});
    writer.join(outputs_);
    const std::lock_guard lock(stem_mutex_);
    stem_levels_.peak = std::max(stem_levels_.peak, writer.levels().peak);
    stem_levels_.clipped += writer.levels().clipped;
  }

  const preflight::PreparedScene& prepared_;
  const Destinations& destinations_;
  const RendererOptions& options_;
  const Progress& progress_;
  const PostProcessing& finish_;
  audiofile::FileFormat format_;
  int passes_;
  files::OutputGroup outputs_;
  double gain_ = 1;
  std::mutex stem_mutex_;
  audiofile::Levels stem_levels_{};  ///< of all the stems
  std::atomic<double> done_ = 0;
};

}  // namespace

Rendered render_files(const preflight::PreparedScene& prepared, const Destinations& destinations,
                      const RendererOptions& options, const Progress& progress,
                      const PostProcessing& finish) {
  return FileRenderer(prepared, destinations, options, progress, finish).run();
}

}  // namespace earshot::output
