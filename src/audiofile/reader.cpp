// A file is first split into parts, by its own structure and without decoding it. A part is a
// stream that can be decoded alone, and most files have just one. Each part is then given in turn
// to libmpg123 or libsndfile. A Loss records where sound was found to be missing.

#include "audiofile/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "audiofile/containers.h"
#include "audiofile/mpeg.h"
#include "audiofile/sndfile_decoder.h"
#include "audiofile/xiph.h"
#include "errors/errors.h"
#include "files/reading.h"
#include "text/words.h"

namespace earshot::audiofile {
namespace {

/// Skips leading ID3v2 tags, which tagging programs put before files of any format.
Bytes after_id3_tags(const Bytes& file) {
  constexpr int kHeader = 10;
  std::int64_t at = 0;
  while (file.has(at, "ID3")) {
    // A tag's header has flags at byte 5, and then the size in four bytes of seven bits each.
    std::int64_t size = 0;
    for (const char byte : file.text(at + 6, 4)) size = size << 7 | (byte & 0x7F);
    const bool has_footer = (number_in(file.text(at + 5, 1), Endian::big) & 0x10) != 0;
    at += kHeader + size + (has_footer ? kHeader : 0);
  }
  return file.slice(at);
}

std::vector<Part> parts_of(const Bytes& file) {
  const Bytes content = after_id3_tags(file);
  if (begins_mpeg_frame(content)) return mpeg_parts(content);
  if (content.has(0, "OggS")) return ogg_parts(content);
  if (content.has(0, "fLaC")) return {flac_part(content)};
  Part part = checked_container(content);
  // The whole file includes the ID3 tags that were skipped above.
  if (part.is_whole_file) part.bytes = file;
  return {part};
}

std::string format_of(const Decoder::Stream& stream) {
  return fmt::format("{} at {} Hz", text::count_of(stream.channels, "channel"), stream.rate);
}

}  // namespace

template <class Work>
auto Reader::naming_file(const Work& work) const {
  try {
    return work();
  } catch (const InputError& error) {
    throw files::read_failure(name_, error.what());
  }
}

void require_sound_beginning(const Bytes& beginning) {
  if (!begins_mpeg_frame(after_id3_tags(beginning))) require_known_kind(beginning);
}

Reader::Reader(const files::NamedBytes& file)
    : name_(file.name), is_regular_file_(file.is_regular_file) {
  naming_file([&] { open(file.bytes); });
}

void Reader::open(const Bytes& file) {
  if (file.size() == 0) throw InputError("the file is empty");
  parts_ = parts_of(file);
  stream_ = open_part();
  if (stream_.is_mpeg && !parts_.front().is_mpeg) {  // MPEG inside a WAV file, or after junk
    const Loss loss = parts_.front().loss;
    parts_ = mpeg_parts(file);
    if (loss != Loss::none) parts_.back().loss = loss;
    stream_ = open_part();
  }
  // Skip leading parts that are too truncated to decode.
  while (!decoder_ && part_ + 1 < parts_.size()) {
    loss_ = Loss::middle;
    ++part_;
    stream_ = open_part();
  }
  if (!decoder_) throw InputError("it is truncated, and what is left cannot be decoded");
}

/// Makes the decoder for the current part, and returns that part's properties. If the part is
/// truncated and cannot be decoded, `decoder_` is left null.
Decoder::Stream Reader::open_part() {
  Part& part = parts_[part_];
  decoder_.reset();
  try {
    decoder_ = part.is_mpeg ? mpeg_decoder(part) : sndfile_decoder(part, name_, is_regular_file_);
  } catch (const InputError& error) {
    if (part.loss == Loss::end) return {};
    if (part_ == 0) throw;
    throw InputError(fmt::format("part {} of {}: {}", part_ + 1, parts_.size(), error.what()));
  }
  Decoder::Stream stream = decoder_->stream();
  if (part.labels) stream.labels = *part.labels;
  if (!part.roles.empty()) stream.labels.roles = part.roles;
  apply_loop_tags(part.loop_tags, stream.rate, stream.labels);
  if (std::ssize(stream.labels.roles) != stream.channels) stream.labels.roles.clear();
  // sox does not mark a .amb file of floats as B-format, so the extension has to decide.
  if (stream.labels.roles.empty() && stream.labels.ambisonics == Ambisonics::none &&
      text::equal_ignoring_case(name_.extension().string(), ".amb")) {
    stream.labels.ambisonics = Ambisonics::fuma;
  }
  return stream;
}

/// Moves on to the next part. Throws InputError if its rate or channels differ from the first
/// part's.
void Reader::open_next_part() {
  ++part_;
  const Decoder::Stream next = open_part();
  if (!decoder_) return;
  const bool same_format = next.rate == rate() && next.channels == channels();
  if (same_format && (channels() <= 2 || (next.labels.roles == labels().roles &&
                                          next.labels.ambisonics == labels().ambisonics))) {
    return;
  }
  throw InputError(
      fmt::format("it joins parts that differ: {}, and from {:.6g} s on {}; convert it to one "
                  "format, or split it",
                  format_of(stream_), static_cast<double>(position_) / rate(),
                  same_format ? "the same with other roles" : format_of(next)));
}

void Reader::seek(Frame frame) {
  if (frame != position_) naming_file([&] { decoder_->seek(frame); });
  position_ = frame;
}

template <class Sample>
Frame Reader::read_parts(std::span<Sample> interleaved) {
  const Frame first = position_;
  while (std::ssize(interleaved) >= channels()) {
    const Frame frames = decoder_ ? decoder_->read(interleaved) : 0;
    if (frames <= 0) {
      const bool is_last = part_ + 1 == parts_.size();
      const Loss loss = decoder_ && decoder_->ended_early() ? Loss::end : parts_[part_].loss;
      if (loss != Loss::none) loss_ = is_last ? loss : Loss::middle;
      if (is_last) break;
      open_next_part();
      continue;
    }
    const auto filled = interleaved.first(frames * channels());
    // Counting vectorises, and searching does not.
    const auto is_bad = [](Sample sample) { return !std::isfinite(sample); };
    if (std::ranges::count_if(filled, is_bad) > 0) {
      const auto bad = std::ranges::find_if(filled, is_bad);
      throw InputError(fmt::format("frame {} is {}",
                                   position_ + (bad - filled.begin()) / channels(),
                                   std::isnan(*bad) ? "NaN" : "infinite"));
    }
    position_ += frames;
    interleaved = interleaved.subspan(filled.size());
  }
  return position_ - first;
}

Frame Reader::read(std::span<float> interleaved) {
  return naming_file([&] { return read_parts(interleaved); });
}

Frame Reader::read(std::span<double> interleaved) {
  return naming_file([&] { return read_parts(interleaved); });
}

std::optional<std::string> Reader::truncation() const {
  if (const Frame silenced = decoder_ ? decoder_->frames_silenced() : 0; silenced > 0) {
    return fmt::format(
        "{} is damaged: silence takes the place of {}{}", files::shown(name_),
        text::count_of(silenced, "frame"),
        loss_ == Loss::none ? "" : fmt::format(", and it ends early, after {}", position_));
  }
  if (loss_ == Loss::none) return std::nullopt;
  if (loss_ == Loss::middle) {
    return fmt::format("{} is damaged, or a part of it is truncated: {} frames are left",
                       files::shown(name_), position_);
  }
  return fmt::format("{} is truncated: it ends after {} frames", files::shown(name_), position_);
}

}  // namespace earshot::audiofile
