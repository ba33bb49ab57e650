#pragma once

#include <vector>

namespace earshot::fitting {

/// The decimal numbers next to `value`, on both sides: first those with one significant digit, then
/// those with two, and so on up to nine, and last `value` itself. Of each pair the nearer comes
/// first. So the first of them that lies in an interval around `value` is as short as any number
/// there. A value that is not between 1e-13 and 1e22, such as 0, gives only itself.
std::vector<double> roundings_of(double value);

}  // namespace earshot::fitting
