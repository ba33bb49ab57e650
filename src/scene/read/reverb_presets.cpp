#include "scene/read/reverb_presets.h"

#include <array>

namespace earshot::scene {

std::span<const text::Named<EFXEAXREVERBPROPERTIES>> reverb_presets() {
  // This folder's CMakeLists.txt generates the list from the header.
  static constexpr text::Named<EFXEAXREVERBPROPERTIES> kReverbs[] = {
#include "reverb_presets.inc"
  };
  return kReverbs;
}

void add_preset(const EFXEAXREVERBPROPERTIES& preset, EffectChange& change) {
  const auto pan = [](const float* xyz) { return Vec3{xyz[0], xyz[1], xyz[2]}; };
  // The members are in the same order as the parameters.
  const std::array<Vec3, effects::Parameters::kMostValues> values{
      {{preset.flDensity},
       {preset.flDiffusion},
       {preset.flGain},
       {preset.flGainHF},
       {preset.flGainLF},
       {preset.flDecayTime},
       {preset.flDecayHFRatio},
       {preset.flDecayLFRatio},
       {preset.flReflectionsGain},
       {preset.flReflectionsDelay},
       pan(preset.flReflectionsPan),
       {preset.flLateReverbGain},
       {preset.flLateReverbDelay},
       pan(preset.flLateReverbPan),
       {preset.flEchoTime},
       {preset.flEchoDepth},
       {preset.flModulationTime},
       {preset.flModulationDepth},
       {preset.flAirAbsorptionGainHF},
       {preset.flHFReference},
       {preset.flLFReference},
       {preset.flRoomRolloffFactor},
       {static_cast<double>(preset.iDecayHFLimit)}}};
  const std::span parameters = effects::find_type(effects::Type::reverb)->parameters;
  for (std::size_t i = 0; i < values.size(); ++i)
    change.values.emplace_back(parameters[i].name, values[i]);
}

}  // namespace earshot::scene
