#include <cmath>

#include "math/random.h"
#include "tracks/angle_tracks.h"
#include "unit/rig.h"

namespace earshot::test {
namespace {

/// A noise that circles, changes, pauses and seeks, and is heard by `geometries`. Each of `heights`
/// is a source, and one below the floor is the mirror image of one above.
Signal circling(std::vector<propagation::Geometry> geometries, const std::vector<double>& heights) {
  engine::VirtualDevice device({kRate, spatial::Layout::ambix1}, {},
                               propagation::Site(std::move(geometries)));
  al::Context& context = device.context();
  auto noise = std::make_shared<sound::Samples>(sound::Samples{44100, 1, Signal(3000)});
  Random random(1);
  for (float& sample : noise->planes) sample = static_cast<float>(random.between(-1, 1));
  const al::BufferName buffer = context.create_buffer();
  context.fill_buffer(buffer, noise);
  context.enable(al::Capability::distance_delay, true);
  context.set_listener(al::Attribute::position, Vec3{0, 3, 0});
  context.set_listener(al::Attribute::velocity, al::Setting::derived_velocity());
  std::vector<al::SourceName> sources;
  for (const double height : heights) {
    const al::SourceName source = sources.emplace_back(context.create_source());
    context.set_buffer(source, buffer);
    context.set_source(source, al::Attribute::position,
                       tracks::orbit_track({1, height, 0}, 2, 0.7, 0).piece_at(0).setting);
    context.set_source(source, al::Attribute::velocity, al::Setting::derived_velocity());
    context.set_source(source, al::Attribute::direction, Vec3{1, -height, 0});
    context.set_source(source, al::Attribute::cone_inner_angle, 20.0);
    context.set_source(source, al::Attribute::looping, 1.0);
  }
  const auto at = [&](Frame frame, const auto& act) {
    device.schedule(frame);
    for (const al::SourceName source : sources) act(source);
  };
  at(10, [&](auto source) { context.command(al::Transition::play, source); });
  at(2500, [&](auto source) { context.set_source(source, al::Attribute::pitch, 1.3); });
  at(4000, [&](auto source) { context.command(al::Transition::pause, source); });
  at(4300, [&](auto source) { context.command(al::Transition::play, source); });
  at(6000, [&](auto source) { context.seek(source, al::OffsetUnit::samples, 77); });
  at(7000, [&](auto source) { context.set_source(source, al::Attribute::looping, 0.0); });
  Signal out(4 * 12000);
  device.render(out);
  CHECK(context.take_error() == al::Error::none);
  CHECK(device.rendered().quiet_from().has_value());
  return out;
}

TEST_CASE("one source by two paths with different delays equals two sources") {
  const propagation::Geometry direct;
  const propagation::Geometry floor{.mirror = {.flip = {1, -1, 1}}};
  const Signal above = circling({direct}, {4});
  const Signal below = circling({direct}, {-4});
  // The two are 2.4 and 7.3 m away at the start.
  CHECK(first_sound(below) - first_sound(above) > 4 * 600);
  CHECK(rms(below, 0, std::ssize(below)) > 0.01);
  const Signal two_sources = circling({direct}, {4, -4});
  const Signal two_paths = circling({direct, floor}, {4});
  // Only the order of the sums differs.
  CHECK(max_error(two_paths, 0, std::ssize(two_paths),
                  [&](double i) { return two_sources[static_cast<std::size_t>(i)]; }) < 1e-7);

  const Signal quieter = circling({direct, {.mirror = floor.mirror, .gain = 0.25}}, {4});
  CHECK(max_error(quieter, 0, std::ssize(quieter), [&](double i) {
          return above[static_cast<std::size_t>(i)] + 0.25 * below[static_cast<std::size_t>(i)];
        }) < 1e-7);
}

TEST_CASE("a stream keeps the samples that a slower path has yet to play") {
  engine::VirtualDevice device({kRate, spatial::Layout::mono}, {},
                               propagation::Site({{}, {.mirror = {.shift = {20000, 0, 0}}}}));
  al::Context& context = device.context();
  context.enable(al::Capability::distance_delay, true);
  context.set_world(al::Attribute::speed_of_sound, kRate);
  context.set_world(al::Attribute::distance_model, 0);
  const al::SourceName source = context.create_source();
  const auto queue_ones = [&] {
    const al::BufferName buffer = context.create_buffer();
    context.fill_buffer(
        buffer, std::make_shared<sound::Samples>(sound::Samples{kRate, 1, Signal(1000, 1)}));
    context.queue_buffers(source, {&buffer, 1});
  };
  queue_ones();
  context.command(al::Transition::play, source);
  Signal out(60000);
  for (std::size_t at = 0; at < out.size(); at += 1000) {
    queue_ones();
    device.render(std::span(out).subspan(at, 1000));
    al::BufferName played{};
    context.unqueue_buffers(source, {&played, 1});
    context.delete_buffers({&played, 1});
  }
  CHECK(context.take_error() == al::Error::none);
  CHECK(max_error(out, 0, 60000, [](double frame) { return frame < 20000 ? 1 : 2; }) == 0);
}

/// A random call that cannot fail, or whose failure does not matter.
void give_transport_command(Rig& rig, Random& random) {
  const int kind = random.below(12);
  if (kind < 3) return rig.context.seek(rig.source, al::OffsetUnit::samples, random.below(9000));
  if (kind < 5) return rig.context.set_source(rig.source, al::Attribute::looping, kind - 3.0);
  using enum al::Transition;
  rig.context.command(std::array{play, play, play, pause, pause, stop, rewind}[kind - 5],
                      rig.source);
}

TEST_CASE("hundreds of commands at one frame sound as the state that they lead to") {
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const int delay = seed % 2 * 500;
    Rig rig;
    rig.move_away(delay);
    rig.context.set_buffer(rig.source, rig.counting(9000));
    rig.context.command(al::Transition::play, rig.source);
    rig.render(1000);
    Random random(seed);
    for (int i = 0; i < 10 + seed; ++i) give_transport_command(rig, random);
    const al::SourceStatus wanted =
        rig.status();  // by the state machine alone, as none is taken yet
    const bool loops = rig.context.get_source(rig.source, al::Attribute::looping) == Vec3{1};
    rig.device.rendered();
    CHECK(rig.status().state == wanted.state);
    CHECK(rig.status().sample_offset == wanted.sample_offset);
    const Signal out = rig.render(delay + 10000);
    if (delay > 0) CHECK(max_error(out, 0, delay, [](double frame) { return frame + 501; }) == 0);
    CHECK(max_error(out, delay + 64, delay + 10000, [&](double frame) {
            const double at = static_cast<double>(wanted.sample_offset) + frame - delay;
            const bool sounds = wanted.state == al::SourceState::playing && (loops || at < 9000);
            return sounds ? std::fmod(at, 9000) + 1 : 0;
          }) == 0);
  }
}

TEST_CASE("commands that are scheduled sound as those given at their frames") {
  for (int seed = 0; seed < 40; ++seed) {
    std::array<Rig, 2> rigs;
    std::array<Signal, 2> outs{Signal(20000), Signal(20000)};
    for (const bool ahead : {false, true}) {
      Rig& rig = rigs[ahead ? 1 : 0];
      const std::span<float> out = outs[ahead ? 1 : 0];
      rig.move_away(seed % 2 * 777.3);
      rig.context.set_buffer(rig.source, rig.counting(9000, 1, 44100));
      Random random(seed);
      Frame done = 0;
      for (Frame frame = 0; frame < 20000; frame += random.below(3) * random.below(400)) {
        if (ahead) rig.device.schedule(frame);
        if (!ahead) rig.device.render(out.subspan(done, frame - done));
        done = ahead ? 0 : frame;
        give_transport_command(rig, random);
        const int change = random.below(6);
        if (change == 0)
          rig.context.set_source(rig.source, al::Attribute::pitch, random.between(0.5, 9));
        if (change == 1) rig.context.set_listener(al::Attribute::gain, random.between(0.5, 1));
      }
      rig.device.render(out.subspan(done));
    }
    CHECK(rms(outs[0], 0, 20000) > 1);
    CHECK_MESSAGE((outs[0] == outs[1]), "seed ", seed);
  }
}

}  // namespace
}  // namespace earshot::test
