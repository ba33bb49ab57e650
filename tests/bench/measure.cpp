#include "bench/measure.h"

#include <fmt/format.h>
#include <sys/resource.h>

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
  fmt::print("{:<88}{:>8.2f}   target {} {:<5g} {}\n", what, value, relation, bound,
             met ? "met" : "MISSED");
  std::fflush(stdout);
}

}  // namespace

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double processor_seconds_of(const std::function<void()>& work) {
  const auto used_so_far = [] {
    double seconds = 0;
    for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
      rusage usage{};
      getrusage(who, &usage);
      for (const timeval& time : {usage.ru_utime, usage.ru_stime})
        seconds += time.tv_sec + 1e-6 * time.tv_usec;
    }
    return seconds;
  };
  const double before = used_so_far();
  work();
  return used_so_far() - before;
}

std::vector<Times> take_turns(const Contenders& contenders, int turns) {
  std::vector<Times> times(contenders.size());
  for (int turn = 0; turn < turns; ++turn) {
    for (std::size_t i = 0; i < contenders.size(); ++i) times[i].push_back(contenders[i]());
  }
  return times;
}

double median(Times times) {
  std::ranges::sort(times);
  return times[times.size() / 2];
}

double median_ratio(Times above, const Times& below) {
  std::ranges::transform(above, below, above.begin(), std::divides());
  return median(above);
}

std::string Bench::shell(const std::string& command) const {
  const std::string script = fmt::format("cd '{}' && PATH='" BINARY_DIR "':$PATH && ({}) >out",
                                         path("").string(), command);
  if (std::system(script.c_str()) != 0) throw std::runtime_error("failed: " + command);
  return files::read_bytes(path("out"), 1 << 20);
}

Usage Bench::render(const std::string& scene, const std::string& arguments) const {
  files::write_file(path("s.json"), scene);
  std::string kilobytes;
  const double seconds = seconds_of([&] {
    kilobytes =
        shell("env time -f %M -o /dev/stdout earshot render s.json -q -o /dev/null " + arguments);
  });
  return {seconds, std::stod(kilobytes) / 1000};
}

double Bench::render_twice_at_once(const std::string& scene) const {
  files::write_file(path("s.json"), scene);
  return seconds_of([this] {
    shell(fmt::format("{0} & {0} && wait $!", "earshot render s.json -q -o /dev/null --threads 1"));
  });
}

std::vector<double> Bench::medians(const Contenders& contenders) const {
  std::vector<double> result;
  for (const Times& times : take_turns(contenders, runs)) result.push_back(median(times));
  return result;
}

double Bench::time_ratio(const std::string& more, const std::string& less,
                         const std::string& more_arguments) const {
  const auto times =
      take_turns({[&] { return render(more, "--threads 1 " + more_arguments).seconds; },
                  [&] { return render(less).seconds; }},
                 runs);
  return median_ratio(times[0], times[1]);
}

void state(const std::string& what, double value) {
  fmt::print("{:<88}{:>8.2f}\n", what, value);
  std::fflush(stdout);
}

void at_least(const std::string& what, double value, double bound) {
  print_figure(what, value, ">=", bound, value >= bound);
}

void at_most(const std::string& what, double value, double bound) {
  print_figure(what, value, "<=", bound, value <= bound);
}

}  // namespace earshot::bench
