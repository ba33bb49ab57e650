// The back end that reaches ALSA directly. Unlike RtAudio, it reads and sets channel maps, which
// say what speaker each channel is for.

#include <alsa/asoundlib.h>
#include <fmt/format.h>

#include <array>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <utility>

#include "dsp/quantize.h"
#include "live/backends/built_in.h"
#include "live/backends/pump.h"

namespace earshot::live {
namespace {

/// ALSA's channel positions, each with its role: the speaker's bit in a WAV channel mask.
constexpr auto kAlsaRoles = std::to_array<std::pair<unsigned, std::uint32_t>>({
    {SND_CHMAP_FL, sound::kFrontLeft},
    {SND_CHMAP_FR, sound::kFrontRight},
    {SND_CHMAP_FC, sound::kFrontCenter},
    {SND_CHMAP_MONO, sound::kFrontCenter},
    {SND_CHMAP_LFE, sound::kLowFrequency},
    {SND_CHMAP_RL, sound::kBackLeft},
    {SND_CHMAP_RR, sound::kBackRight},
    {SND_CHMAP_RC, sound::kBackCenter},
    {SND_CHMAP_SL, sound::kSideLeft},
    {SND_CHMAP_SR, sound::kSideRight},
    {SND_CHMAP_TFL, kTopFrontLeft},
    {SND_CHMAP_TFR, kTopFrontRight},
    {SND_CHMAP_FLH, kTopFrontLeft},
    {SND_CHMAP_FRH, kTopFrontRight},
    {SND_CHMAP_TRL, kTopBackLeft},
    {SND_CHMAP_TRR, kTopBackRight},
});

/// The sample formats to try, the best first. The integers are little-endian, as dsp::encode writes
/// them.
constexpr std::array kAlsaFormats{SND_PCM_FORMAT_FLOAT, SND_PCM_FORMAT_S32_LE,
                                  SND_PCM_FORMAT_S24_3LE, SND_PCM_FORMAT_S16_LE};

/// Frees memory that ALSA has allocated with malloc.
struct Free {
  void operator()(void* memory) const { std::free(memory); }
};
template <class T>
using Malloced = std::unique_ptr<T, Free>;
using Pcm = std::unique_ptr<snd_pcm_t, decltype(&snd_pcm_close)>;
using Parameters = std::unique_ptr<snd_pcm_hw_params_t, decltype(&snd_pcm_hw_params_free)>;
using Queries = std::unique_ptr<snd_pcm_chmap_query_t*, decltype(&snd_pcm_free_chmaps)>;

Pcm open_pcm(const std::string& address, Direction direction) {
  // By default ALSA's `plug` plugin takes any number of channels and drops those that do not fit,
  // so that is turned off. A card is opened through that plugin only to convert the sample format.
  const bool is_card = address.starts_with("hw:");
  const int mode =
      SND_PCM_NONBLOCK | SND_PCM_NO_AUTO_CHANNELS | (is_card ? SND_PCM_NO_AUTO_RESAMPLE : 0);
  snd_pcm_t* pcm = nullptr;
  const int status = snd_pcm_open(
      &pcm, ((is_card ? "plug" : "") + address).c_str(),
      direction == Direction::output ? SND_PCM_STREAM_PLAYBACK : SND_PCM_STREAM_CAPTURE, mode);
  return {status < 0 ? nullptr : pcm, snd_pcm_close};
}

/// The full range of hardware parameters that the device supports; null on failure.
Parameters parameters_of(const Pcm& pcm) {
  snd_pcm_hw_params_t* made = nullptr;
  if (pcm) snd_pcm_hw_params_malloc(&made);
  Parameters parameters(made, snd_pcm_hw_params_free);
  if (parameters && snd_pcm_hw_params_any(pcm.get(), made) < 0) parameters.reset();
  return parameters;
}

ChannelMap roles_of(const snd_pcm_chmap_t& chmap) {
  const std::span<const unsigned> positions(&chmap.pos[0], chmap.channels);
  // HDMI's 7.1 calls the side pair rear, and the back pair rear centre. Both pairs are renamed
  // below: RL and RR become SL and SR, and RLC and RRC become RL and RR.
  const bool hdmi = std::ranges::count(positions, SND_CHMAP_RLC) > 0;
  ChannelMap map;
  for (unsigned position : positions) {
    position &= SND_CHMAP_POSITION_MASK;
    if (hdmi && (position == SND_CHMAP_RL || position == SND_CHMAP_RR))
      position += SND_CHMAP_SL - SND_CHMAP_RL;
    if (position == SND_CHMAP_RLC || position == SND_CHMAP_RRC)
      position -= SND_CHMAP_RLC - SND_CHMAP_RL;
    const auto known = std::ranges::find(kAlsaRoles, position, [](auto row) { return row.first; });
    map.push_back(known != kAlsaRoles.end() ? known->second : 0);
  }
  return map;
}

/// Of the channel maps that the device states, those that are mono or have a front pair. The
/// pointers are valid for as long as `queries` is.
std::vector<const snd_pcm_chmap_t*> stated_maps(const Queries& queries) {
  std::vector<const snd_pcm_chmap_t*> maps;
  for (auto* const* query = queries.get(); query != nullptr && *query != nullptr; ++query) {
    if (is_labelled(roles_of((*query)->map))) maps.push_back(&(*query)->map);
  }
  return maps;
}

Queries query_maps(const Pcm& pcm) {
  return {snd_pcm_query_chmaps(pcm.get()), snd_pcm_free_chmaps};
}

/// The channel maps that the device can be opened with. If it states none, ALSA's default order is
/// assumed for each channel count that it takes.
std::vector<ChannelMap> offered_maps(const Pcm& pcm, const Parameters& parameters) {
  const auto takes = [&](unsigned channels) {
    return snd_pcm_hw_params_test_channels(pcm.get(), parameters.get(), channels) == 0;
  };
  std::vector<ChannelMap> maps;
  const Queries queries = query_maps(pcm);
  for (const snd_pcm_chmap_t* stated : stated_maps(queries)) {
    if (takes(stated->channels)) maps.push_back(roles_of(*stated));
  }
  if (!maps.empty()) return maps;
  unsigned least = 0;
  unsigned most = 0;
  snd_pcm_hw_params_get_channels_min(parameters.get(), &least);
  snd_pcm_hw_params_get_channels_max(parameters.get(), &most);
  // Counts are tried up to Earshot's limit, but the device's least count is always tried.
  const unsigned last = std::clamp<unsigned>(sound::kMaxChannels, least, most);
  for (unsigned channels = least; channels <= last; ++channels) {
    if (takes(channels)) maps.push_back(alsa_order(channels, least == most));
  }
  return maps;
}

struct AlsaName {
  std::string address;
  std::string description;
};

void add_cards(std::vector<AlsaName>& names) {
  for (int card = -1; snd_card_next(&card) == 0 && card >= 0;) {
    char* title = nullptr;
    snd_ctl_t* control = nullptr;
    if (snd_card_get_name(card, &title) < 0) continue;
    const Malloced<char> owned(title);
    if (snd_ctl_open(&control, fmt::format("hw:{}", card).c_str(), 0) < 0) continue;
    for (int device = -1; snd_ctl_pcm_next_device(control, &device) == 0 && device >= 0;)
      names.push_back(
          {fmt::format("hw:{},{}", card, device), fmt::format("hw:{},{}", title, device)});
    snd_ctl_close(control);
  }
}

/// Adds names such as `surround51`, under which a card has all its speakers. The device `default`
/// is most often stereo.
void add_surround_devices(std::vector<AlsaName>& names) {
  void** hints = nullptr;
  if (snd_device_name_hint(-1, "pcm", &hints) < 0) return;
  for (void** hint = hints; *hint != nullptr; ++hint) {
    const Malloced<char> name(snd_device_name_get_hint(*hint, "NAME"));
    if (name && std::string_view(name.get()).starts_with("surround"))
      names.push_back({name.get(), name.get()});
  }
  snd_device_name_free_hint(hints);
}

std::vector<DeviceInfo> list_alsa(Direction direction) {
  std::vector<AlsaName> names{{"default", "default"}};
  add_cards(names);
  if (direction == Direction::output) add_surround_devices(names);
  std::vector<DeviceInfo> devices;
  for (const auto& [address, description] : names) {
    const Pcm pcm = open_pcm(address, direction);
    const Parameters parameters = parameters_of(pcm);
    if (!parameters) continue;
    const std::vector<ChannelMap> maps = offered_maps(pcm, parameters);
    unsigned rate = 48000;
    if (maps.empty() ||
        snd_pcm_hw_params_set_rate_near(pcm.get(), parameters.get(), &rate, nullptr) < 0)
      continue;
    // A card does not know how many speakers are plugged in, so if it can run in stereo, its layout
    // is taken to be stereo.
    devices.push_back({.rate = static_cast<int>(rate),
                       .is_default = devices.empty(),
                       .maps = maps,
                       .layout = layout_within(map_for_input(maps, 2)),
                       .address = address,
                       .description = description});
  }
  return devices;
}

/// An open ALSA device.
class AlsaPort final : public Port {
 public:
  AlsaPort(const std::string& address, Direction direction, Exchange& exchange)
      : pcm_(open_pcm(address, direction)),
        plays_(direction == Direction::output),
        exchange_(exchange) {}

  /// Sets the device as near to `format` as it can, and changes `format` to what was granted. False
  /// on failure.
  bool configure(DeviceFormat& format) {
    const Parameters owned = parameters_of(pcm_);
    if (!owned) return false;
    snd_pcm_t* pcm = pcm_.get();
    snd_pcm_hw_params_t* parameters = owned.get();
    const auto encoding = std::ranges::find_if(kAlsaFormats, [&](snd_pcm_format_t candidate) {
      return snd_pcm_hw_params_test_format(pcm, parameters, candidate) == 0;
    });
    channels_ = format.map.size();
    auto rate = static_cast<unsigned>(format.rate);
    snd_pcm_uframes_t period = format.block;
    snd_pcm_uframes_t buffer = format.frames_held();
    if (encoding == kAlsaFormats.end() ||
        snd_pcm_hw_params_set_access(pcm, parameters, SND_PCM_ACCESS_RW_INTERLEAVED) < 0 ||
        snd_pcm_hw_params_set_format(pcm, parameters, *encoding) < 0 ||
        snd_pcm_hw_params_set_channels(pcm, parameters, channels_) < 0 ||
        snd_pcm_hw_params_set_rate_near(pcm, parameters, &rate, nullptr) < 0 ||
        snd_pcm_hw_params_set_period_size_near(pcm, parameters, &period, nullptr) < 0)
      return false;
    buffer = std::max(buffer, 2 * period);
    if (snd_pcm_hw_params_set_buffer_size_near(pcm, parameters, &buffer) < 0 ||
        snd_pcm_hw_params(pcm, parameters) < 0 || (plays_ && !start_at(buffer - period)))
      return false;
    format.rate = static_cast<int>(rate);
    format.block = static_cast<int>(period);
    format.spare = std::max<Frame>(0, static_cast<Frame>(buffer) - kBlocksHeld * format.block);
    negotiate_map(format.map);
    bits_ = *encoding == SND_PCM_FORMAT_FLOAT ? 0 : snd_pcm_format_width(*encoding);
    integers_.resize(period * channels_ * bits_ / 8);
    return true;
  }

  std::optional<Frame> transfer(std::span<float> interleaved) override {
    if (std::exchange(stopped_, false) && snd_pcm_prepare(pcm_.get()) < 0) return std::nullopt;
    void* data = bits_ == 0 ? static_cast<void*>(interleaved.data()) : integers_.data();
    if (plays_ && bits_ != 0) dsp::encode(interleaved, bits_, /*is_signed=*/true, data);
    const snd_pcm_uframes_t wanted = interleaved.size() / channels_;
    const snd_pcm_sframes_t frames =
        plays_ ? snd_pcm_writei(pcm_.get(), data, wanted) : snd_pcm_readi(pcm_.get(), data, wanted);
    if (frames > 0) {
      if (!plays_ && bits_ != 0) decode(interleaved.first(frames * channels_));
      snd_pcm_sframes_t delay = 0;
      if (plays_ && snd_pcm_delay(pcm_.get(), &delay) == 0) exchange_.delay = std::max(delay, 0L);
      return frames;
    }
    if (frames == 0 || frames == -EAGAIN) {
      snd_pcm_wait(pcm_.get(), kWaitMilliseconds);
      return 0;
    }
    if (frames != -EINTR) exchange_.note_gap();
    if (snd_pcm_recover(pcm_.get(), static_cast<int>(frames), /*silent=*/1) < 0)
      return std::nullopt;
    return 0;
  }

  /// Not every card can pause, so an output plays silence. An input stops.
  bool rest(std::span<float> silence) override {
    if (plays_) return transfer(silence).has_value();
    if (!std::exchange(stopped_, true)) snd_pcm_drop(pcm_.get());
    std::this_thread::sleep_for(std::chrono::milliseconds(kRestMilliseconds));
    return true;
  }

  void drain() override {
    snd_pcm_nonblock(pcm_.get(), 0);
    snd_pcm_drain(pcm_.get());
  }

 private:
  /// Makes playback wait until the device's buffer holds `frames`, both at the start and after an
  /// underrun.
  bool start_at(snd_pcm_uframes_t frames) {
    snd_pcm_sw_params_t* parameters = nullptr;
    if (snd_pcm_sw_params_malloc(&parameters) < 0) return false;
    const bool done = snd_pcm_sw_params_current(pcm_.get(), parameters) == 0 &&
                      snd_pcm_sw_params_set_start_threshold(pcm_.get(), parameters, frames) == 0 &&
                      snd_pcm_sw_params(pcm_.get(), parameters) == 0;
    snd_pcm_sw_params_free(parameters);
    return done;
  }

  /// Asks the device for `map`, as HDMI has several maps for one channel count. Then it sets `map`
  /// to what the device reports.
  void negotiate_map(ChannelMap& map) {
    const Queries queries = query_maps(pcm_);
    for (const snd_pcm_chmap_t* stated : stated_maps(queries)) {
      if (roles_of(*stated) == map && snd_pcm_set_chmap(pcm_.get(), stated) == 0) break;
    }
    const Malloced<snd_pcm_chmap_t> actual(snd_pcm_get_chmap(pcm_.get()));
    if (actual && actual->channels == channels_ && is_labelled(roles_of(*actual)))
      map = roles_of(*actual);
  }

  /// Converts the recorded `integers_` to floats with a full scale of 1.
  void decode(std::span<float> samples) const {
    const std::size_t bytes = bits_ / 8;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      std::int32_t level = 0;
      std::memcpy(&level, &integers_[i * bytes], bytes);
      samples[i] = static_cast<float>(level << (32 - bits_)) * 0x1p-31F;
    }
  }

  Pcm pcm_;
  bool plays_;
  Exchange& exchange_;
  bool stopped_ = false;
  std::size_t channels_ = 0;
  int bits_ = 0;  ///< the width of an integer sample; 0 if the device takes floats
  std::vector<char> integers_;
};

std::unique_ptr<Backend> open_alsa(const DeviceInfo& device, Direction direction,
                                   DeviceFormat& format, Exchange& exchange) {
  auto port = std::make_unique<AlsaPort>(device.address, direction, exchange);
  if (!port->configure(format)) return nullptr;
  return pump(std::move(port), direction, format, exchange);
}

}  // namespace

SoundSystem alsa_system() { return {"alsa", list_alsa, open_alsa}; }

}  // namespace earshot::live
