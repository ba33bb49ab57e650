#include "audiofile/format.h"

#include <fmt/format.h>

#include "errors/errors.h"
#include "files/output_file.h"
#include "files/reading.h"

namespace earshot::audiofile {
namespace {

constexpr auto kExtensions = std::to_array<text::Named<Container>>({
    {".wav", Container::wav},
    {".rf64", Container::rf64},
    {".flac", Container::flac},
});

constexpr int kMaxFlacRate = 655350;
constexpr int kMaxExactFlacRate = 65535;
constexpr int kMaxFlacChannels = 8;

}  // namespace

int bits_of(Encoding encoding) {
  if (encoding == Encoding::s16) return 16;
  return encoding == Encoding::s24 ? 24 : 32;
}

bool flac_holds_rate(int rate) {
  // FLAC's frame headers state a rate above kMaxExactFlacRate in tens of hertz.
  return rate <= kMaxExactFlacRate || (rate <= kMaxFlacRate && rate % 10 == 0);
}

FileFormat format_for(const std::filesystem::path& path, std::optional<Encoding> encoding, int rate,
                      const sound::ChannelSet& channels) {
  const auto refuse = [&](const std::string& cause) {
    return InputError(fmt::format("{}: {}", files::shown(path), cause));
  };
  const bool stream = files::OutputFile::is_stream(path);
  const auto* named = text::find_named(kExtensions, path.extension().string());
  if (named == nullptr && !stream) throw refuse("the name must end in .wav, .rf64 or .flac");
  const Container container = named != nullptr ? named->value : Container::wav;
  if (container != Container::flac)
    return {container, encoding.value_or(Encoding::f32), rate, channels};

  const FileFormat flac{container, encoding.value_or(Encoding::s24), rate, channels};
  if (bits_of(flac.encoding) > 24) {
    throw refuse(fmt::format("FLAC cannot hold {}; use --format s24, or a .wav file",
                             text::name_in(kEncodings, flac.encoding)));
  }
  if (rate > kMaxFlacRate || channels.count > kMaxFlacChannels) {
    throw refuse(fmt::format("FLAC holds at most {} channels and {} Hz; use a .wav file",
                             kMaxFlacChannels, kMaxFlacRate));
  }
  if (!flac_holds_rate(rate)) {
    throw refuse(
        fmt::format("FLAC cannot hold a rate of {} Hz, as above {} Hz it holds only multiples of "
                    "10; use --rate "
                    "{}, or a .wav file",
                    rate, kMaxExactFlacRate, (rate + 5) / 10 * 10));
  }
  if (channels.mask == 0)
    throw refuse("FLAC would label these channels as its own speakers; use a .wav file");
  return flac;
}

}  // namespace earshot::audiofile
