// A file is scanned once without decoding, into runs of consecutive MPEG frames. The runs are then
// grouped into parts, one for each original file, and each part gets its own decoder. The frame
// count in a part's Xing header shows where that part ends, and whether frames are missing. Only
// MpegDecoder counts in frames of samples.

#include "audiofile/mpeg.h"

#include <mpg123.h>

#include <algorithm>
#include <new>

#include "errors/errors.h"

namespace earshot::audiofile {
namespace {

mpg123_handle* new_handle() {
  static const int status = mpg123_init();  // needed before libmpg123 1.27
  return status == MPG123_OK ? mpg123_new(nullptr, nullptr) : nullptr;
}

/// A libmpg123 handle that reads from Bytes, and decodes to floats at the stream's own rate.
class Mpg123 {
 public:
  Mpg123(const Bytes& bytes, long flags) : cursor_{bytes} {
    if (!handle_) throw std::bad_alloc();
    mpg123_param(get(), MPG123_REMOVE_FLAGS, MPG123_AUTO_RESAMPLE, 0);
    mpg123_param(get(), MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_FORCE_FLOAT | flags, 0);
    mpg123_param(get(), MPG123_RESYNC_LIMIT, -1, 0);
    mpg123_replace_reader_handle(
        get(),
        [](void* cursor, void* out, std::size_t count) -> ssize_t {
          return static_cast<ByteCursor*>(cursor)->read(out, static_cast<std::int64_t>(count));
        },
        [](void* cursor, off_t distance, int whence) -> off_t {
          return static_cast<ByteCursor*>(cursor)->seek(distance, whence);
        },
        nullptr);
    if (mpg123_open_handle(get(), &cursor_) != MPG123_OK) throw InputError(mpg123_strerror(get()));
  }
  Mpg123(const Mpg123&) = delete;
  Mpg123& operator=(const Mpg123&) = delete;

  [[nodiscard]] mpg123_handle* get() const { return handle_.get(); }
  [[nodiscard]] bool has_read_all() const { return cursor_.offset >= cursor_.bytes.size(); }

 private:
  ByteCursor cursor_;
  std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)> handle_{new_handle(), mpg123_delete};
};

/// Consecutive MPEG frames of one format, or a single Xing header. A Xing header is a frame with no
/// sound, in which an encoder records the length of the stream.
struct FrameRun {
  struct Format {
    int layer;
    long rate;
    bool is_mono;

    bool operator==(const Format&) const = default;
  };

  std::int64_t begin;  ///< byte offsets in the file
  std::int64_t end;
  Format format;
  /// Set for a Xing header: the frames that it says follow, or 0 if it does not say.
  std::optional<std::int64_t> xing_frames;
  std::int64_t frames = 1;
  /// The bytes of tags or junk just before the run, in which nothing looks like a frame.
  std::int64_t tag_bytes = 0;
};

/// The parser's current frame, as a run of one.
FrameRun current_frame(mpg123_handle* parser) {
  mpg123_frameinfo info{};
  mpg123_info(parser, &info);
  unsigned long header = 0;
  unsigned char* data = nullptr;
  std::size_t size = 0;
  mpg123_framedata(parser, &header, &data, &size);
  const std::int64_t begin = mpg123_framepos(parser);
  const bool is_mono = info.mode == MPG123_M_MONO;
  FrameRun frame{
      begin, begin + 4 + static_cast<std::int64_t>(size), {info.layer, info.rate, is_mono}};

  // A Xing header follows side information that is all zeros. It has three fields of 4 bytes: a
  // name, flags and, if bit 0 of the flags is set, the frame count. `side` is the size of the side
  // information, in bytes. The search for its end skips the first two bytes, which may hold a CRC.
  const std::size_t side = info.version == MPG123_1_0 ? (is_mono ? 17 : 32) : (is_mono ? 9 : 17);
  const std::string_view body(reinterpret_cast<const char*>(data), size);
  if (info.layer == 3 && size >= side + 12 && body.find_first_not_of('\0', 2) == side &&
      (body.substr(side, 4) == "Xing" || body.substr(side, 4) == "Info")) {
    frame.xing_frames =
        (body[side + 7] & 1) != 0 ? number_in(body.substr(side + 8, 4), Endian::big) : 0;
  }
  return frame;
}

/// Scans the whole file into runs. A run ends at a gap, a change of format, or the last frame that
/// a Xing header counts.
std::vector<FrameRun> frame_runs(const Mpg123& parser) {
  std::vector<FrameRun> runs;
  std::int64_t counted = -1;  // frames of the Xing header's count that are still to come
  for (;;) {
    const int status = mpg123_framebyframe_next(parser.get());
    if (status != MPG123_OK && status != MPG123_NEW_FORMAT) return runs;
    FrameRun frame = current_frame(parser.get());
    if (!runs.empty() && runs.back().end == frame.begin && runs.back().format == frame.format &&
        !runs.back().xing_frames && !frame.xing_frames && counted != 0) {
      runs.back().end = frame.end;
      ++runs.back().frames;
    } else {
      frame.tag_bytes = runs.empty() ? 0 : frame.begin - runs.back().end;
      runs.push_back(frame);
    }
    counted = frame.xing_frames > 0 ? *frame.xing_frames : counted - 1;
  }
}

/// Drops very short runs. Pictures in tags contain bytes that look like a frame, though not like
/// several in a row. A stray frame is also left over when an encoder's count is one too low.
std::vector<FrameRun> without_strays(const std::vector<FrameRun>& runs) {
  constexpr std::int64_t kFewestFrames = 3;
  std::vector<FrameRun> kept;
  for (const FrameRun& run : runs) {
    if (kept.empty() || run.frames >= kFewestFrames || run.xing_frames || kept.back().xing_frames)
      kept.push_back(run);
  }
  return kept;
}

class MpegDecoder final : public Decoder {
 public:
  explicit MpegDecoder(const Bytes& bytes) : decoder_(bytes, MPG123_GAPLESS) {
    int encoding = 0;
    if (mpg123_getformat(decoder_.get(), &rate_, &channels_, &encoding) != MPG123_OK)
      throw InputError("it has too few MPEG frames to decode");
    if (encoding != MPG123_ENC_FLOAT_32) throw InputError("this libmpg123 cannot give floats");
  }

  [[nodiscard]] Stream stream() const override {
    return {.rate = static_cast<int>(rate_), .channels = channels_, .is_mpeg = true};
  }

  Frame read(std::span<float> interleaved) override {
    if (status_ != MPG123_OK) return 0;
    std::size_t filled = 0;
    status_ = mpg123_read(decoder_.get(), reinterpret_cast<unsigned char*>(interleaved.data()),
                          interleaved.size_bytes(), &filled);
    return static_cast<Frame>(filled / sizeof(float)) / channels_;
  }

  Frame read(std::span<double> interleaved) override {
    std::vector<float> floats(interleaved.size());
    const Frame frames = read(std::span(floats));
    std::copy_n(floats.begin(), frames * channels_, interleaved.begin());
    return frames;
  }

  [[nodiscard]] bool ended_early() const override { return status_ != MPG123_DONE; }

 private:
  Mpg123 decoder_;
  long rate_ = 0;
  int channels_ = 0;
  int status_ = MPG123_OK;
};

}  // namespace

bool begins_mpeg_frame(const Bytes& bytes) {
  // Eleven bits set, and no reserved value for the version, layer, bit rate or sample rate.
  const std::uint64_t header = number_in(bytes.text(0, 4), Endian::big);
  return header >> 21 == 0x7FF && (header >> 19 & 3) != 1 && (header >> 17 & 3) != 0 &&
         (header >> 12 & 15) != 15 && (header >> 10 & 3) != 3;
}

std::vector<Part> mpeg_parts(const Bytes& file) {
  const Mpg123 parser(file, MPG123_IGNORE_INFOFRAME | MPG123_SKIP_ID3V2);
  const std::vector<FrameRun> runs = without_strays(frame_runs(parser));
  if (runs.empty()) throw InputError("it has no whole MPEG frames");

  // Each Xing header starts a new part, so that the decoder trims that encoder's padding. If the
  // file does not begin with one, later ones are treated as ordinary frames.
  const bool heeds_xing = runs.front().xing_frames.has_value();
  std::vector<Part> parts;
  // The format of the previous run; empty if that run was a Xing header.
  std::optional<FrameRun::Format> format;
  // Frames that the part's Xing header counts, and that have not been seen yet.
  std::int64_t missing = 0;
  // Whether the part has all the frames that its Xing header counts, so that the next run starts a
  // new part.
  bool is_complete = true;
  // Whether the part's sound broke off and went on again before the count was reached.
  bool has_gap = false;
  for (const FrameRun& run : runs) {
    const bool is_header = heeds_xing && run.xing_frames;
    if (is_header || is_complete || (format && format != run.format)) {
      parts.push_back({.bytes = file.slice(run.begin, run.end), .is_mpeg = true});
      missing = 0;
      has_gap = false;
    } else {
      // Include the tags before the run, because they make the decoder resynchronise.
      parts.back().bytes += file.slice(run.begin - run.tag_bytes, run.end);
      has_gap = has_gap || (missing > 0 && format);
    }
    format = is_header ? std::nullopt : std::optional(run.format);
    is_complete = missing > 0 && missing <= run.frames;
    missing = is_header ? *run.xing_frames : missing - run.frames;
    // Some encoders include the header in their count, so one missing frame is not a loss.
    parts.back().loss = has_gap ? Loss::middle : missing > 1 ? Loss::end : Loss::none;
  }
  // A file that was cut inside a frame ends with a few bytes that begin as the earlier frames do.
  const bool ends_in_a_frame = file.size() - runs.back().end < 4096 &&
                               file.has(runs.back().end, file.text(runs.back().begin, 2));
  if (!parser.has_read_all() || (ends_in_a_frame && !is_complete)) parts.back().loss = Loss::end;
  return parts;
}

std::unique_ptr<Decoder> mpeg_decoder(const Part& part) {
  return std::make_unique<MpegDecoder>(part.bytes);
}

}  // namespace earshot::audiofile
