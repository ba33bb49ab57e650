#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "foreign/openal_library.h"
#include "player/own_al.h"
#include "player/player.h"
#include "player/trace.h"
#include "preflight/prepared_scene.h"
#include "propagation/site.h"
#include "response/convolved_sources.h"
#include "scene/selection.h"

namespace earshot::output {

/// How a scene is rendered, apart from what the scene itself says.
struct RendererOptions {
  mixer::Execution execution;  ///< threads, vector code, and the way to cancel
  Frame block = 8192;          ///< frames that `render_blocks` hands over at a time
  double trace_rate = 100;     ///< instants a second; more than the sample rate counts as that rate
  /// If set, this library plays the scene in place of Earshot's own OpenAL. It gives no trace.
  std::shared_ptr<const foreign::OpenAlLibrary> openal;
  propagation::Components components{};  ///< which of direct, early and late sound to render
  scene::Selection selection{};          ///< which sources to render
};

/// What went wrong in a render without stopping it.
struct RenderProblems {
  std::vector<std::string> shortcomings;  ///< what the scene needs and another library lacks
  std::int64_t repaired_samples = 0;      ///< samples that were NaN or infinite, and were replaced
  std::vector<std::string> missing_features{};  ///< the shortcomings that have no substitute
};

/// Renders a scene to memory, as many frames at a time as the caller asks for. The sizes of the
/// blocks change neither the samples nor the trace.
///
/// To render some sources alone, pass a part of the scene, with the length of the whole. A part is
/// a copy that has only those sources; see scene::PartMaker. Any number of renderers may share one
/// scene, each on its own thread.
///
/// Once `options.execution.cancellation` is requested, the constructor and `render` throw
/// Cancelled. After any exception the renderer can only be destroyed.
class SceneRenderer {
 public:
  SceneRenderer(std::shared_ptr<const preflight::PreparedScene> prepared,
                const RendererOptions& options);
  /// For a scene that outlives the renderer.
  SceneRenderer(const preflight::PreparedScene& prepared, const RendererOptions& options);

  /// Does the slow set-up in advance, which would otherwise delay a block of live sound.
  void warm_up();

  /// Fills `interleaved` with the next frames, and returns how many there were. That is fewer than
  /// fit only at the end of the scene. If `trace` is given, it gets the trace rows of those frames.
  Frame render(std::span<float> interleaved, const player::TraceReceiver& trace = {});

  /// As `render`, but always fills `interleaved`: past its end, the scene simply plays on.
  void render_past_end(std::span<float> interleaved, const player::TraceReceiver& trace = {});

  /// The next frame to be rendered.
  [[nodiscard]] Frame clock() const { return player_.clock(); }
  /// What is rendered: the selected part of the scene. Trace rows still count the sources as the
  /// whole scene does.
  [[nodiscard]] const preflight::PreparedScene& prepared() const { return *prepared_; }
  [[nodiscard]] RenderProblems problems() const {
    return {openal_->shortcomings(), openal_->repaired_samples(), openal_->missing_features()};
  }

  // For callers that skip frames, or look at the sources between blocks.
  player::Player& player() { return player_; }
  player::AlImplementation& openal() { return *openal_; }

 private:
  std::vector<Frame> take_instants_before(Frame end, std::size_t most);

  std::vector<int> selected_;  ///< for each source of `prepared_`, its index in the whole scene
  std::shared_ptr<const preflight::PreparedScene> prepared_;
  double trace_rate_;
  std::unique_ptr<player::AlImplementation> openal_;
  player::Player player_;
  std::unique_ptr<response::ConvolvedSources> convolved_;  ///< null on another OpenAL library
  std::int64_t next_instant_ = 0;                          ///< counted at the trace rate
};

using BlockReceiver = std::function<void(std::span<const float> interleaved)>;

/// Renders a whole scene in constant memory, and hands over `options.block` frames at a time.
RenderProblems render_blocks(const preflight::PreparedScene& prepared,
                             const RendererOptions& options, const BlockReceiver& audio,
                             const player::TraceReceiver& trace = {});

/// The message for RenderProblems::repaired_samples.
std::string describe_repairs(std::int64_t repaired_samples);

}  // namespace earshot::output
