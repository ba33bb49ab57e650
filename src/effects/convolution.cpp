#include "effects/convolution.h"

#include <stdexcept>
#include <string>
#include <vector>

#include "dsp/convolver.h"

namespace earshot::effects {
namespace {

/// All the response's frames, one channel after the other, even if it is streamed from a file.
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
        channels_(response.channel_set()),
        directions_(response.channels),
        seconds_(response.rate > 0 ? static_cast<double>(response.frames()) / response.rate : 0) {}

  void set(const Parameters& /*parameters*/) override {}

  void process(const float* in, int count, dsp::Planes out) override {
    convolver_.process(in, count, out);
  }

  [[nodiscard]] std::span<const Vec3> directions() const override { return directions_; }
  [[nodiscard]] std::optional<sound::ChannelSet> channel_set() const override {
    return channels_.count > 1 ? std::optional(channels_) : std::nullopt;
  }
  [[nodiscard]] double ring_out_seconds() const override { return seconds_; }

 private:
  dsp::Convolver convolver_;
  sound::ChannelSet channels_;
  std::vector<Vec3> directions_;  ///< a zero vector, which means no direction, for each channel
  double seconds_;
};

}  // namespace

std::unique_ptr<Effect> make_convolution(const Parameters& parameters,
                                         const dsp::Kernels& kernels) {
  if (!parameters.response) return std::make_unique<ConvolutionEffect>(sound::Samples{}, kernels);
  if (parameters.response->channels > Effect::kMostChannels)
    throw std::invalid_argument("too many channels for a response: " +
                                std::to_string(parameters.response->channels));
  return std::make_unique<ConvolutionEffect>(*parameters.response, kernels);
}

}  // namespace earshot::effects
