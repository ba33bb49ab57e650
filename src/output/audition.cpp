#include "output/audition.h"

#include <algorithm>
#include <utility>

#include "output/crossfade.h"

namespace earshot::output {

Audition::Audition(std::shared_ptr<const preflight::PreparedScene> prepared,
                   const scene::Selection& selection, bool is_adjustable,
                   const mixer::Execution& execution)
    : prepared_(std::move(prepared)),
      selected_(scene::selected_sources(prepared_->scene, selection)) {
  if (is_adjustable) {
    preflight::PreparedScene switched = *prepared_;
    // Keys switch whole sources, so what the selection says of sounds holds throughout.
    for (auto& [source, muted] : scene::selected_group(switched.scene, selection).muted_sounds)
      switched.scene.sources[source].muted_sounds = std::move(muted);
    switches_.emplace(switched.scene).turn_on_only(selected_, /*clock=*/0, /*fade_frames=*/0);
    whole_ = std::make_unique<Playhead>(std::move(switched), execution);
    // The part exists only to match the samples of `earshot render`. That command cannot be given a
    // solo or mute that was toggled during play. So after any such toggle, no part is needed.
    if (!selection.solo.toggled.empty() || !selection.mute.toggled.empty()) return;
  }
  if (std::optional<scene::Scene> part = scene::selected_part(prepared_->scene, selection)) {
    part_ = std::make_unique<Playhead>(
        preflight::PreparedScene{std::move(*part), prepared_->frames}, execution);
  } else if (!whole_) {
    part_ = std::make_unique<Playhead>(*prepared_, execution);
  }
}

void Audition::select(const scene::Selection& selection, Frame fade_frames) {
  std::vector<int> sources = scene::selected_sources(prepared_->scene, selection);
  if (sources == selected_) return;
  selected_ = std::move(sources);
  switches_.value().turn_on_only(selected_, clock(), fade_frames);
  if (fade_frames == 0) part_.reset();
  if (!handed_over_) handed_over_ = 0;
}

void Audition::skip_to(Frame frame, Frame longest_lead_in) {
  if (part_) part_->skip_to(frame, longest_lead_in);
  if (whole_) whole_->skip_to(frame, longest_lead_in);
}

void Audition::render(std::span<float> interleaved) {
  if (whole_) whole_->render(interleaved);
  if (!part_) return;
  if (!handed_over_) return part_->render(interleaved);
  part_block_.resize(interleaved.size());
  part_->render(part_block_);
  const int channels = prepared_->channels();
  crossfade(part_block_, interleaved, channels, *handed_over_, kCrossfadeFrames);
  *handed_over_ += std::ssize(interleaved) / channels;
  if (*handed_over_ >= kCrossfadeFrames) part_.reset();
}

void Audition::feed(std::span<const float> interleaved, int channels) {
  if (part_) part_->feed(interleaved, channels);
  if (whole_) whole_->feed(interleaved, channels);
}

std::vector<player::TraceRow> Audition::observe() {
  return whole_ ? whole_->observe() : std::vector<player::TraceRow>();
}

}  // namespace earshot::output
