#include "files/digest.h"

#include <doctest/doctest.h>

#include <string>

#include "support/sandbox.h"

namespace earshot::test {
namespace {

TEST_CASE("SHA-256 gives the digests of NIST's examples") {
  CHECK(files::sha256("") == "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
  CHECK(files::sha256("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  CHECK(files::sha256("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq") ==
        "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1");
}

TEST_CASE("SHA-256 agrees with sha256sum on each side of a block, of its padding and of a read") {
  const Sandbox box;
  for (const int size : {0, 55, 56, 63, 64, 65, 119, 120, 65535, 65536, 65537, 131072}) {
    CAPTURE(size);
    std::string bytes;
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(i * 131 + i / 256);
    box.write("bytes", bytes);
    const std::string expected = box.must("sha256sum bytes").substr(0, 64);
    CHECK(files::sha256(bytes) == expected);
    CHECK(files::file_sha256(box.path("bytes")) == expected);
  }
}

}  // namespace
}  // namespace earshot::test
