#include "unit/rig.h"

namespace earshot::test {
namespace {

using al::Attribute;
using al::Error;
using al::OffsetUnit;
using al::SourceType;
using al::Transition;

TEST_CASE_FIXTURE(Rig, "the source's type follows how its buffers came") {
  const al::BufferName buffer = counting(10);
  CHECK(status().type == SourceType::undetermined);
  queue({buffer});
  CHECK(status().type == SourceType::streaming);
  context.set_buffer(source, buffer);
  CHECK(status().type == SourceType::static_buffer);
  queue({buffer});
  CHECK(context.take_error() == Error::invalid_operation);
  context.set_buffer(source, {});
  CHECK(status().type == SourceType::undetermined);
  CHECK(status().buffers_queued == 0);
}

TEST_CASE_FIXTURE(Rig, "mixed formats or a bad name leave the queue unchanged") {
  queue({counting(10), counting(10, 1, 44100)});
  CHECK(context.take_error() == Error::invalid_value);
  queue({counting(10), al::BufferName{99}});
  CHECK(context.take_error() == Error::invalid_name);
  CHECK(status().buffers_queued == 0);
}

TEST_CASE_FIXTURE(Rig, "buffers are processed as their last frame is played, the null buffer too") {
  const std::vector buffers{counting(100), al::BufferName{}, counting(50, 101)};
  queue(buffers);
  CHECK(status().buffers_processed == 0);
  context.command(Transition::play, source);
  render(99);
  CHECK(status().buffers_processed == 0);
  CHECK(render(2) == Signal{100, 101});
  CHECK(status().buffers_processed == 2);
  CHECK(status().buffer == buffers[2]);
  unqueue(3);
  CHECK(context.take_error() == Error::invalid_value);
  CHECK(unqueue(2) == std::vector{buffers[0], buffers[1]});
  CHECK(status().sample_offset == 1);
  context.command(Transition::stop, source);
  CHECK(status().buffers_processed == 1);
}

TEST_CASE_FIXTURE(Rig, "offsets come in seconds, samples and bytes, across the queue") {
  queue({counting(480), counting(480, 481)});
  context.seek(source, OffsetUnit::bytes, 1001);
  context.command(Transition::play, source);
  CHECK(status().buffers_processed == 1);
  CHECK(render(100).back() == 600);
  CHECK(status().sample_offset == 600);
  CHECK(status().byte_offset == 1200);
  CHECK(status().second_offset == 0.0125);
  context.seek(source, OffsetUnit::samples, 960);
  CHECK(context.take_error() == Error::invalid_value);
  context.seek(source, OffsetUnit::seconds, 0.005);
  CHECK(status().sample_offset == 240);
  context.command(Transition::play, source);
  CHECK(status().sample_offset == 0);
}

TEST_CASE_FIXTURE(Rig, "a loop wraps its offset, processes nothing, and can be let go") {
  queue({counting(10), counting(10, 11)});
  context.set_source(source, Attribute::looping, 1);
  context.command(Transition::play, source);
  CHECK(render(115).back() == 15);
  CHECK(status().sample_offset == 15);
  CHECK(status().buffers_processed == 0);
  context.set_source(source, Attribute::looping, 0.0);
  CHECK(render(7) == Signal{16, 17, 18, 19, 20, 0, 0});
}

TEST_CASE("a stream that is refilled as it plays sounds as the whole does, with delay too") {
  for (const double delay : {0.0, 3000.25}) {
    Rig whole;
    Rig stream;
    whole.queue({whole.counting(20000, 0, 44100)});
    int sent = 0;
    for (; sent < 900; sent += 300)
      stream.queue({stream.counting(300, static_cast<float>(sent), 44100)});
    for (Rig* rig : {&whole, &stream}) {
      rig->move_away(delay);
      rig->context.command(Transition::play, rig->source);
    }
    while (sent < 15000) {
      REQUIRE(stream.render(250) == whole.render(250));
      const double heard =
          std::max(0.0, static_cast<double>(stream.device.renderer().clock()) - delay) * 44100 /
          kRate;
      REQUIRE(stream.status().buffers_processed == (static_cast<int>(heard) - (sent - 900)) / 300);
      if (stream.status().buffers_processed == 0) continue;
      stream.context.delete_buffers(stream.unqueue(1));
      stream.queue({stream.counting(300, static_cast<float>(sent), 44100)});
      sent += 300;
    }
    CHECK(stream.context.take_error() == Error::none);
  }
}

TEST_CASE_FIXTURE(Rig, "sound in flight is heard after its source and buffer are deleted") {
  move_away(1000);
  const al::BufferName buffer = counting(500);
  context.set_buffer(source, buffer);
  context.command(Transition::play, source);
  render(300);
  context.command(Transition::stop, source);
  CHECK(status().state == al::SourceState::stopped);
  context.delete_sources({&source, 1});
  context.delete_buffers({&buffer, 1});
  CHECK(context.take_error() == Error::none);
  const Signal out = render(1200);
  CHECK(max_error(out, 700, 1000, [](double frame) { return frame - 699; }) == 0);
  CHECK(max_error(out, 1064, 1200, 0) == 0);
}

TEST_CASE_FIXTURE(Rig, "a new buffer does not change the sound that is still in flight") {
  move_away(1000);
  context.set_buffer(source, counting(500));
  context.command(Transition::play, source);
  render(300);
  context.command(Transition::stop, source);
  context.set_buffer(source, counting(500, 7000));
  render(100);
  context.command(Transition::play, source);
  const Signal out = render(1200);
  CHECK(out[899] == 300);
  CHECK(out[1000] == 7000);
}

TEST_CASE("a new position arrives late, unless the delay is re-initialised") {
  for (const bool reset : {false, true}) {
    Rig rig;
    rig.move_away(2000);
    rig.context.set_buffer(rig.source, rig.counting(9000));
    rig.context.command(Transition::play, rig.source);
    rig.render(3000);
    rig.context.set_source(rig.source, Attribute::position, Vec3{500, 0, 0});
    if (reset) rig.context.reset_delay(rig.source);
    rig.render(2000);
    CHECK(rig.device.rendered().observe().at(0).heard.distance == (reset ? 500 : 2000));
    CHECK(rig.render(1)[0] == 3001);
    CHECK(rig.device.rendered().observe().at(0).heard.distance == 500);
  }
}

}  // namespace
}  // namespace earshot::test
