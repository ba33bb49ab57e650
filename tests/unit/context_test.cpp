#include <cmath>

#include "unit/rig.h"

namespace earshot::test {
namespace {

using al::Attribute;
using al::Error;
using al::SourceState;
using al::Transition;

struct Range {
  Attribute attribute;
  double initial;
  std::vector<double> legal;
  std::vector<double> illegal;
};

TEST_CASE_FIXTURE(Rig, "source attributes have the defaults and ranges of section 4.3.2") {
  const std::vector<Range> ranges{
      {Attribute::gain, 1, {0, 7}, {-0.1}},
      {Attribute::min_gain, 0, {0, 1, 4}, {-0.1}},
      {Attribute::max_gain, 1, {0, 1, 4}, {-0.1}},  // above 1 by AL_SOFT_gain_clamp_ex
      {Attribute::pitch, 1, {0.001, 100}, {0, -1}},
      {Attribute::reference_distance, 1, {0, 1e9}, {-1}},
      {Attribute::max_distance, std::numeric_limits<float>::max(), {0, 5}, {-1}},
      {Attribute::rolloff_factor, 1, {0, 9}, {-1}},
      {Attribute::cone_inner_angle, 360, {0, 90}, {}},
      {Attribute::cone_outer_angle, 360, {0, 90}, {}},
      {Attribute::cone_outer_gain, 0, {0, 1}, {-0.1, 1.1}},
      {Attribute::relative, 0, {0, 1}, {2, 0.5}},
      {Attribute::looping, 0, {0, 1}, {-1}},
      {Attribute::distance_model, 0xD002, {0, 0xD006, 0x27D001}, {0xD000, 0xD007}},
      {Attribute::position, 0, {-5}, {}},
      {Attribute::velocity, 0, {-5}, {}},
      {Attribute::direction, 0, {-5}, {}},
  };
  for (Range range : ranges) {
    CAPTURE(al::info(range.attribute).name);
    CHECK(context.get_source(source, range.attribute) == Vec3{range.initial});
    for (const double value : range.legal) {
      context.set_source(source, range.attribute, value);
      CHECK(context.take_error() == Error::none);
    }
    range.illegal.insert(range.illegal.end(), {NAN, INFINITY});
    for (const double value : range.illegal) {
      context.set_source(source, range.attribute, value);
      CHECK(context.take_error() == Error::invalid_value);
    }
    CHECK(context.get_source(source, range.attribute) == Vec3{range.legal.back()});
  }
}

TEST_CASE_FIXTURE(Rig, "the listener and the world have their defaults and ranges") {
  CHECK(context.get_listener(Attribute::at) == Vec3{0, 0, -1});
  CHECK(context.get_listener(Attribute::up) == Vec3{0, 1, 0});
  CHECK(context.get_listener(Attribute::gain) == Vec3{1});
  CHECK(context.get_world(Attribute::speed_of_sound) == 343.3);
  CHECK(context.get_world(Attribute::doppler_factor) == 1);
  CHECK(context.get_world(Attribute::distance_model) == 0xD002);
  CHECK_FALSE(context.is_enabled(al::Capability::distance_delay));
  for (const auto& [attribute, value] : {std::pair{Attribute::speed_of_sound, 0},
                                         {Attribute::doppler_factor, -1},
                                         {Attribute::doppler_velocity, -1},
                                         {Attribute::distance_model, 5}}) {
    context.set_world(attribute, value);
    CHECK(context.take_error() == Error::invalid_value);
  }
}

TEST_CASE_FIXTURE(Rig, "the first error is kept until it is read") {
  context.set_listener(Attribute::pitch, 1);
  context.set_source(al::SourceName{99}, Attribute::gain, 1);
  CHECK(context.take_error() == Error::invalid_enum);
  CHECK(context.take_error() == Error::none);
  CHECK_FALSE(context.status(al::SourceName{}));
  CHECK(context.take_error() == Error::invalid_name);
  context.enable(al::Capability{7}, true);
  CHECK(context.take_error() == Error::invalid_enum);
}

TEST_CASE("every state transition is that of section 4.3.6") {
  using enum SourceState;
  const std::vector<std::pair<std::vector<Transition>, std::array<SourceState, 4>>> table{
      // the commands that lead to a state, then the state after play, pause, stop and rewind
      {{}, {playing, initial, initial, initial}},
      {{Transition::play}, {playing, paused, stopped, initial}},
      {{Transition::play, Transition::pause}, {playing, paused, stopped, initial}},
      {{Transition::play, Transition::stop}, {playing, stopped, stopped, initial}},
  };
  for (const bool delayed : {false, true}) {
    for (const auto& [before, after] : table) {
      for (int command = 0; command < 4; ++command) {
        Rig rig;
        if (delayed) rig.move_away(100);
        rig.context.set_buffer(rig.source, rig.counting(1000));
        for (const Transition step : before) {
          rig.context.command(step, rig.source);
          rig.render(10);
        }
        rig.context.command(static_cast<Transition>(command), rig.source);
        CHECK(rig.status().state == after[command]);
        rig.render(200);
        CHECK(rig.status().state == after[command]);
      }
    }
  }
}

TEST_CASE_FIXTURE(Rig, "a source stops at its last frame, and at once if it has no sound") {
  context.command(Transition::play, source);
  CHECK(status().state == SourceState::stopped);
  context.set_buffer(source, counting(100));
  context.command(Transition::play, source);
  render(99);
  CHECK(status().state == SourceState::playing);
  CHECK(render(1)[0] == 100);
  CHECK(status().state == SourceState::stopped);
}

TEST_CASE_FIXTURE(Rig, "a command on several sources acts on all or on none") {
  context.set_buffer(source, counting(100));
  const std::array names{source, al::SourceName{99}};
  context.command(Transition::play, names);
  CHECK(context.take_error() == Error::invalid_name);
  CHECK(status().state == SourceState::initial);
  context.delete_sources(names);
  CHECK(context.take_error() == Error::invalid_name);
  CHECK(context.is_source(source));
}

TEST_CASE_FIXTURE(Rig, "a buffer in use can be neither deleted nor filled") {
  const al::BufferName buffer = counting(100);
  context.set_buffer(source, buffer);
  context.delete_buffers({&buffer, 1});
  CHECK(context.take_error() == Error::invalid_operation);
  context.fill_buffer(buffer, context.find_buffer(buffer)->samples);
  CHECK(context.take_error() == Error::invalid_operation);
  context.command(Transition::play, source);
  context.set_buffer(source, {});
  CHECK(context.take_error() == Error::invalid_operation);
  context.delete_sources({&source, 1});
  context.delete_buffers({&buffer, 1});
  CHECK(context.take_error() == Error::none);
  CHECK(context.find_buffer(buffer) == nullptr);
}

TEST_CASE_FIXTURE(Rig, "contexts share their device's buffers, and nothing with another device") {
  const al::BufferName buffer = counting(100);
  al::Context& second = device.state().create_context();
  const al::SourceName other = second.create_source();
  second.set_listener(Attribute::gain, 0.5);
  second.set_buffer(other, buffer);
  second.command(Transition::play, other);
  context.set_buffer(source, buffer);
  context.command(Transition::play, source);
  CHECK(render(2) == Signal{1.5, 3});
  CHECK(Rig().context.find_buffer(buffer) == nullptr);
}

TEST_CASE_FIXTURE(Rig, "a source's own model counts only with the capability") {
  context.set_buffer(source, counting(100));
  context.set_source(source, Attribute::position, Vec3{4, 0, 0});
  context.set_source(source, Attribute::distance_model, 0.0);
  for (const bool enabled : {false, true}) {
    context.enable(al::Capability::source_distance_model, enabled);
    context.command(Transition::play, source);
    CHECK(render(200)[0] == (enabled ? 1 : 0.25));
  }
}

TEST_CASE_FIXTURE(Rig, "the Doppler velocity scales the speed of sound") {
  context.set_buffer(source, counting(5000));
  context.set_source(source, Attribute::position, Vec3{1, 0, 0});
  context.set_source(source, Attribute::velocity, Vec3{-343.3, 0, 0});
  context.set_world(Attribute::doppler_velocity, 2);
  context.command(Transition::play, source);
  render(1000);
  CHECK(status().sample_offset == 2000);
}

}  // namespace
}  // namespace earshot::test
