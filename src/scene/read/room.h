#pragma once

#include "scene/read/reading.h"

/// Reads what lies between the sources and the listener into Scene::space. The readers throw Fault.
namespace earshot::scene {

/// A scene's `room`, which is a box. `world` must have been read, for the speed of sound and the
/// air.
void read_room(const Field& field, Reading& reading);

/// Advises where the reverberation will not last for the `rt60` of the room, which is `field`.
/// The sources must have been read.
void advise_on_rt60(const Field& field, const Scene& scene);

/// A scene's `ground`, which is one reflecting plane.
void read_ground(const Field& field, Reading& reading);

/// The `air` of a scene's `world`.
void read_air(const Field& field, Reading& reading);

}  // namespace earshot::scene
