#include "naming/take_audio.h"

#include <algorithm>
#include <map>
#include <set>

#include "mixer/worker_pool.h"
#include "scene/saved_sounds.h"

namespace earshot::naming {

std::vector<TakeFile> match_take(const scene::Scene& take, const Catalog& catalog, int threads) {
  std::map<int, std::set<scene::SoundPart>> parts_by_file;
  for (scene::CallList::Cursor calls(*take.calls); calls.front() != nullptr; calls.pop()) {
    if (calls.front()->kind != scene::Call::Kind::sound) continue;
    const scene::SoundPart part = calls.front()->part();
    parts_by_file[part.file].insert(part);
  }
  const scene::CallSounds& sounds = *take.calls->sounds();
  const std::vector<std::pair<int, std::set<scene::SoundPart>>> used(parts_by_file.begin(),
                                                                     parts_by_file.end());
  std::vector<TakeFile> files(used.size());
  mixer::WorkerPool(threads).run(static_cast<int>(used.size()), [&](int nth) {
    const auto& [index, parts] = used[nth];
    const std::filesystem::path& path = sounds.file(index).input.name();
    const inputs::Sound sound = sounds.load({.file = index, .is_whole = true});
    TakeFile file{std::ranges::find(take.inputs, path, &scene::Input::path)->spelling, sound->rate,
                  sound->frames()};
    std::vector<Frame> joins;
    for (const scene::SoundPart& part : parts) {
      file.buffers.push_back({part.begin, part.end});
      joins.push_back(part.end);
    }
    std::ranges::sort(joins);
    // A callback buffer is saved as a stream's file, though the calls use it whole.
    const bool is_stream = !parts.begin()->is_whole || scene::is_saved_stream(path);
    file.matches =
        is_stream ? match_stream(sound, joins, catalog) : std::vector{match_whole(sound, catalog)};
    files[nth] = std::move(file);
  });
  return files;
}

}  // namespace earshot::naming
