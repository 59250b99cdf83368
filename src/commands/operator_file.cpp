#include "commands/operator_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <ostream>

#include "base/file.hpp"
#include "base/text.hpp"
#include "misca/errors.hpp"
#include "qca/spectrum/assembled_subject.hpp"

namespace misca::commands {
namespace {

constexpr double most_sparse_elements = 1e8;
constexpr double most_dense_elements_written = 3e7;

std::filesystem::path basis_path(const std::string& path) {
  return std::filesystem::path(path).replace_extension(".basis.txt");
}

}  // namespace

void check_operator_path(const std::string& path) {
  if (std::filesystem::path(path).extension() != ".mtx")
    throw InputError("--write-operator needs a file name that ends in .mtx");
  // The basis is replaced along with its matrix, and never without it.
  std::error_code absent;
  if (std::filesystem::exists(basis_path(path), absent) && !std::filesystem::exists(path, absent)) {
    throw InputError(fmt::format("--write-operator would replace {}: move it, or take another name",
                                 base::printable(basis_path(path).string())));
  }
}

void check_operator_size(const Graph& graph, const qca::spectrum::Subject& subject) {
  const double elements = qca::spectrum::assembled_elements(graph, subject);
  const double most = subject.omega ? most_sparse_elements : most_dense_elements_written;
  if (elements <= most) return;
  throw InputError(fmt::format(
      "--write-operator takes up to {:.0e} elements, and this {} has about {:.1e}, a file of "
      "{:.2g} GB",
      most, subject.omega ? "Liouvillian" : "cycle, which is dense,", elements, 30e-9 * elements));
}

void write_operator(const std::string& path, const problem::Problem& problem,
                    const qca::spectrum::Subject& subject) {
  const qca::spectrum::OrdinaryOperator matrix(problem, subject);
  const std::size_t order = matrix.basis().size();
  std::uint64_t elements = 0;
  matrix.each_element([&](auto, auto, auto) { ++elements; });
  base::write_whole_file(path, [&](std::ostream& out) {
    out << fmt::format(
        "%%MatrixMarket matrix coordinate complex general\n"
        "% {0} of the quantum automaton, acting on the stacked columns of rho.\n"
        "% Counting from 0, rho[a, b] has the index a + {1} b, and state a is line a of the basis "
        "file.\n"
        "{2} {2} {3}\n",
        subject.omega ? "The Liouvillian" : "One cycle", order, order * order, elements);
    matrix.each_element([&](std::size_t row, std::size_t column, std::complex<double> value) {
      // Adding 0 turns −0 into 0.
      out << fmt::format("{} {} {} {}\n", row + 1, column + 1, value.real() + 0.0,
                         value.imag() + 0.0);
    });
  });
  base::write_whole_file(basis_path(path), [&](std::ostream& out) {
    for (const std::string& bits : matrix.basis()) out << bits << '\n';
  });
}

}  // namespace misca::commands
