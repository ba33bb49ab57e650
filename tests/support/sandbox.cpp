#include "support/sandbox.h"

#include <sys/wait.h>

#include <cstdlib>
#include <cstring>
#include <fstream>
#include <set>
#include <sstream>

namespace earshot::test {

namespace fs = std::filesystem;

fs::path source_dir() { return SOURCE_DIR; }
fs::path binary_dir() { return BINARY_DIR; }

Sandbox::Sandbox() {
  std::string name = (fs::temp_directory_path() / "earshot-test-XXXXXX").string();
  REQUIRE(mkdtemp(name.data()) != nullptr);
  root_ = name;
  fs::create_directory(path());
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

Outcome Sandbox::run(const std::string& script) const {
  write("../script",
        fmt::format("set -o pipefail\nexport SOURCE='{}' BUILD='{}'\nPATH=\"$BUILD:$PATH\"\n{}\n",
                    SOURCE_DIR, BINARY_DIR, script));
  const int status = std::system(
      fmt::format("cd '{}' && exec bash ../script </dev/null >../out 2>../err", path().string())
          .c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"),
          read("../err")};
}

std::string Sandbox::must(const std::string& script) const {
  const Outcome outcome = run("set -e\n" + script);
  REQUIRE_MESSAGE(outcome.status == 0, script, "\n", outcome.out.substr(0, 2000), outcome.err);
  return outcome.out;
}

void Sandbox::write(const std::string& name, const std::string& bytes) const {
  fs::create_directories(path(name).parent_path());
  std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string Sandbox::read(const std::string& name) const {
  const std::ifstream file(path(name), std::ios::binary);
  REQUIRE_MESSAGE(file.is_open(), name);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

Audio Sandbox::decode(const std::string& name) const {
  Audio audio;
  char comma = 0;
  std::istringstream(must(fmt::format(
      "ffprobe -v error -show_entries stream=sample_rate,channels -of csv=p=0 '{}'", name))) >>
      audio.rate >> comma >> audio.channels;
  const std::string bytes = must(fmt::format("ffmpeg -v error -i '{}' -f f32le -", name));
  audio.interleaved.resize(bytes.size() / sizeof(float));
  std::memcpy(audio.interleaved.data(), bytes.data(), bytes.size());
  return audio;
}

std::string Sandbox::listing() const {
  std::set<std::string> names;
  for (const auto& entry : fs::directory_iterator(path()))
    names.insert(entry.path().filename().string());
  std::string result;
  for (const std::string& name : names) result += (result.empty() ? "" : " ") + name;
  return result;
}

}  // namespace earshot::test
