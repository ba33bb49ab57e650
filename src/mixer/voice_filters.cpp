#include "mixer/voice_filters.h"

#include <algorithm>

namespace earshot::mixer {
namespace {

dsp::ShelfGains gains_at(const FilterTargets::Shelves& shelves, int instant) {
  return {shelves.hf[instant], shelves.lf[instant]};
}

dsp::ShelfGains tail_gains_at(const Aims& aims, int instant) {
  const FilterTargets& filters = aims.filters;
  if (aims.tail == kNoTail) return gains_at(filters.direct, instant);
  return {filters.tail_hf[instant], filters.direct.lf[instant], filters.tail_hf_shift[instant]};
}

/// Filters a stretch into `out`, which may be `signal`. `gains_for(aims, instant)` gives the gains
/// to reach by the end of each planned segment, and the last of those is left in `aimed`.
template <class GainsFor>
void pass_shelves(dsp::Shelves& shelves, dsp::ShelfGains& aimed, const GainsFor& gains_for,
                  const float* signal, const Spatialiser::Stretch& stretch, float* out) {
  for (int run = 0, done = 0; done < stretch.count; ++run, done += dsp::kMaxRun) {
    if (stretch.plan != nullptr) {
      const Segments& segments = *stretch.plan->segments;
      aimed = gains_for(segments.aims, stretch.first + run);
      shelves.aim(aimed, segments.frames);
    }
    const int count = std::min(dsp::kMaxRun, stretch.count - done);
    const float* filtered = shelves.process(signal + done, count, out + done);
    if (filtered != out + done) std::copy_n(filtered, count, out + done);
  }
}

}  // namespace

VoiceFilters::VoiceFilters(int rate, const sound::ChannelSet& channels, const Aims* start,
                           std::pmr::memory_resource* memory)
    : rate_(rate),
      to_mono_(spatial::routes_to_mono(channels, memory)),
      direct_(memory),
      aimed_(start != nullptr ? gains_at(start->filters.direct, 0) : dsp::ShelfGains{}),
      sends_(memory) {
  direct_.assign(channels.count > 1 ? channels.count + 1 : 1, {rate, aimed_});
  if (start != nullptr && tail_gains_at(*start, 0) != aimed_) {
    tail_aimed_ = tail_gains_at(*start, 0);
    tail_ = make_pooled<dsp::Shelves>(memory, rate, tail_aimed_);
  }
  sends_.assign(kMaxSends, {kNoSlot, LinearGain(), {rate, {}}, {}});
  for (int i = 0; start != nullptr && i < kMaxSends; ++i) {
    const FilterTargets::Send& send = start->filters.sends[i];
    if (send.slot == kNoSlot) continue;
    const dsp::ShelfGains gains = gains_at(send.shelves, 0);
    sends_[i] = {send.slot, LinearGain(narrowed_gain(send.gain[0])), {rate, gains}, gains};
  }
}

const float* VoiceFilters::direct(int channel, const float* signal,
                                  const Spatialiser::Stretch& stretch, float* scratch) {
  const auto direct_gains_at = [](const Aims& aims, int instant) {
    return gains_at(aims.filters.direct, instant);
  };
  pass_shelves(direct_[channel], aimed_, direct_gains_at, signal, stretch, scratch);
  return scratch;
}

bool VoiceFilters::filter_for_tail(const float* mono, const Spatialiser::Stretch& stretch,
                                   float* out) {
  if (!tail_) {
    if (stretch.plan == nullptr || stretch.plan->segments->aims.tail == kNoTail) return false;
    const Aims& aims = stretch.plan->segments->aims;
    bool differs = false;
    for (int run = 0, i = stretch.first; run * dsp::kMaxRun < stretch.count; ++run, ++i)
      differs = differs || tail_gains_at(aims, i) != gains_at(aims.filters.direct, i);
    if (!differs) return false;
    // The tail's filter starts as a copy of the direct filter. So it gives the same samples until
    // their gains differ, wherever a stretch happens to begin.
    tail_ = make_pooled<dsp::Shelves>(direct_.get_allocator().resource(), direct_.back());
  }
  pass_shelves(*tail_, tail_aimed_, tail_gains_at, mono, stretch, out);
  return true;
}

/// Begins a send's next segment. A send that changes its slot first fades out of the old slot, and
/// only then fades into the new one.
void VoiceFilters::aim(Send& send, const FilterTargets::Send& target, int instant, int frames) {
  if (send.gain.end == 0) send.slot = target.slot;
  const bool is_on = send.slot == target.slot && target.slot != kNoSlot;
  send.gain.aim(is_on ? narrowed_gain(target.gain[instant]) : 0, frames);
  if (!is_on) return;
  send.aimed = gains_at(target.shelves, instant);
  send.shelves.aim(send.aimed, frames);
}

bool VoiceFilters::has_sends(const Spatialiser::Stretch& stretch) const {
  const auto is_on = [](const auto& send) { return send.slot != kNoSlot; };
  return std::ranges::any_of(sends_, is_on) ||
         (stretch.plan != nullptr &&
          std::ranges::any_of(stretch.plan->segments->aims.filters.sends, is_on));
}

void VoiceFilters::send(const float* mono, const Spatialiser::Stretch& stretch, Output& output) {
  std::array<float, dsp::kMaxRun> scratch{};
  for (int i = 0; i < kMaxSends; ++i) {
    Send& send = sends_[i];
    for (int run = 0, done = 0; done < stretch.count; ++run, done += dsp::kMaxRun) {
      if (stretch.plan != nullptr) {
        const Segments& segments = *stretch.plan->segments;
        aim(send, segments.aims.filters.sends[i], stretch.first + run, segments.frames);
      }
      if (send.slot == kNoSlot) break;
      const int count = std::min(dsp::kMaxRun, stretch.count - done);
      output.workspace.kernels.add_scaled(send.shelves.process(mono + done, count, scratch.data()),
                                          &send.gain.ramp, stretch.index, count,
                                          output.sends.at(stretch.from + done, send.slot)[0]);
    }
  }
}

void VoiceFilters::hold(int index, bool at_end, const dsp::Ramp& fade) {
  for (Send& send : sends_) send.gain.hold(index, at_end, fade);
}

int VoiceFilters::ring_frames() const {
  int frames = dsp::Shelves::ring_frames(rate_, aimed_);
  if (tail_) frames = std::max(frames, dsp::Shelves::ring_frames(rate_, tail_aimed_));
  for (const Send& send : sends_) {
    if (send.slot != kNoSlot)
      frames = std::max(frames, dsp::Shelves::ring_frames(rate_, send.aimed));
  }
  return frames;
}

}  // namespace earshot::mixer
