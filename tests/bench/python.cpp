#include "bench/python.h"

#include <fmt/format.h>

#include <cstdio>

namespace earshot::bench {
namespace {

/// `script` is a file of this folder.
void run_script(const Bench& bench, std::string_view python, std::string_view script,
                std::string_view arguments = "") {
  fmt::print("{}", bench.shell(fmt::format("PYTHONPATH='{}/python' '{}' -B '{}/{}' {}", BINARY_DIR,
                                           python, BENCH_DIR, script, arguments)));
  std::fflush(stdout);
}

}  // namespace

void python_package(const Bench& bench) { run_script(bench, PYTHON, "python_package.py"); }

void against_pyroomacoustics(const Bench& bench) {
  // The versions are fixed, as the peer's speed depends on all three. Once they are installed, pip
  // needs no network.
  constexpr std::string_view kPackages = "pyroomacoustics==0.11.0 numpy==2.4.6 scipy==1.17.1";
  const std::string environment = BINARY_DIR "/pyroomacoustics";
  bench.shell(fmt::format(
      "[ -x '{0}/bin/pip' ] || '{1}' -m venv '{0}' >&2 && '{0}/bin/pip' install --quiet {2}",
      environment, PYTHON, kPackages));
  run_script(bench, environment + "/bin/python", "against_pyroomacoustics.py",
             fmt::format("--runs {}", bench.runs));
}

}  // namespace earshot::bench
