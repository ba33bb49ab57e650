// Streams that are paused, looped and refilled, and sources that are reused, with and without
// delay.

#include <cmath>
#include <map>

#include "math/random.h"
#include "unit/rig.h"

namespace earshot::test {
namespace {

/// What the rulings make of a stream that counts up from 1, one frame at a time, without its fades.
struct StreamModel {
  enum class Call { play, pause, resume, loop, unloop };

  std::multimap<Frame, Call> arrivals;
  Frame begin = 0;
  Frame end = 0;
  Frame position = 0;
  bool sounds = false;
  bool loops = false;
  Frame last_cut = -64;

  double next(Frame frame) {
    for (auto [call, last] = arrivals.equal_range(frame); call != last; ++call) {
      if (call->second == Call::loop || call->second == Call::unloop) {
        loops = call->second == Call::loop;
        continue;
      }
      if (call->second == Call::play) position = begin;
      sounds = call->second != Call::pause && position < end;
      last_cut = frame;
    }
    if (!sounds) return 0;
    const Frame played = position++;
    if (position == end && loops) position = begin;
    sounds = position < end;
    return static_cast<double>(played + 1);
  }
};

/// Plays a stream as a careless game does, beside the model.
struct RandomStream : Rig {
  RandomStream(int seed, int its_delay) : random(seed), delay(its_delay) { move_away(delay); }

  void refill() {
    for (const al::BufferName buffer : unqueue(status().buffers_processed))
      model.begin += context.find_buffer(buffer)->frames();
    while (status().buffers_queued < 4) {
      const int frames = 64 * (1 + random.below(6));
      queue({counting(frames, static_cast<float>(model.end + 1))});
      model.end += frames;
    }
  }

  void act() {
    using enum StreamModel::Call;
    const auto send = [&](StreamModel::Call call) { model.arrivals.emplace(now + delay, call); };
    const al::SourceState state = status().state;
    const bool settled = model.arrivals.lower_bound(now) == model.arrivals.end();
    if (state == al::SourceState::stopped || state == al::SourceState::initial) {
      if (!settled) return;
      refill();
      context.command(al::Transition::play, source);
      return send(play);
    }
    if (random.below(8) == 0) {
      const bool pauses = state == al::SourceState::playing;
      context.command(pauses ? al::Transition::pause : al::Transition::play, source);
      send(pauses ? pause : resume);
    } else if (random.below(12) == 0) {
      const bool loops = random.below(3) == 0;
      context.set_source(source, al::Attribute::looping, loops ? 1.0 : 0.0);
      send(loops ? loop : unloop);
    }
    // A loop that is still heard needs its buffers.
    if (random.below(3) > 0 && !model.loops) refill();
  }

  Random random;
  int delay;
  Frame now = 0;
  StreamModel model;
};

TEST_CASE("random streams play each frame once, and a paused one stays paused") {
  int paused_dry = 0;
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    RandomStream stream(seed, std::array{0, 300, 1700}[seed % 3]);
    int wrong = 0;
    for (int step = 0; step < 150; ++step) {
      stream.act();
      const bool paused = stream.status().state == al::SourceState::paused;
      for (const float sample : stream.render(64 * (1 + stream.random.below(4)))) {
        const double expected = stream.model.next(stream.now);
        if (stream.now++ >= stream.model.last_cut + 64 && sample != expected) ++wrong;
      }
      if (paused) REQUIRE(stream.status().state == al::SourceState::paused);
      if (paused && stream.model.position == stream.model.end) ++paused_dry;
    }
    CHECK(wrong == 0);
    CHECK(stream.context.take_error() == al::Error::none);
  }
  CHECK(paused_dry > 20);
}

TEST_CASE_FIXTURE(Rig, "a stream that is paused at a buffer's end and refilled fades in") {
  queue({counting(1024), counting(1024, 1025)});
  context.command(al::Transition::play, source);
  render(1024);
  context.command(al::Transition::pause, source);
  queue(unqueue(1));
  render(500);
  context.command(al::Transition::play, source);
  CHECK(max_error(render(200), 0, 200, [](double frame) {
          return (1025 + frame) * std::min(1.0, (frame + 1) / 64);
        }) < 1e-3);
}

/// Whole periods of a 441 Hz sine at 44.1 kHz, or `frames` of it from `first`.
al::BufferName sine_piece(al::Context& context, int first, int frames) {
  auto samples = std::make_shared<sound::Samples>(sound::Samples{44100, 1, Signal(frames)});
  for (int i = 0; i < frames; ++i)
    samples->planes[i] = static_cast<float>(std::sin(2 * kPi * (first + i) / 100));
  const al::BufferName buffer = context.create_buffer();
  context.fill_buffer(buffer, samples);
  return buffer;
}

double sine_at_output(double frame) { return std::sin(2 * kPi * 441 * frame / kRate); }

TEST_CASE_FIXTURE(Rig, "a queue that has looped is resampled across its joins when it streams on") {
  queue({sine_piece(context, 0, 1000), sine_piece(context, 0, 1000), sine_piece(context, 0, 1000)});
  context.set_source(source, al::Attribute::looping, 1.0);
  context.command(al::Transition::play, source);
  Signal out = render(3500);
  context.set_source(source, al::Attribute::looping, 0.0);
  for (int sent = 0; out.size() < 40000;) {
    std::ranges::copy(render(7), std::back_inserter(out));
    if (unqueue(status().buffers_processed).empty()) continue;
    queue({sine_piece(context, sent, 1037)});
    sent += 1037;
  }
  CHECK(max_error(out, 100, 40000, sine_at_output) < 1e-5);
}

TEST_CASE_FIXTURE(Rig,
                  "a buffer that is queued just after a loop's join does not change its past") {
  queue({sine_piece(context, 0, 1000)});
  context.set_source(source, al::Attribute::looping, 1.0);
  context.command(al::Transition::play, source);
  Signal out = render(1090);  // 1.4 frames of the sound past the join
  queue({sine_piece(context, 0, 1050)});
  std::ranges::copy(render(1000), std::back_inserter(out));
  CHECK(max_error(out, 100, 2090, sine_at_output) < 1e-5);
}

/// Plays random mono and stereo sounds far away, each stopped before the next, on one source or
/// on a new one for each.
Signal sounds_in_turn(int seed, bool reuse) {
  Rig rig;
  rig.move_away(1500);
  Random random(seed);
  Signal out;
  for (int turn = 0; turn < 12; ++turn) {
    rig.context.command(al::Transition::stop, rig.source);
    if (!reuse) {
      rig.source = rig.context.create_source();
      rig.move_away(1500);
    }
    const int channels = 1 + random.below(2);
    Signal planes(channels * (100 + random.below(2000)), static_cast<float>(turn + 1));
    const al::BufferName buffer = rig.context.create_buffer();
    rig.context.fill_buffer(
        buffer, std::make_shared<sound::Samples>(sound::Samples{kRate, channels, planes}));
    rig.context.set_buffer(rig.source, buffer);
    rig.context.set_source(rig.source, al::Attribute::looping, random.below(2));
    rig.context.set_source(rig.source, al::Attribute::gain, random.between(0.1, 1));
    rig.context.command(al::Transition::play, rig.source);
    std::ranges::copy(rig.render(64 * (2 + random.below(40))), std::back_inserter(out));
  }
  CHECK(rig.context.take_error() == al::Error::none);
  return out;
}

TEST_CASE("a source that is reused sounds as a new one does") {
  for (int seed = 0; seed < 60; ++seed) {
    const Signal fresh = sounds_in_turn(seed, false);
    const Signal reused = sounds_in_turn(seed, true);
    const auto expected = [&](double frame) { return fresh[static_cast<std::size_t>(frame)]; };
    CHECK(rms(fresh, 0, std::ssize(fresh)) > 0.1);
    CHECK_MESSAGE(max_error(reused, 0, std::ssize(fresh), expected) < 1e-5, "seed ", seed);
  }
}

}  // namespace
}  // namespace earshot::test
