#pragma once

#include "live/backend.h"

/// The JACK back end (jack.cpp) moves its samples through RtAudio (rtaudio.cpp) by this interface.
namespace earshot::live {

/// A device that is open through RtAudio.
class RtAudioStream : public Backend {
 public:
  /// Makes the stream ignore the server's callbacks from now on, without a call to the server.
  virtual void halt() = 0;
};

/// Opens a JACK client named `client`, whose ports are connected to nothing. Null on failure.
std::unique_ptr<RtAudioStream> open_rtaudio_on_jack(const std::string& client, Direction direction,
                                                    DeviceFormat& format, Exchange& exchange);

}  // namespace earshot::live
