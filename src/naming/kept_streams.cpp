// The game may cut a stream into other buffers next time. So each new buffer is looked for at every
// frame of the kept audio, by a rolling hash of a few of its samples, called its anchor.

#include "naming/kept_streams.h"

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "al/commands.h"
#include "files/reading.h"
#include "naming/waveform.h"
#include "saving/sound_entries.h"
#include "scene/saved_sounds.h"

namespace earshot::naming {
namespace {

using saving::SoundEntry;
using saving::SoundStretch;
using scene::Call;
using scene::SoundPart;

constexpr Frame kAnchorFrames = 32;
constexpr Frame kChunkFrames = 1 << 18;

/// A hash of the last kAnchorFrames samples. Each sample shifts the earlier ones by two bits, so
/// the oldest drops out by itself.
std::uint64_t rolled(std::uint64_t hash, float sample) {
  constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;
  const std::uint64_t mixed = std::bit_cast<std::uint32_t>(sample) * kOdd;
  return (hash << (64 / kAnchorFrames)) + (mixed ^ (mixed >> 32));
}

bool is_kept(const SoundStretch& stretch) { return scene::is_kept_stream(stretch.file); }

/// What is known of one buffer of the new take.
struct Buffer {
  bool is_silent = false;
  bool is_known = false;  ///< whether the earlier take had this audio, with or without a name
  const SoundEntry* entry = nullptr;
};

class KeptStreams {
 public:
  KeptStreams(const scene::Scene& take, const std::vector<SoundEntry>& entries)
      : take_(take), sounds_(*take.calls->sounds()), entries_(entries) {
    collect_plays();
    std::set<std::filesystem::path> named;
    std::set<std::string> kept;
    for (const SoundEntry& entry : entries) {
      for (const SoundStretch& stretch : entry.stretches) {
        named.insert(path_of(stretch.file));
        if (is_kept(stretch) && files::is_there(path_of(stretch.file))) kept.insert(stretch.file);
      }
    }
    for (auto& [part, buffer] : buffers_) {
      buffer.is_known = named.contains(sounds_.file(part.file).input.name().lexically_normal());
      if (!buffer.is_known) add_anchor(part, buffer);
    }
    for (const std::string& file : kept) search(file);
    for (const std::vector<SoundPart>& play : plays_) extend_names(play);
  }

  /// The stretches of the new take that have the entry's audio.
  [[nodiscard]] std::vector<SoundStretch> stretches_of(const SoundEntry& entry) const {
    std::vector<SoundPart> parts;
    std::map<int, Frame> file_ends;
    for (const auto& [part, buffer] : buffers_) {
      file_ends[part.file] = std::max(file_ends[part.file], part.end);
      if (buffer.entry != &entry) continue;
      if (parts.empty() || parts.back().file != part.file || parts.back().end < part.begin)
        parts.push_back(part);
      parts.back().end = std::max(parts.back().end, part.end);
    }
    std::vector<SoundStretch> stretches;
    for (const SoundPart& part : parts) {
      const auto& path = sounds_.file(part.file).input.name();
      stretches.push_back({std::ranges::find(take_.inputs, path, &scene::Input::path)->spelling});
      if (part.frames() < file_ends[part.file]) stretches.back().part = {part.begin, part.end};
    }
    return stretches;
  }

 private:
  struct Anchor {
    SoundPart part;
    Frame end;  ///< in the buffer
    /// What is compared of the buffer. Silence at its ends is left out, because the kept file has
    /// each silent buffer only once.
    Span compared;
  };

  [[nodiscard]] std::filesystem::path path_of(const std::string& spelling) const {
    return (take_.file.parent_path() / spelling).lexically_normal();
  }

  /// Lists the buffers that each source was given in a row, from one empty or stopped queue to the
  /// next.
  void collect_plays() {
    std::map<int, std::size_t> open_plays;  // by source
    std::vector<SoundPart> gathered;
    for (scene::CallList::Cursor calls(*take_.calls); calls.front() != nullptr; calls.pop()) {
      const Call& call = *calls.front();
      if (call.kind == Call::Kind::sound) gathered.push_back(call.part());
      if (call.kind == Call::Kind::remove) open_plays.erase(call.target);
      if (call.kind != Call::Kind::queue) continue;
      // A queue call's `flag` says that the source plays on.
      const auto change = static_cast<al::QueueChange::Kind>(call.detail);
      if (!call.flag && change != al::QueueChange::Kind::append) open_plays.erase(call.target);
      for (const SoundPart& part : std::exchange(gathered, {})) {
        if (open_plays.try_emplace(call.target, plays_.size()).second) plays_.emplace_back();
        plays_[open_plays[call.target]].push_back(part);
        buffers_.try_emplace(part);
      }
    }
  }

  /// The buffer's samples, or the first of them if it is very long.
  [[nodiscard]] std::vector<float> head_of(const SoundPart& part) const {
    return samples_of(*sounds_.load(part), kAllChannels,
                      {0, std::min(part.frames(), kChunkFrames)});
  }

  void add_anchor(const SoundPart& part, Buffer& buffer) {
    const std::vector<float> head = head_of(part);
    const auto is_sound = [](float sample) { return sample != 0; };
    const Frame first = std::ranges::find_if(head, is_sound) - head.begin();
    buffer.is_silent = first == std::ssize(head);
    if (buffer.is_silent || std::ssize(head) < kAnchorFrames) return;
    const Frame end = std::min<Frame>(first + kAnchorFrames, std::ssize(head));
    std::uint64_t hash = 0;
    for (Frame i = end - kAnchorFrames; i < end; ++i) hash = rolled(hash, head[i]);
    const Frame last = head.rend() - std::find_if(head.rbegin(), head.rend(), is_sound);
    anchors_[hash].push_back({part, end, {first, last}});
  }

  void search(const std::string& file) {
    const inputs::Sound kept =
        inputs::decode({.input = inputs::Input(path_of(file)), .may_be_empty = true}).sound;
    std::uint64_t hash = 0;
    for (Frame frame = 0; frame < kept->frames();) {
      const Span chunk{frame, std::min(frame + kChunkFrames, kept->frames())};
      for (const float sample : samples_of(*kept, kAllChannels, chunk)) {
        ++frame;
        hash = rolled(hash, sample);
        const auto found = anchors_.find(hash);
        if (found == anchors_.end()) continue;
        std::erase_if(found->second, [&](const Anchor& anchor) {
          return compare(anchor, file, *kept, frame - anchor.end);
        });
      }
    }
  }

  /// Names the buffer if it is the kept audio from the frame `begin`, as far as the two overlap.
  bool compare(const Anchor& anchor, const std::string& file, const sound::Samples& kept,
               Frame begin) {
    const auto& [part, anchor_end, compared] = anchor;
    const scene::CallSounds::Format& format = sounds_.format(part.file);
    if (format.rate != kept.rate || format.channels.count != kept.channels) return false;
    const Span shared{std::max<Frame>(begin + compared.begin, 0),
                      std::min(begin + compared.end, kept.frames())};
    if (compared.frames() < kAnchorFrames ||
        2 * shared.frames() < std::min(compared.frames(), kept.frames()))
      return false;
    const inputs::Sound samples = sounds_.load(part);
    // Short steps let a near miss end early. A periodic sound has one in every period.
    constexpr Frame kStep = 256;
    for (Frame first = shared.begin; first < shared.end; first += kStep) {
      const Frame end = std::min(first + kStep, shared.end);
      if (samples_of(kept, kAllChannels, {first, end}) !=
          samples_of(*samples, kAllChannels, {first - begin, end - begin}))
        return false;
    }
    buffers_[part] = {.is_known = true,
                      .entry = entry_at(file, shared.begin + shared.frames() / 2)};
    return true;
  }

  [[nodiscard]] const SoundEntry* entry_at(const std::string& file, Frame frame) const {
    for (const SoundEntry& entry : entries_) {
      for (const auto& [name, part] : entry.stretches) {
        if (name == file && (!part || ((*part)[0] <= frame && frame < (*part)[1]))) return &entry;
      }
    }
    return nullptr;
  }

  /// This time the game may have played more of a sound. So new audio takes the name of what it
  /// follows, but not after a buffer that is shorter than the one before: a file ended there.
  /// Silence also takes the name of what it leads to.
  void extend_names(const std::vector<SoundPart>& play) {
    for (std::size_t i = 1; i < play.size(); ++i) {
      Buffer& buffer = buffers_[play[i]];
      const bool follows_end = i > 1 && play[i - 1].frames() < play[i - 2].frames();
      if (!buffer.is_known && buffer.entry == nullptr && !follows_end)
        buffer.entry = buffers_[play[i - 1]].entry;
    }
    for (std::size_t i = play.size() - 1; i > 0; --i) {
      Buffer& buffer = buffers_[play[i - 1]];
      if (buffer.is_silent && buffer.entry == nullptr) buffer.entry = buffers_[play[i]].entry;
    }
  }

  const scene::Scene& take_;
  const scene::CallSounds& sounds_;
  const std::vector<SoundEntry>& entries_;
  std::map<SoundPart, Buffer> buffers_;
  std::vector<std::vector<SoundPart>> plays_;
  std::unordered_map<std::uint64_t, std::vector<Anchor>> anchors_;  ///< by their hashes
};

}  // namespace

bool names_kept_streams(const scene::JsonText& scene) {
  return std::ranges::any_of(saving::sound_entries(scene), [](const SoundEntry& entry) {
    return std::ranges::any_of(entry.stretches, is_kept);
  });
}

void find_kept_streams(const scene::Scene& take, scene::JsonText& scene) {
  const std::vector<SoundEntry> entries = saving::sound_entries(scene);
  const KeptStreams streams(take, entries);
  for (const SoundEntry& entry : entries) {
    if (std::ranges::none_of(entry.stretches, is_kept)) continue;
    std::vector<SoundStretch> stretches = streams.stretches_of(entry);
    if (stretches.empty()) continue;
    std::ranges::remove_copy_if(entry.stretches, std::back_inserter(stretches), is_kept);
    saving::point_sound_entry(scene, entry.name, stretches);
  }
}

}  // namespace earshot::naming
