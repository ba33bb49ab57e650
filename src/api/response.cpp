// The C API's impulse response from a source's place to the listener.

#include <fmt/format.h>

#include "api/error.h"
#include "api/options.h"
#include "api/scene.h"
#include "files/reading.h"
#include "response/description.h"
#include "scene/limits.h"

/// The object behind the C API's handle.
struct EarshotResponse {
  std::string source;
  double at;  ///< in seconds, rounded to a frame
  std::optional<int> measured_channel;
  earshot::response::ImpulseResponse response;
  EarshotFindings findings;
  std::string figures{};  ///< as JSON; empty until they are asked for
};

EarshotError* earshot_response_create(const EarshotScene* scene, size_t source, double seconds,
                                      const EarshotOptions* options, EarshotResponse** response) {
  using namespace earshot;
  return api::create(response, "response", [&] {
    if (const std::size_t count = api::required(scene, "scene")->sources.size(); source >= count)
      throw InputError(
          fmt::format("there is no source at index {}: the scene has {}", source, count));
    if (!(seconds >= 0 && seconds <= scene::kMaxSeconds))
      throw InputError(
          fmt::format("the time is {} s, but must be from 0 to {}", seconds, scene::kMaxSeconds));
    const EarshotOptions& chosen = api::or_defaults(options);
    mixer::Execution execution = chosen.rendering.execution;
    execution.cancellation = &chosen.cancellation_or_never();
    const preflight::PreparedScene alone = scene->stem({.sources = {static_cast<int>(source)}});
    const std::optional<int> channel =
        response::channel_to_measure(alone.scene.output.device, chosen.measured_channel);
    const Frame frame = alone.frame_at(seconds);
    scene::Diagnostics diagnostics(files::shown(alone.scene.file));
    response::ImpulseResponse made =
        response::response_at(alone, frame, execution, chosen.rendering.components, diagnostics);
    return EarshotResponse{alone.scene.sources.front().name, alone.seconds(frame), channel,
                           std::move(made), EarshotFindings(diagnostics)};
  });
}

void earshot_response_destroy(EarshotResponse* response) { delete response; }

int64_t earshot_response_frames(const EarshotResponse* response) {
  return response->response.frames();
}

const float* earshot_response_samples(const EarshotResponse* response) {
  return response->response.interleaved.data();
}

const EarshotFindings* earshot_response_findings(const EarshotResponse* response) {
  return &response->findings;
}

EarshotError* earshot_response_figures(EarshotResponse* response, const char** json) {
  using namespace earshot;
  return api::guarded([&] {
    *api::required(json, "json") = nullptr;
    EarshotResponse& own = *api::required(response, "response");
    if (own.figures.empty()) {
      own.figures = response::Description{own.source, own.at, own.response,
                                          response::measure(own.response, own.measured_channel)}
                        .json();
    }
    *json = own.figures.c_str();
  });
}
