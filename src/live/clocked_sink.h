#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "live/sink.h"
#include "live/speakers.h"

/// Real-time output without a sound card, to a WAV file or to nowhere.
namespace earshot::live {

/// The PATH of a device that is named "wav:PATH", and nothing for any other name.
std::optional<std::string> wav_device_path(std::string_view device);

/// The name of the device that writes to `path`.
std::string wav_device_name(const std::string& path);

/// The environment variable by which `earshot launch` makes all the processes that it starts count
/// as one run for `clocked_sink`. Without it, a run is one process.
inline constexpr const char* kKeepWavVariable = "EARSHOT_KEEP_WAV";

/// Makes an output that needs no sound card: it takes frames at the pace of the system's clock. It
/// writes them to a WAV file, or drops them if `path` is empty.
///
/// It replaces a file that an earlier run left, but never overwrites sound that this run wrote. If
/// another sink is writing to `path`, or has put sound there in this run, the file is the first
/// free one of NAME-2.wav, NAME-3.wav and so on.
std::unique_ptr<Sink> clocked_sink(const Shape& shape, const std::filesystem::path& path);

}  // namespace earshot::live
