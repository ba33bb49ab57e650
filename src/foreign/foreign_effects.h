#pragma once

#include <vector>

#include "al/properties.h"
#include "al/slot_settings.h"
#include "foreign/foreign_device.h"

namespace earshot::foreign {

/// Sets up a scene's filters, effects and effect slots on another OpenAL library, which must have
/// ALC_EXT_EFX.
class ForeignEffects {
 public:
  explicit ForeignEffects(ForeignDevice& device);
  /// Sources that send to the slots must have been deleted before.
  ~ForeignEffects();
  ForeignEffects(const ForeignEffects&) = delete;
  ForeignEffects& operator=(const ForeignEffects&) = delete;

  al::SlotName create_slot();
  void set_slot(al::SlotName slot, const al::SlotSettings& settings);

  /// `attribute` belongs to a source's direct filter or to one of its sends. This attaches that
  /// whole filter or send anew, from the source's `properties`.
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
  // Sources and slots copy what is attached to them, so one filter and one effect serve them all.
  ALuint filter_ = 0;
  ALuint effect_ = 0;
  std::vector<ALuint> slots_;
  bool has_targets_ = false;  ///< whether any slot has been routed into another slot
};

}  // namespace earshot::foreign
