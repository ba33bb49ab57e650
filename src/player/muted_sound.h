#pragma once

#include <span>

#include "inputs/sound_file.h"
#include "scene/sound_queue.h"
#include "scene/source.h"

namespace earshot::player {

/// The samples as `source` plays them: with silence in place of the sounds that are muted for it.
/// `spans` says which sounds the samples are made of. The length and the format stay, so all else
/// plays as before, and the renders of the sounds one by one sum to the whole.
inputs::Sound with_mutes(const inputs::Sound& samples, std::span<const scene::SoundSpan> spans,
                         const scene::Source& source);

}  // namespace earshot::player
