#include "golden/update.h"

#include <algorithm>
#include <fstream>

#include "files/digest.h"
#include "files/output_group.h"
#include "files/reading.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;
using scene::Store;

/// Writes a copy that replaces `to` only when the caller commits it.
files::OutputFile copy_of(const fs::path& from, const fs::path& to) {
  std::ifstream in(from, std::ios::binary);
  files::OutputFile out(to);
  std::string chunk(1 << 16, '\0');
  while (in.read(chunk.data(), std::ssize(chunk)).gcount() > 0)
    out.write(std::string_view(chunk).substr(0, in.gcount()));
  if (!in.eof()) out.fail("the rendered file could not be read back");
  return out;
}

/// Whether the file's contents have this hash. False if the file is missing, cannot be read, or is
/// only a Git LFS pointer.
bool has_hash(const fs::path& file, std::string_view hash) {
  return !hash.empty() && !lfs_hash(file) && content_hash(file) == hash;
}

const std::string& sound_hash(const StoredGolden& golden) {
  return golden.store == Store::audio ? golden.fingerprint->audio : golden.fingerprint->levels;
}

/// Whether writing the render's sound would destroy a file of the user's. A golden that stores
/// levels leaves the name NAME.wav free, and one that stores audio the name NAME.levels.
bool is_in_the_way(const StoredGolden& golden, const StoredGolden& rendered) {
  const fs::path& file = golden.files.sound(rendered.store);
  if (!files::is_there(file) || content_hash(file) == sound_hash(rendered)) return false;
  if (rendered.store == Store::audio) return golden.store == Store::levels;
  // NAME.levels is Earshot's if it looks like a levels file, or if the fingerprint records one.
  return !is_levels_file(file) && !(golden.fingerprint && golden.store == Store::levels);
}

}  // namespace

bool is_up_to_date(const StoredGolden& golden, const Fingerprint& present) {
  if (!golden.fingerprint) return false;
  const Fingerprint& recorded = *golden.fingerprint;
  if (recorded.inputs != present.inputs || recorded.options != present.options) return false;
  return !recorded.has_version() || (has_hash(golden.sound(), sound_hash(golden)) &&
                                     has_hash(golden.files.trace, recorded.trace));
}

StoredGolden as_golden(const GoldenFiles& rendered, Store store, Fingerprint present) {
  if (store == Store::audio) {
    present.audio = files::file_sha256(rendered.audio);
  } else {
    present.levels = text_hash(rendered.levels);
  }
  present.trace = text_hash(rendered.trace);
  return {rendered, std::move(present), store};
}

std::vector<fs::path> update_golden(const StoredGolden& golden, const StoredGolden& rendered,
                                    const std::function<void()>& last_chance) {
  const GoldenFiles& target = golden.files;
  const fs::path& sound = target.sound(rendered.store);
  const Fingerprint& present = *rendered.fingerprint;
  if (is_in_the_way(golden, rendered)) {
    throw InputError(files::shown(sound) +
                     " is no part of the golden, and the update would replace it; move it away");
  }
  files::OutputGroup group;
  // All three files are reserved, even those that need no change. Otherwise another run could
  // replace one of those before the rest are written.
  group.reserve({sound, target.trace, target.inputs});
  std::vector<fs::path> written;
  if (!has_hash(sound, sound_hash(rendered)))
    group.add(copy_of(rendered.sound(), written.emplace_back(sound)));
  if (!has_hash(target.trace, present.trace))
    group.add(copy_of(rendered.files.trace, written.emplace_back(target.trace)));
  if (read_fingerprint(target.inputs) != present)
    group.add(written.emplace_back(target.inputs), present.text());
  group.commit(last_chance);
  return written;
}

std::optional<Leftover> remove_other_store(const StoredGolden& golden, const scene::Scene& scene,
                                           const StoredGolden& rendered) {
  const Store other = scene.store == Store::audio ? Store::levels : Store::audio;
  const fs::path& file = golden.files.sound(other);
  const bool was_stored = golden.store == other && files::is_there(file);
  if (!was_stored && !(other == Store::levels && is_levels_file(file))) return std::nullopt;
  if (scene.reads(file)) return Leftover{file, "the scene reads it"};
  bool is_ours = other == Store::levels && is_levels_file(file);
  if (!is_ours && golden.fingerprint) {
    // Earshot 0.1 recorded no hash, so its audio is known only by matching the new render.
    const std::string hash =
        golden.fingerprint->has_version() ? sound_hash(golden) : rendered.audio_hash();
    is_ours = !hash.empty() && content_hash(file) == hash;
  }
  if (!is_ours) return Leftover{file, "nothing shows that Earshot wrote it"};
  std::error_code error;
  fs::remove(file, error);
  return Leftover{file, error ? "it cannot be removed: " + error.message() : ""};
}

}  // namespace earshot::golden
