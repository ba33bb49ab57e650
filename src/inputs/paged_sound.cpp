#include "inputs/paged_sound.h"

#include <algorithm>
#include <list>
#include <mutex>
#include <unordered_map>

namespace earshot::inputs {
namespace {

class PagedSound final : public sound::SampleStore {
 public:
  PagedSound(Frame frames, int channels, FetchFrames fetch)
      : frames_(frames), channels_(channels), fetch_(std::move(fetch)) {}

  [[nodiscard]] Frame frames() const override { return frames_; }

  void copy(int channel, Frame first, Frame count, float* out) const override {
    const std::lock_guard lock(mutex_);
    for (const Frame end = first + count; first < end;) {
      const Page& page = page_at(first / kPageFrames * kPageFrames);
      for (; first < std::min(end, page.first + kPageFrames); ++first) {
        *out++ = page.interleaved[(first - page.first) * channels_ + channel];
      }
    }
  }

 private:
  static constexpr Frame kPageFrames = 4096;
  /// Enough pages for a few hundred sources, each at its own position in the sound.
  static constexpr Frame kSamplesKept = Frame{1} << 21;

  struct Page {
    Frame first;
    std::vector<float> interleaved;
  };

  const Page& page_at(Frame first) const {
    if (const auto known = index_.find(first); known != index_.end()) {
      pages_.splice(pages_.begin(), pages_, known->second);
      return pages_.front();
    }
    Page page{first, std::vector<float>(std::min(kPageFrames, frames_ - first) * channels_)};
    fetch_(first, page.interleaved);
    if (std::ssize(pages_) * kPageFrames * channels_ >= kSamplesKept) {
      index_.erase(pages_.back().first);
      pages_.pop_back();
    }
    pages_.push_front(std::move(page));
    index_[first] = pages_.begin();
    return pages_.front();
  }

  Frame frames_;
  int channels_;
  FetchFrames fetch_;
  mutable std::mutex mutex_;
  mutable std::list<Page> pages_;  ///< the most recently used first
  mutable std::unordered_map<Frame, std::list<Page>::iterator> index_;
};

}  // namespace

std::shared_ptr<const sound::SampleStore> paged_sound(Frame frames, int channels,
                                                      FetchFrames fetch) {
  return std::make_shared<PagedSound>(frames, channels, std::move(fetch));
}

}  // namespace earshot::inputs
