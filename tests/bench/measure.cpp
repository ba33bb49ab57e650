#include "bench/measure.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "files/output_file.h"
#include "files/reading.h"

namespace earshot::bench {
namespace {

void print_figure(const std::string& what, double value, const char* relation, double bound,
                  bool met) {
  fmt::print("{:<64}{:>8.2f}   target {} {:<5g} {}\n", what, value, relation, bound,
             met ? "met" : "MISSED");
  std::fflush(stdout);
}

}  // namespace

std::string Bench::shell(const std::string& command) const {
  const std::string script = fmt::format("cd '{}' && PATH='" BINARY_DIR "':$PATH && ({}) >out",
                                         path("").string(), command);
  if (std::system(script.c_str()) != 0) throw std::runtime_error("failed: " + command);
  return files::read_bytes(path("out"), 1 << 20);
}

Usage Bench::render(const std::string& scene, const std::string& arguments) const {
  files::write_file(path("s.json"), scene);
  const auto start = std::chrono::steady_clock::now();
  const std::string kilobytes =
      shell("env time -f %M -o /dev/stdout earshot render s.json -q -o /dev/null " + arguments);
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          std::stod(kilobytes) / 1000};
}

double Bench::render_twice_at_once(const std::string& scene) const {
  files::write_file(path("s.json"), scene);
  const auto start = std::chrono::steady_clock::now();
  shell(fmt::format("{0} & {0} && wait $!", "earshot render s.json -q -o /dev/null --threads 1"));
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::vector<double> Bench::medians(const std::vector<std::function<double()>>& contenders) const {
  std::vector<std::vector<double>> times(contenders.size());
  for (int run = 0; run < runs; ++run) {
    for (std::size_t i = 0; i < contenders.size(); ++i) times[i].push_back(contenders[i]());
  }
  std::vector<double> result;
  for (std::vector<double>& each : times) {
    std::ranges::sort(each);
    result.push_back(each[each.size() / 2]);
  }
  return result;
}

double Bench::time_ratio(const std::string& more, const std::string& less) const {
  const auto times =
      medians({[&] { return render(more).seconds; }, [&] { return render(less).seconds; }});
  return times[0] / times[1];
}

void state(const std::string& what, double value) {
  fmt::print("{:<64}{:>8.2f}\n", what, value);
  std::fflush(stdout);
}

void at_least(const std::string& what, double value, double bound) {
  print_figure(what, value, ">=", bound, value >= bound);
}

void at_most(const std::string& what, double value, double bound) {
  print_figure(what, value, "<=", bound, value <= bound);
}

}  // namespace earshot::bench
