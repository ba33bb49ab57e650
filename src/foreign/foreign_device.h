#pragma once

#include <AL/alext.h>

#include <set>
#include <string>
#include <vector>

#include "foreign/openal_library.h"
#include "scene/scene.h"

namespace earshot::foreign {

/// A loopback device of another OpenAL library. Such a device renders to memory. This class also
/// holds the library's functions and a list of its shortcomings. The device's context is current
/// for the whole process, so only one ForeignDevice may exist at a time.
class ForeignDevice {
 public:
  /// Throws Unsupported if the library cannot give this output. `sources` is how many sources to
  /// ask the library for.
  ForeignDevice(const OpenAlLibrary& loaded, const spatial::OutputFormat& format, int sources);
  ~ForeignDevice();
  ForeignDevice(const ForeignDevice&) = delete;
  ForeignDevice& operator=(const ForeignDevice&) = delete;

  void render(Frame frames, float* interleaved) {
    alcRenderSamplesSOFT(device_, interleaved, static_cast<ALCsizei>(frames));
  }

  /// Whether the library has an extension. If not, it calls `note_missing` with "lacks EXTENSION,
  /// so CONSEQUENCE".
  bool require(const char* extension, std::string_view consequence);
  /// As `require`, for an ALC extension.
  bool require_of_device(const char* extension, std::string_view consequence);
  /// Records something that the library cannot do. `shortcoming` continues a sentence that begins
  /// with the library's name. Repeats are dropped.
  void note(std::string_view shortcoming);
  /// As `note`, for something that the scene needs and that has no substitute.
  void note_missing(std::string_view shortcoming);
  [[nodiscard]] std::vector<std::string> missing_features() const {
    return {missing_.begin(), missing_.end()};
  }
  [[nodiscard]] std::vector<std::string> shortcomings() const {
    return {notes_.begin(), notes_.end()};
  }

  /// Creates a buffer that holds the sound. Throws InputError if the sound is too long for one.
  ALuint upload(const sound::Samples& sound);
  /// Sets the loop points of a buffer of `frames` frames, unless the loop is empty or the whole
  /// buffer.
  void set_loop(ALuint buffer, const std::array<Frame, 2>& loop, Frame frames);

  /// A function of an extension; null if `require` fails for that extension.
  template <class Function>
  Function optional_function(const char* name, const char* extension,
                             std::string_view consequence) {
    return require(extension, consequence) ? reinterpret_cast<Function>(alGetProcAddress(name))
                                           : nullptr;
  }

  /// The library's index for the nearest thing to one of our resamplers; -1 if it has none.
  int find_resampler(sound::Interpolation interpolation);

  const OpenAlLibrary& library;
  // Each line declares a member that points to the library's function of that name.
  EARSHOT_LOADED(alBufferData);
  EARSHOT_LOADED(alBufferiv);
  EARSHOT_LOADED(alDisable);
  EARSHOT_LOADED(alDistanceModel);
  EARSHOT_LOADED(alDopplerFactor);
  EARSHOT_LOADED(alDopplerVelocity);
  EARSHOT_LOADED(alEnable);
  EARSHOT_LOADED(alGenBuffers);
  EARSHOT_LOADED(alGenSources);
  EARSHOT_LOADED(alGetError);
  EARSHOT_LOADED(alGetSourcei);
  EARSHOT_LOADED(alIsExtensionPresent);
  EARSHOT_LOADED(alListenerfv);
  EARSHOT_LOADED(alSourcePause);
  EARSHOT_LOADED(alSourcePlay);
  EARSHOT_LOADED(alSourceQueueBuffers);
  EARSHOT_LOADED(alSourceRewind);
  EARSHOT_LOADED(alSourceStop);
  EARSHOT_LOADED(alSourceUnqueueBuffers);
  EARSHOT_LOADED(alSourcefv);
  EARSHOT_LOADED(alSourcei);
  EARSHOT_LOADED(alSpeedOfSound);
  EARSHOT_LOADED(alDeleteBuffers);
  EARSHOT_LOADED(alDeleteSources);

  /// Notes the AL error, if there is one, as a refusal of `what`. A token that the library does not
  /// know is a missing feature.
  void check(std::string_view what);

 private:
  /// As `require`, for an extension that has a near substitute.
  bool prefer(const char* extension, std::string_view consequence);
  [[nodiscard]] std::string sentence_of(std::string_view shortcoming) const;

  // NOLINTBEGIN(readability-identifier-naming): OpenAL's names
  EARSHOT_LOADED(alGetInteger);
  EARSHOT_LOADED(alGetProcAddress);
  EARSHOT_LOADED(alcCloseDevice);
  EARSHOT_LOADED(alcCreateContext);
  EARSHOT_LOADED(alcDestroyContext);
  EARSHOT_LOADED(alcGetIntegerv);
  EARSHOT_LOADED(alcLoopbackOpenDeviceSOFT);
  EARSHOT_LOADED(alcIsExtensionPresent);
  EARSHOT_LOADED(alcMakeContextCurrent);
  EARSHOT_LOADED(alcRenderSamplesSOFT);
  // NOLINTEND(readability-identifier-naming)

  ALCdevice* device_ = nullptr;
  ALCcontext* context_ = nullptr;
  std::set<std::string> notes_;
  std::set<std::string> missing_;  ///< the notes that came from `note_missing`
};

}  // namespace earshot::foreign
