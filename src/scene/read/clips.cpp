#include "scene/read/clips.h"

#include <fmt/format.h>

#include <cmath>

#include "scene/read/sounds.h"

namespace earshot::scene {
namespace {

std::string describe(const sound::Samples& sound) {
  return fmt::format("{} at {} Hz", text::count_of(sound.channels, "channel"), sound.rate);
}

Clip read_queue(const Field& list, Reading& reading) {
  if (list.size() == 0) list.fail("the queue is empty; list one sound or more");
  Clip queue;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Clip item = read_sound(list[i], reading);
    queue.indices.push_back(item.indices.front());
    const inputs::Sound& sound = queue.sounds.emplace_back(item.sounds.front());
    const inputs::Sound& first = queue.sounds.front();
    if (sound && sound->loop && list.size() > 1)
      list[i].fail("a sound with a `loop` cannot be in a queue");
    if (sound && first &&
        (sound->rate != first->rate || sound->channel_set() != first->channel_set())) {
      list[i].fail(
          fmt::format("this sound has {}, but the first has {}; a queue needs one format, "
                      "so convert it, or set `rate` or `mono`",
                      describe(*sound), describe(*first)));
    }
  }
  return queue;
}

}  // namespace

std::optional<Clips> read_clips(const Fields& fields, std::string_view owner, Reading& reading) {
  if (fields.find("sound") == nullptr && fields.find("queue") == nullptr) return std::nullopt;
  Clips clips;
  fields.with("sound", [&](const Field& f) { clips = read_sound_or_one_of(f, owner, reading); });
  fields.with("queue", [&](const Field& f) {
    if (fields.find("sound") != nullptr) f.fail("give either `sound` or `queue`");
    clips = {read_queue(f, reading)};
  });
  if (clips.empty()) clips = unread_clips();
  return clips;
}

OffsetCheck::OffsetCheck(const Clips& clips) : is_one_of_(clips.size() > 1) {
  for (const Clip& clip : clips) {
    if (clip.is_read() && clip.frames() > 0)
      lengths_.push_back({static_cast<double>(clip.frames()), clip.rate()});
  }
}

std::optional<std::string> OffsetCheck::problem_with(double offset) const {
  for (const auto& [frames, rate] : lengths_) {
    if (std::round(offset * rate) < frames) continue;
    return fmt::format("the offset {} s is not inside {}, which lasts {:.6g} s", offset,
                       is_one_of_ ? "a sound of the `one_of`" : "the sound", frames / rate);
  }
  return std::nullopt;
}

}  // namespace earshot::scene
