// SHA-256 as FIPS 180-4 defines it, with that standard's names for the variables. No small library
// for it is packaged on every system that Earshot builds on.

#include "files/digest.h"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "errors/errors.h"
#include "files/reading.h"
#include "platform/file.h"

namespace earshot::files {
namespace {

constexpr std::size_t kBlockBytes = 64;

/// The first 32 bits of the fractional parts of the cube roots of the first 64 primes.
constexpr std::array<std::uint32_t, 64> kRoundConstants{
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2};

/// The digest of a message that arrives in pieces.
class Sha256 {
 public:
  /// Adds the whole blocks at the start of `bytes` to the message, and returns the rest.
  std::string_view add_blocks(std::string_view bytes) {
    for (; bytes.size() >= kBlockBytes; bytes.remove_prefix(kBlockBytes)) add_block(bytes.data());
    return bytes;
  }

  /// Ends the message with `bytes`, and returns its digest in hexadecimal.
  std::string finish(std::string_view bytes) {
    std::string last(add_blocks(bytes));
    const std::uint64_t bits = (blocks_ * kBlockBytes + last.size()) * 8;
    last += '\x80';
    while ((last.size() + sizeof(bits)) % kBlockBytes != 0) last += '\0';
    for (int shift = 56; shift >= 0; shift -= 8) last += static_cast<char>(bits >> shift);
    add_blocks(last);
    std::string digest;
    for (const std::uint32_t word : state_) digest += fmt::format("{:08x}", word);
    return digest;
  }

 private:
  /// The standard's functions Ch, Maj and the two small sigmas are factored to take fewer
  /// operations, because hashing its sounds is most of the time that it takes to read a take.
  void add_block(const char* block) {
    using std::rotr;
    std::array<std::uint32_t, 16> w;  // the newest 16 words of the message schedule
    auto [a, b, c, d, e, f, g, h] = state_;
    // Unrolled, the variables change roles from round to round without being copied.
#pragma GCC unroll 64
    for (std::size_t t = 0; t < kRoundConstants.size(); ++t) {
      if (t < 16) {
        const auto* byte = reinterpret_cast<const std::uint8_t*>(block) + 4 * t;
        w[t] = std::uint32_t{byte[0]} << 24 | byte[1] << 16 | byte[2] << 8 | byte[3];
      } else {
        const std::uint32_t x = w[(t - 15) % 16];
        const std::uint32_t y = w[(t - 2) % 16];
        w[t % 16] += (rotr(x ^ rotr(x, 11), 7) ^ x >> 3) + w[(t - 7) % 16] +
                     (rotr(y ^ rotr(y, 2), 17) ^ y >> 10);
      }
      const std::uint32_t t1 = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + (g ^ (e & (f ^ g))) +
                               kRoundConstants[t] + w[t % 16];
      const std::uint32_t t2 = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + (b ^ ((a ^ b) & (b ^ c)));
      h = g, g = f, f = e, e = d + t1, d = c, c = b, b = a, a = t1 + t2;
    }
    const std::array sums{a, b, c, d, e, f, g, h};
    for (std::size_t i = 0; i < sums.size(); ++i) state_[i] += sums[i];
    ++blocks_;
  }

  /// At first, the fractional parts of the square roots of the first 8 primes.
  std::array<std::uint32_t, 8> state_{0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                                      0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};
  std::uint64_t blocks_ = 0;
};

}  // namespace

std::string sha256(std::string_view bytes) { return Sha256().finish(bytes); }

std::string file_sha256(const std::filesystem::path& path) {
  require_readable(path);
  std::error_code error;
  const platform::File file = platform::File::open(path, platform::File::Mode::read, error);
  Sha256 digest;
  std::vector<char> buffer(1024 * kBlockBytes);
  while (!error) {
    const std::string_view bytes(buffer.data(), file.read(buffer, error));
    if (!error && bytes.size() < buffer.size()) return digest.finish(bytes);
    digest.add_blocks(bytes);
  }
  throw InputError("cannot read " + shown(path));
}

}  // namespace earshot::files
