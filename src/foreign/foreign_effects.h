#pragma once

#include <vector>

#include "al/properties.h"
#include "al/slot_settings.h"
#include "foreign/foreign_device.h"

namespace earshot::foreign {

/// A scene's filters and effects on another library, which has ALC_EXT_EFX.
class ForeignEffects {
 public:
  explicit ForeignEffects(ForeignDevice& device);
  /// The sources that send to its slots must be gone.
  ~ForeignEffects();
  ForeignEffects(const ForeignEffects&) = delete;
  ForeignEffects& operator=(const ForeignEffects&) = delete;

  al::SlotName create_slot();
  void set_slot(al::SlotName slot, const al::SlotSettings& settings);

  /// Attaches the direct filter or the send that `attribute` is a part of.
  void attach(ALuint source, al::Attribute attribute, const al::Properties& properties);

 private:
  template <class Function>
  Function load(const char* name) const {
    return reinterpret_cast<Function>(al_->library.function(name));
  }

  ALint filter_with(const al::Properties& properties, al::Attribute first);

  ForeignDevice* al_;
  LPALFILTERI set_filter_type_ = load<LPALFILTERI>("alFilteri");
  LPALFILTERF set_filter_gain_ = load<LPALFILTERF>("alFilterf");
  LPALSOURCE3I set_send_ = load<LPALSOURCE3I>("alSource3i");
  ALuint filter_ = 0;  ///< sources and slots take copies, so one of each serves all
  ALuint effect_ = 0;
  std::vector<ALuint> slots_;
  bool has_targets_ = false;
};

}  // namespace earshot::foreign
