#include "inventory/mix_peak.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "dsp/quantize.h"

namespace earshot::inventory {
namespace {

constexpr Frame kBlock = 8192;

std::shared_ptr<const preflight::PreparedScene> without_limiter(preflight::PreparedScene prepared) {
  prepared.scene.output.device.limiter = false;
  return std::make_shared<const preflight::PreparedScene>(std::move(prepared));
}

}  // namespace

PeakFinder::PeakFinder(const preflight::PreparedScene& prepared, const mixer::Execution& execution)
    : renderer_(without_limiter(prepared), {execution}),
      end_(prepared.frames),
      block_(kBlock * prepared.channels()) {}

void PeakFinder::mix_to(Frame frame) {
  const int channels = renderer_.prepared().channels();
  while (renderer_.clock() < std::min(frame, end_)) {
    const Frame from = renderer_.clock();
    const auto samples = std::span(block_).first(std::min(kBlock, end_ - from) * channels);
    renderer_.render(samples);
    found_.peak = std::max<double>(found_.peak, dsp::peak_of(samples));
    if (found_.peak <= 1 || found_.first_over) continue;
    const auto over = std::ranges::find_if(samples, [](float each) { return std::abs(each) > 1; });
    found_.first_over = from + (over - samples.begin()) / channels;
    end_ = std::min(end_, *found_.first_over + renderer_.prepared().rate());
  }
}

}  // namespace earshot::inventory
