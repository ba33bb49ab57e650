#pragma once

#include "live/backend.h"

/// What jack.cpp needs of rtaudio.cpp.
namespace earshot::live {

class RtAudioStream : public Backend {
 public:
  /// Makes the stream ignore the server's callbacks from now on, without a call to the server.
  virtual void halt() = 0;
};

/// A stream that is the JACK client `client`, with ports that are connected to nothing.
std::unique_ptr<RtAudioStream> open_rtaudio_on_jack(const std::string& client, Direction direction,
                                                    DeviceFormat& format, Exchange& exchange);

}  // namespace earshot::live
