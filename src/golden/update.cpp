#include "golden/update.h"

#include <fstream>

#include "files/digest.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;

files::OutputFile copy_of(const fs::path& from, const fs::path& to) {
  std::ifstream in(from, std::ios::binary);
  files::OutputFile out(to);
  std::string chunk(1 << 16, '\0');
  while (in.read(chunk.data(), std::ssize(chunk)).gcount() > 0)
    out.write(std::string_view(chunk).substr(0, in.gcount()));
  if (!in.eof()) out.fail("the rendered file could not be read back");
  return out;
}

/// False too if the file is missing or cannot be read.
bool has_hash(const fs::path& file, std::string (*hash_of)(const fs::path&),
              std::string_view hash) {
  try {
    return hash_of(file) == hash;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

bool is_up_to_date(const GoldenFiles& golden, const Fingerprint& recorded,
                   const Fingerprint& present) {
  if (recorded.inputs != present.inputs || recorded.options != present.options) return false;
  return !recorded.has_version() || (has_hash(golden.audio, files::file_sha256, recorded.audio) &&
                                     has_hash(golden.trace, trace_hash, recorded.trace));
}

std::vector<fs::path> update_golden(const GoldenFiles& golden, const output::Destinations& rendered,
                                    Fingerprint present, const std::function<void()>& last_chance) {
  present.audio = files::file_sha256(rendered.audio);
  present.trace = trace_hash(rendered.trace);
  files::OutputGroup group;
  // A file that is left as it is must not be replaced by another run before the rest are written.
  group.reserve({golden.audio, golden.trace, golden.inputs});
  std::vector<fs::path> written;
  if (!has_hash(golden.audio, files::file_sha256, present.audio))
    group.add(copy_of(rendered.audio, written.emplace_back(golden.audio)));
  if (!has_hash(golden.trace, trace_hash, present.trace))
    group.add(copy_of(rendered.trace, written.emplace_back(golden.trace)));
  if (read_fingerprint(golden.inputs) != present)
    group.add(written.emplace_back(golden.inputs), present.text());
  group.commit(last_chance);
  return written;
}

}  // namespace earshot::golden
