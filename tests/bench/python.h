#pragma once

#include "bench/measure.h"

/// The benchmarks that are written in Python. They use the package in the build folder.
namespace earshot::bench {

void python_package(const Bench& bench);

/// The first run installs pyroomacoustics into an environment in the build folder.
void against_pyroomacoustics(const Bench& bench);

}  // namespace earshot::bench
