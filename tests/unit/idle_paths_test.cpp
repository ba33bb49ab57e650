// An idle source frees its paths, which in a room are most of its memory, and makes them again when
// it next plays. A real-time renderer keeps them.

#include "allocations/counter.h"
#include "engine/virtual_device.h"
#include "math/random.h"
#include "support/audio.h"

namespace earshot::test {
namespace {

/// A box has 4n² + 2 image sources of order n: 6 + 18, and the direct path.
constexpr std::int64_t kRoomPaths = 25;
/// The least that one source's paths take.
constexpr std::int64_t kPathBytes = kRoomPaths * sizeof(engine::PathPlayer);
/// Long enough for a burst to end on every path: none is longer than 20 m, or 2,800 frames.
constexpr int kFramesToSilence = 6000;

const spatial::OutputFormat kRoomFormat{kRate, spatial::Layout::stereo};

propagation::Site second_order_room() {
  acoustics::Room room{.min = {-3, -2, -2}, .max = {3, 2, 2}, .order = 2, .has_tail = false};
  for (Octaves& wall : room.absorption) wall.fill(0.3);
  return {kRoomFormat, acoustics::Medium{343.3}, room, {}, 1, {}};
}

/// A room with distance delay, whose sources play a short burst of noise.
struct BurstRoom {
  explicit BurstRoom(bool real_time)
      : device(kRoomFormat, {.real_time = real_time}, second_order_room()) {
    auto noise = std::make_shared<sound::Samples>(sound::Samples{44100, 1, Signal(400)});
    Random random(1);
    for (float& sample : noise->planes) sample = static_cast<float>(random.between(-1, 1));
    context.fill_buffer(burst, noise);
    context.enable(al::Capability::distance_delay, true);
  }

  al::SourceName add_source() {
    const al::SourceName source = context.create_source();
    context.set_buffer(source, burst);
    context.set_source(source, al::Attribute::position, Vec3{1, 0.5, -1});
    return source;
  }

  Signal render(int frames) {
    Signal out(std::size_t{2} * frames);
    device.render(out);
    return out;
  }

  engine::VirtualDevice device;
  al::Context& context = device.context();
  al::BufferName burst = context.create_buffer();
};

TEST_CASE("sources give back the memory of their paths once their sound has arrived") {
  BurstRoom room(false);
  // The mixer keeps some memory from its first sound on.
  room.context.command(al::Transition::play, room.add_source());
  std::vector<al::SourceName> sources(16);
  for (al::SourceName& source : sources) source = room.add_source();
  room.render(kFramesToSilence);
  const std::int64_t idle = bytes_in_use();
  for (int round = 0; round < 2; ++round) {
    room.context.command(al::Transition::play, sources);
    room.render(64);
    CHECK(bytes_in_use() - idle >= std::ssize(sources) * kPathBytes);
    room.render(kFramesToSilence);
    CHECK(bytes_in_use() - idle < 2 * kPathBytes);
  }
}

/// Makes one change that an idle source has to remember for its next play.
void change_while_idle(al::Context& context, al::SourceName source, Random& random) {
  using enum al::Attribute;
  const Vec3 point{random.between(-2, 2), random.between(-1, 1), random.between(-1, 1)};
  switch (random.below(9)) {
    case 0: return context.set_source(source, position, point);
    case 1: return context.set_listener(position, point);
    case 2: return context.set_source(source, gain, random.between(0.2, 1));
    case 3: return context.set_source(source, pitch, random.between(0.8, 2));
    case 4: return context.set_source(source, spatialize, random.below(3));
    case 5: return context.set_source(source, filter_gain_hf, random.between(0.1, 1));
    case 6: return context.enable(al::Capability::distance_delay, random.below(3) > 0);
    case 7: return context.seek(source, al::OffsetUnit::samples, random.below(200));
    default: return context.reset_delay(source);
  }
}

/// A source that plays five times, and is changed in each of the silences between.
Signal bursts_with_changes(bool real_time, int seed) {
  BurstRoom room(real_time);
  const al::SourceName source = room.add_source();
  Random random(seed);
  Signal all;
  for (int round = 0; round < 5; ++round) {
    room.context.command(al::Transition::play, source);
    const Signal out = room.render(kFramesToSilence + random.below(64));
    CHECK(rms(out, 0, std::ssize(out)) > 1e-4);
    CHECK(room.device.rendered().quiet_from().has_value());
    all.insert(all.end(), out.begin(), out.end());
    for (int i = 0; i < 4; ++i) {
      change_while_idle(room.context, source, random);
      room.render(random.below(2) * random.below(100));
    }
  }
  CHECK(room.context.take_error() == al::Error::none);
  return all;
}

TEST_CASE("a source that has freed its paths sounds as one that has kept them, bit for bit") {
  for (int seed = 0; seed < 12; ++seed)
    CHECK_MESSAGE((bursts_with_changes(false, seed) == bursts_with_changes(true, seed)), "seed ",
                  seed);
}

// A real-time renderer's own memory is one reserved block, which the counter cannot see into, so
// this gives the emitter the heap.
TEST_CASE("a real-time emitter has its paths from the start, and keeps them while idle") {
  const propagation::Site site = second_order_room();
  REQUIRE(std::ssize(site.geometries()) == kRoomPaths);
  for (const bool real_time : {false, true}) {
    CAPTURE(real_time);
    engine::EmitterEnvironment environment{};
    environment.site = &site;
    environment.memory = std::pmr::new_delete_resource();
    environment.is_concurrent = real_time;
    const std::int64_t before = bytes_in_use();
    engine::Emitter emitter(std::make_shared<al::Progress>(), environment);
    CHECK((bytes_in_use() - before >= kPathBytes) == real_time);
    emitter.take(0, al::ControlSource{{al::TransportCommand::Kind::stop}});
    CHECK(bytes_in_use() - before >= kPathBytes);
    emitter.free_paths_if_idle();
    CHECK((bytes_in_use() - before >= kPathBytes) == real_time);
  }
}

}  // namespace
}  // namespace earshot::test
