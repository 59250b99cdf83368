#include "linalg/tensor/algebra.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>

namespace misca::linalg::tensor {
namespace {

/// Smaller singular values are rounding.
constexpr double finest_cutoff = 4e-15;

/// Moves the norm through the train, with the basis that `choose` gives each site.
void sweep_norm(Train& train, Side side, const std::function<Matrices(const Matrices&)>& choose) {
  for (const std::size_t site : sites_from(train, side)) {
    Matrices matrices = fused(train, site, side);
    train.log_scale += normalise(matrices);
    site == last_site(train, side) ? set_fused(train, site, side, matrices)
                                   : move_on(train, site, side, choose(matrices), matrices);
  }
}

/// For a train that is orthonormal as seen from the left.
void truncate_from_right(Train& train, Truncation truncation) {
  sweep_norm(train, Side::right,
             [&](const Matrices& matrices) { return leading_columns(matrices, truncation); });
  prune(train);
}

std::uint64_t key_of(Index first, Index second) { return std::uint64_t{first} << 32 | second; }

/// Forms a product from the left, site by site.
class Zipper {
 public:
  Zipper(const Train& a, const Train& b) : a_(a), b_(b) {
    result_.bonds.push_back({{0, 0, 1}});
    result_.log_scale = a.log_scale + b.log_scale;
    Joint& start = joints_[key_of(0, 0)];
    start.rest = Matrix(1, 1);
    start.rest.values = {1};
  }

  Train run(Truncation truncation, const Watch& watch) {
    for (std::size_t site = 0; site < a_.size(); ++site) {
      lay_out(site);
      const Fusion fusion(result_, site, Side::left);
      double elements = 0;
      for (std::size_t s = 0; s < widths_.size(); ++s)
        elements += 1.0 * fusion.rows[s] * widths_[s];
      if (watch) watch(a_.bytes() + b_.bytes() + result_.bytes() + 4 * sizeof(double) * elements);
      Matrices matrices(widths_.size());
      for_each_sector(matrices.size(), 100 * elements, [&](std::size_t s) {
        matrices[s] = Matrix(fusion.rows[s], widths_[s]);
        for (const Meeting& meeting : meetings_[s]) {
          add(meeting, matrices[s], fusion.offsets[meeting.block]);
        }
      });
      result_.log_scale += normalise(matrices);
      const bool last = site + 1 == a_.size();
      const Matrices basis = last ? matrices : leading_columns(matrices, truncation);
      set_fused(result_, site, Side::left, basis);
      if (!last) keep_rest(site + 1, basis, matrices);
    }
    return std::move(result_);
  }

 private:
  /// A sector of a with one of b.
  struct Joint {
    Index sector = 0;  ///< Of the result.
    int column = 0;    ///< Where it starts among that sector's columns.
    Matrix rest;       ///< What is left of the product so far, as [a's index, the result's][b's].
  };
  /// A block of a with one of b.
  struct Meeting {
    const Matrix *a, *b, *rest;
    Index block;  ///< Of the result.
    int column;
  };

  void lay_out(std::size_t site) {
    std::vector<Sector>& sectors = result_.bonds.emplace_back();
    std::vector<Block>& blocks = result_.sites.emplace_back();
    std::unordered_map<std::uint64_t, Index> known_sectors, known_blocks;
    std::unordered_map<Index, std::vector<const Block*>> by_output;
    for (const Block& block : b_.sites[site]) by_output[block.out].push_back(&block);
    widths_.clear();
    meetings_.clear();
    for (const Block& upper : a_.sites[site]) {
      for (const Block* lower : by_output[upper.in]) {
        const auto before = joints_.find(key_of(upper.left, lower->left));
        if (before == joints_.end() || lower->matrix.values.empty()) continue;
        const auto [after, is_new] = next_.try_emplace(key_of(upper.right, lower->right));
        Joint& joint = after->second;
        if (is_new) {
          const Sector label{a_.bonds[site + 1][upper.right].out,
                             b_.bonds[site + 1][lower->right].in};
          joint.sector =
              known_sectors.try_emplace(key_of(label.out, label.in), sectors.size()).first->second;
          if (joint.sector == sectors.size()) {
            sectors.push_back(label);
            widths_.push_back(0);
            meetings_.emplace_back();
          }
          joint.column = widths_[joint.sector];
          widths_[joint.sector] += upper.matrix.columns * lower->matrix.columns;
        }
        const Index block =
            known_blocks.try_emplace(key_of(upper.out, lower->in), blocks.size()).first->second;
        if (block == blocks.size())
          blocks.push_back({upper.out, lower->in, before->second.sector, joint.sector, {}});
        meetings_[joint.sector].push_back(
            {&upper.matrix, &lower->matrix, &before->second.rest, block, joint.column});
      }
    }
    if (site + 1 == a_.size() && sectors.empty()) {  // The product is 0.
      sectors.emplace_back();
      widths_.push_back(1);
      meetings_.emplace_back();
    }
  }

  static void add(const Meeting& meeting, Matrix& to, int first_row) {
    const int height = meeting.rest->rows / meeting.a->rows, width = meeting.b->columns;
    const Matrix half = *meeting.rest * *meeting.b;
    const Matrix whole = transpose(*meeting.a) * View(half.row(0), meeting.a->rows, height * width);
    for (int w = 0; w < whole.rows; ++w) {
      for (int i = 0; i < height; ++i) {
        double* const row = to.row(first_row + i) + meeting.column + w * width;
        for (int j = 0; j < width; ++j) row[j] += whole.row(w)[i * width + j];
      }
    }
  }

  void keep_rest(std::size_t bond, const Matrices& basis, const Matrices& matrices) {
    Matrices rests;
    for (std::size_t s = 0; s < basis.size(); ++s) {
      rests.push_back(transpose(basis[s]) * matrices[s]);
    }
    joints_ = std::exchange(next_, {});
    std::erase_if(joints_, [&](const auto& entry) { return rests[entry.second.sector].rows == 0; });
    for (auto& [key, joint] : joints_) {
      const Matrix& all = rests[joint.sector];
      const int upper = a_.bonds[bond][key >> 32].size;
      const int lower = b_.bonds[bond][static_cast<Index>(key)].size;
      joint.rest = Matrix(upper * all.rows, lower);
      for (int w = 0; w < upper; ++w) {
        for (int i = 0; i < all.rows; ++i) {
          std::copy_n(all.row(i) + joint.column + w * lower, lower,
                      joint.rest.row(w * all.rows + i));
        }
      }
    }
  }

  const Train& a_;
  const Train& b_;
  Train result_;
  std::unordered_map<std::uint64_t, Joint> joints_, next_;  ///< Left and right of the site.
  std::vector<int> widths_;                                 ///< By sector, as is the next.
  std::vector<std::vector<Meeting>> meetings_;
};

}  // namespace

void orthogonalise(Train& train, Side side) {
  sweep_norm(train, side, [](const Matrices& matrices) {
    Matrices basis;
    for (const Matrix& matrix : matrices) basis.push_back(orthonormal_columns(matrix));
    return basis;
  });
}

Train compressed(Train train, Truncation truncation) {
  orthogonalise(train, Side::left);
  truncate_from_right(train, {std::max(truncation.cutoff, finest_cutoff), truncation.bond});
  return train;
}

Train product(const Train& a, const Train& b, Truncation truncation, const Watch& watch) {
  // The parts still to come are only roughly orthonormal, so the first pass keeps more.
  const int roomy = truncation.bond < (1 << 28) ? 2 * truncation.bond : truncation.bond;
  Train result = Zipper(a, b).run({std::max(truncation.cutoff / 10, finest_cutoff), roomy}, watch);
  truncate_from_right(result, {std::max(truncation.cutoff, finest_cutoff), truncation.bond});
  return result;
}

Train exponential(Train generator, const Train& identity, double bound, double cutoff,
                  const Watch& watch) {
  const int squarings = std::max(0, std::ilogb(std::max(bound, 0.5)) + 1);
  generator.log_scale -= squarings * std::log(2);
  cutoff = std::ldexp(cutoff, -squarings);  // Each squaring doubles the error.
  int order = 1;
  for (double term = 1; term > std::max(cutoff, 1e-17); term /= ++order) {
    term *= std::ldexp(bound, -squarings);
  }
  Train power = compressed(identity, {});
  for (; order > 0; --order) {
    power = compressed(sum(identity, 1.0 / order, product(generator, power, {cutoff}, watch)),
                       {cutoff});
  }
  for (int k = 0; k < squarings; ++k) power = product(power, power, {cutoff *= 2}, watch);
  return power;
}

}  // namespace misca::linalg::tensor
