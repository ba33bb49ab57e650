#pragma once

#include <vector>

namespace earshot {

/// Solves `matrix * x = values` by Gaussian elimination, and returns x. The matrix is symmetric and
/// positive definite, and is given row by row; only its upper triangle is read. Unlike a BLAS, this
/// function has the same order of operations, and so the same bits, on every CPU.
inline std::vector<double> solve_symmetric(std::vector<double> matrix, std::vector<double> values) {
  const std::size_t size = values.size();
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    for (std::size_t row = pivot + 1; row < size; ++row) {
      const double factor = matrix[pivot * size + row] / matrix[pivot * size + pivot];
      for (std::size_t i = row; i < size; ++i)
        matrix[row * size + i] -= factor * matrix[pivot * size + i];
      values[row] -= factor * values[pivot];
    }
  }
  for (std::size_t row = size; row-- > 0;) {
    for (std::size_t i = row + 1; i < size; ++i) values[row] -= matrix[row * size + i] * values[i];
    values[row] /= matrix[row * size + row];
  }
  return values;
}

}  // namespace earshot
