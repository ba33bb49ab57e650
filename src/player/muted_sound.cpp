#include "player/muted_sound.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "sound/samples.h"

namespace earshot::player {
namespace {

/// The frames [begin, end).
struct Stretch {
  Frame begin;
  Frame end;
};

/// A sound that is silent outside some stretches.
class PartlyMuted final : public sound::SampleStore {
 public:
  PartlyMuted(inputs::Sound whole, std::vector<Stretch> heard)
      : whole_(std::move(whole)), heard_(std::move(heard)) {}

  [[nodiscard]] Frame frames() const override { return whole_->frames(); }

  void copy(int channel, Frame first, Frame count, float* out) const override {
    std::fill_n(out, count, 0.0F);
    for (auto next = std::ranges::upper_bound(heard_, first, {}, &Stretch::end);
         next != heard_.end() && next->begin < first + count; ++next) {
      const Frame begin = std::max(first, next->begin);
      whole_->copy(channel, begin, std::min(first + count, next->end) - begin, out + begin - first);
    }
  }

 private:
  inputs::Sound whole_;
  std::vector<Stretch> heard_;  ///< in order
};

}  // namespace

inputs::Sound with_mutes(const inputs::Sound& samples, std::span<const scene::SoundSpan> spans,
                         const scene::Source& source) {
  if (source.muted_sounds.empty()) return samples;
  std::vector<Stretch> heard;
  Frame begin = 0;
  for (const auto& [frames, sound] : spans) {
    if (!source.mutes(sound)) heard.push_back({begin, begin + frames});
    begin += frames;
  }
  if (heard.size() == spans.size()) return samples;
  auto muted = std::make_shared<sound::Samples>(
      sound::Samples{samples->rate,
                     samples->channels,
                     {},
                     samples->mask,
                     std::make_shared<PartlyMuted>(samples, std::move(heard))});
  muted->loop = samples->loop;
  return muted;
}

}  // namespace earshot::player
