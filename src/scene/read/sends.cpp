#include "scene/read/sends.h"

#include <fmt/format.h>

#include "scene/read/effects.h"
#include "scene/read/settings.h"
#include "scene/read/tracks.h"

namespace earshot::scene {
namespace {

/// Reads `gain`, `gain_hf` and `gain_lf` into three consecutive attributes, from `first` on.
void read_gains(const Fields& fields, al::Attribute first, Reading& reading, Settings& settings) {
  for (const al::Attribute attribute : {first, first + 1, first + 2}) {
    fields.with(al::info(attribute).name, [&](const Field& f) {
      settings.assign(attribute, read_track(f, shape_of(attribute), reading));
    });
  }
}

}  // namespace

void read_filter(const Field& field, Reading& reading, Settings& settings) {
  read_gains(Fields(field, {"gain", "gain_hf", "gain_lf"}), al::Attribute::filter_gain, reading,
             settings);
}

void read_sends(const Field& list, Reading& reading, Settings& settings) {
  if (list.size() > al::kMaxSends)
    list.fail(fmt::format("more than the limit of {} sends", al::kMaxSends));
  for (int send = 0; send < al::kMaxSends; ++send) {
    const al::Attribute slot = al::send_attribute(send, al::SendProperty::slot);
    // A send names its effect by the effect's index plus 1, and 0 means none.
    settings.assign(slot, tracks::Track(0.0));
    if (send >= static_cast<int>(list.size())) continue;
    const Fields fields(list[send], {"effect", "gain", "gain_hf", "gain_lf"});
    const al::Attribute first = al::send_attribute(send, al::SendProperty::gain);
    for (int i = 0; i < 3; ++i) settings.assign(first + i, tracks::Track(1.0));
    read_gains(fields, first, reading, settings);
    if (fields.all_known())
      settings.assign(
          slot, tracks::Track(read_effect_name(fields.need("effect", "\"hall\""), reading) + 1.0));
  }
}

}  // namespace earshot::scene
