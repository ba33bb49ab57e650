#include "openal/device_hrtf.h"

#include "errors/errors.h"
#include "inputs/sound_library.h"
#include "math/float_environment.h"

namespace earshot::openal {

std::shared_ptr<const spatial::Hrtf> load_device_hrtf(const std::string& sofa, int rate,
                                                      spatial::Binaural method) try {
  // Room for about two HRTFs that no device uses. It is never destroyed, as it serves exit
  // handlers.
  static auto* const library =
      new inputs::SoundLibrary(inputs::SoundLibrary::Pipes::read_once, std::size_t{80} << 20);
  // The program may have changed how this thread rounds floats, which must not affect the HRTF.
  const StandardFloatEnvironment float_environment;
  return library
      ->load_hrtf(sofa.empty() ? inputs::default_sofa() : inputs::Input(sofa), rate, method)
      .hrtf;
} catch (const InputError&) {
  return nullptr;
}

std::string name_of_hrtf(const std::string& sofa) {
  return sofa.empty() ? "MIT KEMAR" : std::filesystem::path(sofa).stem().string();
}

}  // namespace earshot::openal
