#include "inputs/hrtf_file.h"

#include "errors/errors.h"
#include "files/folders.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "inputs/kemar.h"
#include "platform/folders.h"
#include "spatial/hrtf/sofa.h"

namespace earshot::inputs {

spatial::HrirSet read_hrir_set(const Input& file, std::vector<std::string>* warnings) {
  if (auto set = unpacked_kemar(file)) return std::move(*set);
  const std::string bytes = file.read_bytes(kMaxSofaBytes);
  if (std::error_code ignored;
      !file.is_in_memory() && std::filesystem::is_regular_file(file.name(), ignored)) {
    return spatial::read_sofa({file.shown(), bytes, file.name()}, warnings);
  }
  // `read_sofa` needs a path as well as the bytes, so a pipe or a file in memory is copied to disk.
  const files::ScratchFolder folder;
  const std::filesystem::path copy = folder / "copy.sofa";
  files::write_file(copy, bytes);
  return spatial::read_sofa({file.shown(), bytes, copy}, warnings);
}

LoadedHrtf load_hrtf(const Input& file, int rate, spatial::Binaural method) {
  std::vector<std::string> warnings;
  const auto set = std::make_shared<spatial::HrirSet>(read_hrir_set(file, &warnings));
  if (const auto cut = spatial::truncation_warning(*set, file.shown(), method))
    warnings.push_back(*cut);
  return {spatial::make_hrtf(method, set, rate), std::move(warnings)};
}

Input default_sofa() {
  std::vector<std::filesystem::path> folders = platform::data_folders();
  // MYSOFA_PREFIX is where the build found libmysofa installed. It is empty in Earshot's release
  // packages, which have libmysofa built in.
  if (const std::filesystem::path prefix = MYSOFA_PREFIX; !prefix.empty())
    folders.insert(folders.begin(), prefix / "share");
  for (const std::filesystem::path& folder : folders) {
    const std::filesystem::path path = folder / "libmysofa/MIT_KEMAR_normal_pinna.sofa";
    if (files::is_there(path)) return Input(path);
  }
  throw InputError(
      "the default HRTF is missing; keep the program in its package's folder, or install "
      "libmysofa's data, or name a SOFA file with `hrtf`");
}

}  // namespace earshot::inputs
