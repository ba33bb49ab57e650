// The shortcuts for a program that sets its sources before every short block: a value that changes
// nothing is not posted, and a block of one tick is planned for several sources at once.

#include <functional>

#include "math/random.h"
#include "unit/rig.h"

namespace earshot::test {
namespace {

/// Makes one of the calls that a game makes between two blocks, besides moving its sources.
void make_rarer_call(al::Context& context, al::SourceName source, Random& random) {
  using enum al::Attribute;
  const auto set = [&](al::Attribute attribute, double value) {
    context.update_source(source, attribute, Vec3{value});
  };
  switch (static_cast<int>(random.between(0, 150))) {
    case 0: return set(gain, random.between(-1, 1) > 0 ? 0.5 : 0);
    case 1: return set(pitch, random.between(0.7, 1.5));
    case 2: return set(relative, random.between(-1, 1) > 0 ? 1 : 0);
    case 3: return set(resampler, std::floor(random.between(0, 3)));
    case 4: return set(looping, random.between(-1, 1) > 0 ? 1 : 0);
    case 5: return set(radius, random.between(0, 3));
    case 6: return context.update_source(source, direction, {random.between(-1, 1), 0, 1});
    case 7: return context.command(al::Transition::pause, source);
    case 8:
    case 9: return context.command(al::Transition::play, source);
    default: return;
  }
}

/// A game of 300 sources, which renders each tick in pieces of these lengths.
Signal game_in_pieces(spatial::Layout layout, const std::vector<int>& pieces) {
  const spatial::OutputFormat format{kRate, layout};
  engine::VirtualDevice device(format);
  al::Context& context = device.context();
  Random random(7);
  auto noise = std::make_shared<sound::Samples>(sound::Samples{44100, 1, Signal(700)});
  for (float& sample : noise->planes) sample = static_cast<float>(random.between(-1, 1));
  const al::BufferName buffer = context.create_buffer();
  context.fill_buffer(buffer, noise);
  std::vector<al::SourceName> sources(300);
  for (al::SourceName& source : sources) {
    source = context.create_source();
    context.set_buffer(source, buffer);
    context.set_source(source, al::Attribute::cone_inner_angle, 40);
    context.set_source(source, al::Attribute::looping, random.between(-1, 1) > 0 ? 1 : 0);
    context.command(al::Transition::play, source);
  }
  const auto near = [&](double reach) {
    return Vec3{random.between(-reach, reach), 1, random.between(-reach, reach)};
  };
  Signal heard;
  for (int tick = 0; tick < 40; ++tick) {
    context.hold_changes(tick % 3 == 0);
    context.set_listener(al::Attribute::position, near(1));
    for (const al::SourceName source : sources) {
      context.update_source(source, al::Attribute::position, near(5));
      context.update_source(source, al::Attribute::velocity, near(40));
      make_rarer_call(context, source, random);
    }
    if (tick % 2 == 0) context.hold_changes(false);
    for (const int frames : pieces) {
      Signal block(std::size_t(frames) * format.channels());
      device.render(block);
      heard.insert(heard.end(), block.begin(), block.end());
    }
  }
  CHECK(context.take_error() == al::Error::none);
  return heard;
}

/// How many commands `calls` posts.
std::uint64_t posted_by(Rig& rig, const std::function<void()>& calls) {
  const al::CommandLog& log = rig.device.state().outbox().log();
  const std::uint64_t before = log.backlog();
  calls();
  return log.backlog() - before;
}

}  // namespace

TEST_CASE("blocks of one tick give the same bits as blocks that split each tick") {
  for (const auto layout : {spatial::Layout::stereo, spatial::Layout::surround51}) {
    const Signal whole = game_in_pieces(layout, {64});
    CHECK(std::ranges::max(whole) > 1);
    CHECK((whole == game_in_pieces(layout, {1, 63})));
  }
}

TEST_CASE("a program's call posts nothing if the source has that value already") {
  using enum al::Attribute;
  Rig rig;
  const auto posts = [&](al::Attribute attribute, const Vec3& value) {
    return posted_by(rig, [&] { rig.context.update_source(rig.source, attribute, value); });
  };
  CHECK(posts(gain, {1}) == 0);
  CHECK(posts(gain, {0.5}) == 1);
  CHECK(posts(gain, {0.5}) == 0);
  CHECK(posts(position, {1, 2, 0}) == 1);
  CHECK(posts(position, {1, 2, 0}) == 0);
  CHECK(posts(position, {1, 2, -0.0}) == 1);
  CHECK(posts(looping, {0}) == 1);
  CHECK(rig.context.take_error() == al::Error::none);

  SUBCASE("a call that was wrong is still refused") {
    CHECK(posts(speed_of_sound, al::info(speed_of_sound).initial) == 0);
    CHECK(rig.context.take_error() == al::Error::invalid_enum);
  }
  SUBCASE("after distance delay has been on, every call is posted") {
    rig.context.enable(al::Capability::distance_delay, true);
    rig.context.enable(al::Capability::distance_delay, false);
    CHECK(posts(gain, {0.5}) == 1);
  }
}

}  // namespace earshot::test
