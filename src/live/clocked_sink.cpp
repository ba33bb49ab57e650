#include "live/clocked_sink.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <fstream>
#include <mutex>
#include <optional>
#include <set>
#include <thread>

#include "audiofile/recording.h"
#include "errors/errors.h"
#include "platform/environment.h"
#include "platform/file.h"

namespace earshot::live {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kWavPrefix = "wav:";

/// Whether a WAV file that audiofile::Recording wrote has any sample that is not zero.
bool holds_sound(const fs::path& path) {
  constexpr std::size_t kChunkHeaderBytes = 8;
  std::ifstream file(path, std::ios::binary);
  std::array<char, 1 << 14> buffer{};
  for (bool is_first = true; file.read(buffer.data(), buffer.size()).gcount() > 0;
       is_first = false) {
    const std::string_view bytes(buffer.data(), file.gcount());
    const std::size_t samples = is_first ? bytes.find("data") + kChunkHeaderBytes : 0;
    if (bytes.find_first_not_of('\0', samples) != std::string_view::npos) return true;
  }
  return false;
}

/// Notes that this run writes to `path`, and returns whether it may have done so before.
bool note_use(const fs::path& path) {
  // Neither is ever destroyed, as exit handlers may still open devices.
  static auto* const mutex = new std::mutex;
  static auto* const used = new std::set<fs::path>;
  const std::lock_guard lock(*mutex);
  return !used->insert(path).second || !platform::environment_variable(kKeepWavVariable).empty();
}

class ClockedSink final : public Sink {
 public:
  ClockedSink(const Shape& shape, const fs::path& path)
      : samples_per_second_(1.0 * shape.rate * shape.channels.count) {
    if (!path.empty()) open_file(path, {.rate = shape.rate, .channels = shape.channels});
  }

  /// Programs often open a device only to query it, and that must leave no silent numbered file.
  ~ClockedSink() override {
    std::error_code ignored;
    if (!numbered_.empty() && !holds_sound(numbered_)) fs::remove(numbered_, ignored);
  }
  ClockedSink(const ClockedSink&) = delete;
  ClockedSink& operator=(const ClockedSink&) = delete;

  void write(std::span<const float> interleaved) override {
    if (file_) file_->write(interleaved);
    // A caller that is late may catch up by 50 ms at most, so a pause is not followed by a burst.
    due_ = std::max(due_, Clock::now() - std::chrono::milliseconds(50));
    due_ += std::chrono::round<Clock::duration>(std::chrono::duration<double>(
        static_cast<double>(interleaved.size()) / samples_per_second_));
    std::this_thread::sleep_until(due_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  void open_file(const fs::path& path, const audiofile::FileFormat& format) {
    const bool is_of_this_run = note_use(path);
    std::error_code ignored;  // opening the recording reports the same failure
    lock_ = platform::File::open(path, platform::File::Mode::create_or_keep, ignored);
    if (fs::is_regular_file(path) && (!lock_.try_lock() || (is_of_this_run && holds_sound(path)))) {
      lock_ = {};
      return open_numbered_file(path, format);
    }
    file_.emplace(path, format, /*replace=*/true);
  }

  void open_numbered_file(const fs::path& path, const audiofile::FileFormat& format) {
    for (int number = 2; !file_; ++number) {
      numbered_ = path.parent_path() /
                  fmt::format("{}-{}{}", path.stem().string(), number, path.extension().string());
      try {
        file_.emplace(numbered_, format, /*replace=*/false);
      } catch (const InputError&) {
        continue;  // the file exists
      }
    }
  }

  double samples_per_second_;
  platform::File lock_;  ///< tells the sinks of all processes that the file is being written
  fs::path numbered_;    ///< empty unless the file has a number
  std::optional<audiofile::Recording> file_;
  Clock::time_point due_ = Clock::now();  ///< when the frames written so far have played
};

}  // namespace

std::optional<std::string> wav_device_path(std::string_view device) {
  if (!device.starts_with(kWavPrefix)) return std::nullopt;
  return std::string(device.substr(kWavPrefix.size()));
}

std::string wav_device_name(const std::string& path) { return std::string(kWavPrefix) + path; }

std::unique_ptr<Sink> clocked_sink(const Shape& shape, const fs::path& path) {
  return std::make_unique<ClockedSink>(shape, path);
}

}  // namespace earshot::live
