// The C API's renderer. It renders a scene to the caller's memory or to a file, either as the whole
// mix or as a stem. A stem has only some of the scene's sources.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>
#include <utility>

#include "api/error.h"
#include "api/options.h"
#include "api/scene.h"
#include "dsp/quantize.h"
#include "files/reading.h"
#include "math/portable.h"
#include "output/normalization.h"
#include "output/render_files.h"

namespace earshot::api {
namespace {

using SharedScene = std::shared_ptr<const preflight::PreparedScene>;

/// The trace's column names as C strings: "time" and "source", then kTraceColumns, and last "stem",
/// which only a trace by sound has. The names in kTraceColumns are string literals, so each ends in
/// a null character.
constexpr auto kColumnNames = [] {
  std::array<const char*, 3 + scene::kTraceColumns.size()> names{"time", "source"};
  std::ranges::transform(scene::kTraceColumns, names.begin() + 2, &std::string_view::data);
  names.back() = "stem";
  return names;
}();

output::RendererOptions rendering_of(const EarshotOptions& options, scene::Selection selection) {
  output::RendererOptions rendering = options.cancellable_rendering();
  rendering.selection = std::move(selection);
  return rendering;
}

}  // namespace
}  // namespace earshot::api

/// The object behind the C API's handle. Each `render` goes on where the last one ended, whereas
/// `write` renders from the start.
struct EarshotRenderer {
  /// `played` is the whole of `scene` for the mix. For a stem it is a part, and `stem_sources` has
  /// the index in the whole scene of each source of that part, which are all selected.
  EarshotRenderer(const EarshotScene& scene, earshot::api::SharedScene played,
                  std::vector<int> stem_sources, const EarshotOptions& options)
      : whole_(scene.prepared),
        played_(std::move(played)),
        stem_sources_(std::move(stem_sources)),
        cancellation_(options.cancellation),
        options_(earshot::api::rendering_of(
            options, played_ == whole_ ? scene.selection : earshot::scene::Selection{})),
        gain_(scene.gain),
        wants_trace_(options.wants_trace),
        renderer_(played_, options_),
        stems_by_sound_(scene.stems_by_sound),
        label_indices_(scene.label_indices),
        overload_cause_(overload_cause(scene)) {
    if (stems_by_sound_.empty()) --trace.columns;
  }

  std::int64_t render(float* interleaved, std::int64_t frames) {
    trace.rows = 0;
    trace_values_.clear();
    trace_labels_.clear();
    if (failure_) std::rethrow_exception(failure_);
    frames = std::min(frames, whole_->frames - renderer_.clock());
    earshot::player::TraceReceiver receiver;
    if (wants_trace_) receiver = [this](const auto& row) { add_to_trace(row); };
    const std::span samples(interleaved, static_cast<std::size_t>(frames * whole_->channels()));
    try {
      renderer_.render(samples, receiver);
    } catch (...) {
      failure_ = std::current_exception();  // the render stopped half way, and cannot go on
      throw;
    }
    if (gain_ != 1) earshot::output::scale(samples, gain_, samples);
    if (const auto repaired = renderer_.problems().repaired_samples; repaired > repaired_samples_) {
      repaired_samples_ = repaired;
      update_findings();
    }
    if (!overload_cause_.empty()) watch_peak(samples);
    trace.rows = trace_values_.size() / trace.columns;
    trace.labels = trace_labels_.data();
    trace.values = trace_values_.data();
    return frames;
  }

  void write(const std::filesystem::path& file) {
    if (whole_->scene.reads(file))
      throw earshot::InputError(earshot::files::shown(file) + " is an input of the scene");
    const earshot::output::Rendered rendered =
        earshot::output::render_files(*played_, {file}, options_, {}, {.gain = gain_});
    clipping_ = rendered.levels.clipped > 0 ? earshot::output::describe_clipping(rendered) : "";
    repaired_samples_ = rendered.repaired_samples;
    update_findings();
  }

  EarshotTrace trace{0, earshot::api::kColumnNames.size(), earshot::api::kColumnNames.data(),
                     nullptr, nullptr};
  EarshotFindings findings;

 private:
  /// Why samples past full scale would surprise the caller. Empty if they would not, as floats may
  /// have any size.
  [[nodiscard]] std::string_view overload_cause(const EarshotScene& scene) const {
    const bool is_whole_mix = played_ == whole_ && options_.selection.is_empty() &&
                              options_.components == earshot::output::RendererOptions{}.components;
    if (!is_whole_mix && whole_->scene.output.device.limiter) {
      return "the limiter acts only on the whole mix; for parts that sum to the mix, turn "
             "`output.limiter` off, and ask for a peak to normalize to";
    }
    if (played_ != whole_ || !scene.may_overload) return "";
    return "playing it may clip, so limit the true peak as well as the loudness";
  }

  void watch_peak(std::span<const float> samples) {
    const float before = std::exchange(peak_, std::max(peak_, earshot::dsp::peak_of(samples)));
    if (peak_ > before && peak_ > 1) update_findings();
  }

  void add_to_trace(const earshot::player::TraceRow& row) {
    const int source = stem_sources_.empty() ? row.source : stem_sources_[row.source];
    trace_labels_.push_back(label_indices_[whole_->scene.calls ? row.sound : source]);
    trace_values_.push_back(whole_->seconds(row.frame));
    trace_values_.push_back(source);
    for (const double value : row.values) trace_values_.push_back(value + 0.0);  // -0 becomes 0
    if (!stems_by_sound_.empty()) trace_values_.push_back(stems_by_sound_[row.sound]);
  }

  void update_findings() {
    earshot::scene::Diagnostics diagnostics(earshot::files::shown(whole_->scene.file));
    if (repaired_samples_ > 0)
      diagnostics.warn({}, earshot::output::describe_repairs(repaired_samples_));
    if (peak_ > 1) {
      diagnostics.warn({},
                       fmt::format("{} has a peak of {:+.1f} dBFS: {}",
                                   played_ == whole_ ? "the audio" : "a stem",
                                   earshot::portable::gain_to_decibels(peak_), overload_cause_));
    }
    if (!clipping_.empty()) diagnostics.warn({}, clipping_);
    findings = EarshotFindings(diagnostics);
  }

  earshot::api::SharedScene whole_;
  earshot::api::SharedScene played_;
  std::vector<int> stem_sources_;
  std::shared_ptr<const earshot::Cancellation> cancellation_;  ///< `options_` points to it
  earshot::output::RendererOptions options_;
  double gain_;
  bool wants_trace_;
  earshot::output::SceneRenderer renderer_;
  std::vector<int> stems_by_sound_;
  std::vector<std::int32_t> label_indices_;
  std::string_view overload_cause_;
  float peak_ = 0;  ///< of all that `render` gave; kept only if there is an `overload_cause_`
  std::vector<double> trace_values_;
  std::vector<std::int32_t> trace_labels_;
  /// How many samples were not finite, in all calls of `render` so far or in the last `write`.
  std::int64_t repaired_samples_ = 0;
  std::string clipping_;  ///< the warning from the last `write`, if it clipped
  std::exception_ptr failure_;
};

EarshotError* earshot_renderer_create(const EarshotScene* scene, const EarshotOptions* options,
                                      EarshotRenderer** renderer) {
  using namespace earshot::api;
  return create(renderer, "renderer", [&] {
    required(scene, "scene");  // throws if it is null
    return EarshotRenderer(*scene, scene->prepared, /*stem_sources=*/{}, or_defaults(options));
  });
}

EarshotError* earshot_renderer_create_stem(const EarshotScene* scene, size_t index,
                                           const EarshotOptions* options,
                                           EarshotRenderer** renderer) {
  using namespace earshot::api;
  return create(renderer, "renderer", [&] {
    if (const std::size_t stems = required(scene, "scene")->stems.size(); index >= stems) {
      throw earshot::InputError(
          fmt::format("there is no stem at index {}: the scene has {}", index, stems));
    }
    const earshot::scene::Group& group = scene->stems[index];
    return EarshotRenderer(*scene,
                           std::make_shared<earshot::preflight::PreparedScene>(scene->stem(group)),
                           group.sources, or_defaults(options));
  });
}

void earshot_renderer_destroy(EarshotRenderer* renderer) { delete renderer; }

EarshotError* earshot_renderer_render(EarshotRenderer* renderer, float* interleaved, int64_t frames,
                                      int64_t* rendered) {
  using namespace earshot::api;
  return guarded([&] {
    *required(rendered, "rendered") = 0;
    if (frames < 0) throw earshot::InputError("the argument `frames` is negative");
    if (frames > 0) required(interleaved, "interleaved");
    *rendered = required(renderer, "renderer")->render(interleaved, frames);
  });
}

const EarshotTrace* earshot_renderer_trace(const EarshotRenderer* renderer) {
  return &renderer->trace;
}

EarshotError* earshot_renderer_write(EarshotRenderer* renderer, const char* path) {
  using namespace earshot::api;
  return guarded([&] { required(renderer, "renderer")->write(path_from(required(path, "path"))); });
}

const EarshotFindings* earshot_renderer_findings(const EarshotRenderer* renderer) {
  return &renderer->findings;
}
