#include "naming/scene_names.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "naming/names.h"
#include "saving/sound_entries.h"

namespace earshot::naming {
namespace {

/// A span of the take's file that has the index `file`.
struct Stretch {
  std::size_t file = 0;
  Span span;

  [[nodiscard]] bool overlaps(const Stretch& other) const {
    return file == other.file && span.begin < other.span.end && other.span.begin < span.end;
  }
};

bool any_overlap(const std::vector<Stretch>& some, const std::vector<Stretch>& others) {
  return std::ranges::any_of(some, [&](const Stretch& one) {
    return std::ranges::any_of(others, [&](const Stretch& other) { return one.overlaps(other); });
  });
}

/// The scene's `sounds`, as far as they mean audio that the take has.
class SoundTable {
 public:
  SoundTable(const std::vector<TakeFile>& files, scene::JsonText& scene)
      : files_(files), scene_(scene) {
    std::map<std::filesystem::path, std::size_t> indices;
    const auto normal = [](const std::filesystem::path& path) { return path.lexically_normal(); };
    for (std::size_t i = 0; i < files.size(); ++i) indices[normal(files[i].spelling)] = i;
    for (const auto& [name, stretches] : saving::sound_entries(scene)) {
      Entry& entry = entries_.emplace_back(Entry{name, {}});
      for (const auto& [file, part] : stretches) {
        const auto known = indices.find(normal(file));
        if (known == indices.end()) continue;
        const auto [begin, end] = part.value_or(std::array{Frame{0}, files[known->second].frames});
        entry.stretches.push_back({known->second, {begin, end}});
      }
    }
  }

  /// The buffers that belong to no entry. A buffer belongs to the entry that has its middle frame.
  [[nodiscard]] std::vector<Stretch> unnamed_buffers(std::size_t file) const {
    std::vector<Stretch> middles;
    for (const Span& buffer : files_[file].buffers) middles.push_back({file, middle_of(buffer)});
    std::vector<Stretch> buffers;
    for (std::size_t i = 0; i < middles.size(); ++i) {
      if (owner_of({middles[i]}) == nullptr) buffers.push_back({file, files_[file].buffers[i]});
    }
    return buffers;
  }

  /// Names what has no name yet among the stretches of one game file, and returns their name.
  std::string name(const std::vector<Stretch>& stretches, const std::string& wanted) {
    std::vector<Stretch> added = without_named(stretches);
    const Entry* owner = owner_of(stretches);
    if (added.empty() && owner != nullptr) return owner->name;
    Entry& entry = entry_for(stretches, wanted);
    entry.stretches.insert(entry.stretches.end(), added.begin(), added.end());
    write(entry);
    return entry.name;
  }

  static Span middle_of(Span buffer) {
    const Frame middle = (buffer.begin + buffer.end) / 2;
    return {middle, middle + 1};
  }

 private:
  struct Entry {
    std::string name;
    std::vector<Stretch> stretches;
  };

  [[nodiscard]] const Entry* owner_of(const std::vector<Stretch>& stretches) const {
    const auto owner = std::ranges::find_if(
        entries_, [&](const Entry& entry) { return any_overlap(entry.stretches, stretches); });
    return owner != entries_.end() ? &*owner : nullptr;
  }

  /// What is left of the stretches when those of the entries are cut out. A remnant of a named
  /// stretch is dropped if no buffer would belong to it.
  [[nodiscard]] std::vector<Stretch> without_named(std::vector<Stretch> stretches) const {
    if (owner_of(stretches) == nullptr) return stretches;
    for (const Entry& entry : entries_) {
      for (const Stretch& named : entry.stretches) {
        for (std::size_t i = 0, count = stretches.size(); i < count; ++i) {
          if (!stretches[i].overlaps(named)) continue;
          stretches.push_back({named.file, {named.span.end, stretches[i].span.end}});
          stretches[i].span.end = named.span.begin;
        }
        std::erase_if(stretches, [](const Stretch& rest) { return rest.span.frames() <= 0; });
      }
    }
    std::erase_if(stretches, [&](const Stretch& rest) {
      return std::ranges::none_of(files_[rest.file].buffers, [&](Span buffer) {
        return rest.overlaps({rest.file, middle_of(buffer)});
      });
    });
    return stretches;
  }

  /// The entry called `wanted`. If that name means other audio, a number is added to it.
  Entry& entry_for(const std::vector<Stretch>& stretches, const std::string& wanted) {
    for (int number = 1;; ++number) {
      const std::string name = number == 1 ? wanted : fmt::format("{}-{}", wanted, number);
      const auto entry = std::ranges::find_if(entries_, [&](const Entry& other) {
        return text::equal_ignoring_case(other.name, name);
      });
      if (entry == entries_.end()) return entries_.emplace_back(Entry{name, {}});
      if (entry->stretches.empty() || any_overlap(entry->stretches, stretches)) return *entry;
    }
  }

  void write(Entry& entry) {
    std::ranges::sort(entry.stretches, {},
                      [](const Stretch& one) { return std::pair(one.file, one.span.begin); });
    std::vector<Stretch> joined;
    for (const Stretch& next : entry.stretches) {
      if (!joined.empty() && joined.back().file == next.file &&
          joined.back().span.end == next.span.begin) {
        joined.back().span.end = next.span.end;
      } else {
        joined.push_back(next);
      }
    }
    std::vector<saving::SoundStretch> written;
    for (const auto& [file, span] : joined) {
      written.push_back({files_[file].spelling});
      if (span.frames() != files_[file].frames) written.back().part = {span.begin, span.end};
    }
    saving::point_sound_entry(scene_, entry.name, written);
  }

  const std::vector<TakeFile>& files_;
  scene::JsonText& scene_;
  std::vector<Entry> entries_;
};

/// Groups a file's unnamed buffers by the files that they may have come from.
void list_unnamed(const TakeFile& file, const std::vector<Stretch>& buffers, const Catalog& catalog,
                  std::vector<UnnamedSound>& unnamed) {
  std::map<std::vector<int>, Frame> frames_by_candidates;
  for (const auto& [index, buffer] : buffers) {
    const Frame middle = SoundTable::middle_of(buffer).begin;
    const auto match = std::ranges::find_if(file.matches, [&](const Match& one) {
      return one.span.begin <= middle && middle < one.span.end;
    });
    frames_by_candidates[match != file.matches.end() ? match->files : std::vector<int>()] +=
        buffer.frames();
  }
  for (const auto& [candidates, frames] : frames_by_candidates) {
    unnamed.push_back({file.spelling, static_cast<double>(frames) / file.rate, {}});
    for (const int candidate : candidates)
      unnamed.back().candidates.push_back(catalog.entries()[candidate].file.shown());
  }
}

}  // namespace

Naming write_names(const std::vector<TakeFile>& files, const Catalog& catalog,
                   scene::JsonText& scene) {
  struct Found {
    std::vector<Stretch> stretches;
    std::set<std::string> copies;
  };
  std::map<std::pair<std::string, int>, Found> by_name_and_file;
  for (std::size_t index = 0; index < files.size(); ++index) {
    for (const Match& match : files[index].matches) {
      const std::optional<int> source = namesake(match, catalog);
      if (!source) continue;
      const std::string name = name_of(*source, catalog);
      Found& found = by_name_and_file[{name, *source}];
      found.stretches.push_back({index, match.span});
      for (const int copy : match.files) found.copies.insert(name_of(copy, catalog));
      found.copies.erase(name);
    }
  }
  SoundTable table(files, scene);
  Naming naming;
  for (const auto& [key, found] : by_name_and_file) {
    naming.named.push_back({table.name(found.stretches, key.first),
                            catalog.entries()[key.second].file.shown(),
                            {found.copies.begin(), found.copies.end()}});
  }
  std::ranges::stable_sort(naming.named, {}, &NamedSound::name);
  for (std::size_t index = 0; index < files.size(); ++index)
    list_unnamed(files[index], table.unnamed_buffers(index), catalog, naming.unnamed);
  return naming;
}

}  // namespace earshot::naming
