#include "effects/convolution.h"

#include <stdexcept>
#include <string>
#include <vector>

#include "dsp/convolver.h"

namespace earshot::effects {
namespace {

std::vector<float> whole_response(const sound::Samples& response) {
  const Frame frames = response.frames();
  std::vector<float> planes(frames * response.channels);
  for (int channel = 0; frames > 0 && channel < response.channels; ++channel)
    response.copy(channel, 0, frames, &planes[channel * frames]);
  return planes;
}

class ConvolutionEffect final : public Effect {
 public:
  ConvolutionEffect(const sound::Samples& response, const dsp::Kernels& kernels)
      : convolver_(whole_response(response), response.channels, kernels),
        directions_(response.channels),
        seconds_(response.rate > 0 ? static_cast<double>(response.frames()) / response.rate : 0) {
    if (response.channels == 2) directions_ = {{-1, 0, 0}, {1, 0, 0}};
  }

  void set(const Parameters& /*parameters*/) override {}

  void process(const float* in, int count, dsp::Planes out) override {
    convolver_.process(in, count, out);
  }

  [[nodiscard]] std::span<const Vec3> directions() const override { return directions_; }
  [[nodiscard]] bool is_sound_field() const override { return directions_.size() > 2; }
  [[nodiscard]] double tail_seconds() const override { return seconds_; }

 private:
  dsp::Convolver convolver_;
  std::vector<Vec3> directions_;
  double seconds_;
};

}  // namespace

std::unique_ptr<Effect> make_convolution(const Parameters& parameters,
                                         const dsp::Kernels& kernels) {
  if (!parameters.response) return std::make_unique<ConvolutionEffect>(sound::Samples{}, kernels);
  if (!is_response_channel_count(parameters.response->channels))
    throw std::invalid_argument("a response has 1, 2, 4, 9 or 16 channels, not " +
                                std::to_string(parameters.response->channels));
  return std::make_unique<ConvolutionEffect>(*parameters.response, kernels);
}

}  // namespace earshot::effects
