#include "linalg/tensor/train.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "linalg/tensor/fusion.hpp"

namespace misca::linalg::tensor {
namespace {

/// Pairs each sector and block of `op` with each of `kept`. `join` numbers such a pair of indices.
Train beside(const Train& op, const Language& kept,
             const std::function<Sector(std::size_t, Sector, Index)>& join_sectors,
             const std::function<void(std::size_t, Block&, Index)>& join_arcs) {
  Train wide{.log_scale = op.log_scale};
  for (std::size_t bond = 0; bond < op.bonds.size(); ++bond) {
    std::vector<Sector>& sectors = wide.bonds.emplace_back();
    for (const Sector& sector : op.bonds[bond]) {
      for (Index s = 0; s < kept.sectors[bond]; ++s) {
        sectors.push_back(join_sectors(bond, sector, s));
      }
    }
  }
  for (std::size_t site = 0; site < op.size(); ++site) {
    std::vector<Block>& blocks = wide.sites.emplace_back();
    for (const Block& own : op.sites[site]) {
      for (Index k = 0; k < kept.arcs[site].size(); ++k) {
        Block& block = blocks.emplace_back(own);
        block.left = own.left * kept.sectors[site] + kept.arcs[site][k].left;
        block.right = own.right * kept.sectors[site + 1] + kept.arcs[site][k].right;
        join_arcs(site, block, k);
      }
    }
  }
  return wide;
}

}  // namespace

int Train::dimension(std::size_t bond) const {
  int total = 0;
  for (const Sector& sector : bonds[bond]) total += sector.size;
  return total;
}

int Train::largest_bond() const {
  int largest = 0;
  for (std::size_t bond = 0; bond < bonds.size(); ++bond) {
    largest = std::max(largest, dimension(bond));
  }
  return largest;
}

double Train::bytes() const {
  double total = 0;
  for (const std::vector<Block>& blocks : sites) {
    for (const Block& block : blocks) {
      total += sizeof(Block) + sizeof(double) * (block.matrix.values.size() + 2);
    }
  }
  return total;
}

void prune(Train& train) {
  for (std::vector<Block>& blocks : train.sites) {
    std::erase_if(blocks, [](const Block& block) { return block.matrix.values.empty(); });
  }
  for (std::size_t bond = 1; bond < train.size(); ++bond) {
    std::vector<Index> places;
    Index kept = 0;
    for (const Sector& sector : train.bonds[bond]) places.push_back(sector.size > 0 ? kept++ : 0);
    std::erase_if(train.bonds[bond], [](const Sector& sector) { return sector.size == 0; });
    for (Block& block : train.sites[bond - 1]) block.right = places[block.right];
    for (Block& block : train.sites[bond]) block.left = places[block.left];
  }
}

Train completed(const Train& state, const Language& language) {
  Train whole{.log_scale = state.log_scale};
  for (std::size_t bond = 0; bond < state.bonds.size(); ++bond) {
    std::vector<Sector>& sectors = whole.bonds.emplace_back();
    for (Index s = 0; s < language.sectors[bond]; ++s) sectors.push_back({s, 0, 0});
    for (const Sector& sector : state.bonds[bond]) sectors[sector.out] = sector;
  }
  for (std::size_t site = 0; site < state.size(); ++site) {
    std::vector<Block>& blocks = whole.sites.emplace_back();
    for (const Arc& arc : language.arcs[site]) {
      blocks.push_back(
          {static_cast<Index>(blocks.size()), 0, arc.left, arc.right,
           Matrix(whole.bonds[site][arc.left].size, whole.bonds[site + 1][arc.right].size)});
    }
    for (const Block& block : state.sites[site]) blocks[block.out].matrix = block.matrix;
  }
  return whole;
}

Train identity_on(const Language& language) {
  Train identity;
  for (const Index count : language.sectors) {
    std::vector<Sector>& sectors = identity.bonds.emplace_back();
    for (Index s = 0; s < count; ++s) sectors.push_back({s, s, 1});
  }
  for (const std::vector<Arc>& arcs : language.arcs) {
    std::vector<Block>& blocks = identity.sites.emplace_back();
    for (Index k = 0; k < arcs.size(); ++k) {
      blocks.push_back({k, k, arcs[k].left, arcs[k].right, Matrix(1, 1)});
      blocks.back().matrix.values = {1};
    }
  }
  return identity;
}

void weigh(Train& train, const std::function<double(std::size_t, const Block&)>& factor) {
  for (std::size_t site = 0; site < train.size(); ++site) {
    for (Block& block : train.sites[site]) scale(block.matrix.values, factor(site, block));
  }
}

void spread_scale(Train& train) {
  const double share = std::exp(std::exchange(train.log_scale, 0) / train.size());
  weigh(train, [&](std::size_t, const Block&) { return share; });
}

Train sum(Train a, double factor, Train b) {
  const double common = std::max(a.log_scale, b.log_scale);
  for (Block& block : a.sites[0]) scale(block.matrix.values, std::exp(a.log_scale - common));
  for (Block& block : b.sites[0]) {
    scale(block.matrix.values, factor * std::exp(b.log_scale - common));
  }
  using Label = std::pair<Index, Index>;
  struct Place {
    Index sector;
    int offset;
  };
  const std::size_t size = a.size();
  Train both{std::vector<std::vector<Sector>>(size + 1), std::vector<std::vector<Block>>(size),
             common};
  std::vector<std::vector<Place>> places[2];  // By term, bond and sector.
  for (std::size_t bond = 0; bond <= size; ++bond) {
    const bool shared = bond == 0 || bond == size;
    std::map<Label, Index> known;
    for (const int term : {0, 1}) {
      places[term].emplace_back();
      for (const Sector& own : (term == 0 ? a : b).bonds[bond]) {
        const auto [entry, is_new] = known.try_emplace({own.out, own.in}, known.size());
        if (is_new) both.bonds[bond].push_back({own.out, own.in, 0});
        int& total = both.bonds[bond][entry->second].size;
        places[term].back().push_back({entry->second, shared ? 0 : total});
        total = shared ? 1 : total + own.size;
      }
    }
  }
  for (std::size_t site = 0; site < size; ++site) {
    std::map<Label, Index> known;
    for (const int term : {0, 1}) {
      for (const Block& own : (term == 0 ? a : b).sites[site]) {
        const Place left = places[term][site][own.left];
        const Place right = places[term][site + 1][own.right];
        const auto [entry, is_new] = known.try_emplace({own.out, own.in}, known.size());
        if (is_new) {
          both.sites[site].push_back({own.out, own.in, left.sector, right.sector,
                                      Matrix(both.bonds[site][left.sector].size,
                                             both.bonds[site + 1][right.sector].size)});
        }
        Matrix& matrix = both.sites[site][entry->second].matrix;
        for (int i = 0; i < own.matrix.rows; ++i) {
          double* const to = matrix.row(left.offset + i) + right.offset;
          for (int j = 0; j < own.matrix.columns; ++j) to[j] += own.matrix.row(i)[j];
        }
      }
    }
  }
  return both;
}

Train on_first(const Train& op, const Language& kept) {
  return beside(
      op, kept,
      [&](std::size_t bond, Sector own, Index s) {
        return Sector{own.out * kept.sectors[bond] + s, own.in * kept.sectors[bond] + s, own.size};
      },
      [&](std::size_t site, Block& block, Index k) {
        block.out = block.out * kept.arcs[site].size() + k;
        block.in = block.in * kept.arcs[site].size() + k;
      });
}

Train on_second(const Language& kept, const Train& op, const Language& out, const Language& in) {
  return beside(
      op, kept,
      [&](std::size_t bond, Sector own, Index s) {
        return Sector{s * out.sectors[bond] + own.out, s * in.sectors[bond] + own.in, own.size};
      },
      [&](std::size_t site, Block& block, Index k) {
        block.out += k * out.arcs[site].size();
        block.in += k * in.arcs[site].size();
      });
}

double Scaled::value() const { return over({}); }

double Scaled::over(const Scaled& other) const {
  return mantissa == 0 ? 0 : mantissa / other.mantissa * std::exp(log_scale - other.log_scale);
}

Scaled dot(const Train& a, const Train& b) {
  Matrices left{Matrix(1, 1)};
  left[0].values = {1};
  double log_scale = a.log_scale + b.log_scale;
  for (std::size_t site = 0; site < a.size(); ++site) {
    Matrices right;
    for (std::size_t s = 0; s < a.bonds[site + 1].size(); ++s) {
      right.emplace_back(a.bonds[site + 1][s].size, b.bonds[site + 1][s].size);
    }
    for (std::size_t k = 0; k < a.sites[site].size(); ++k) {
      const Block& block = a.sites[site][k];
      multiply(transpose(block.matrix), left[block.left] * b.sites[site][k].matrix,
               right[block.right].row(0), true);
    }
    log_scale += normalise(right);
    left = std::move(right);
  }
  return {left[0].values[0], log_scale};
}

Train diagonal_of(const Train& state, const Language& language) {
  Train diagonal{.log_scale = state.log_scale};
  for (std::size_t bond = 0; bond < state.bonds.size(); ++bond) {
    std::vector<Sector>& sectors = diagonal.bonds.emplace_back();
    for (Index s = 0; s < language.sectors[bond]; ++s) {
      sectors.push_back({s, 0, state.bonds[bond][s * (language.sectors[bond] + 1)].size});
    }
  }
  for (std::size_t site = 0; site < state.size(); ++site) {
    const std::vector<Arc>& arcs = language.arcs[site];
    std::vector<Block>& blocks = diagonal.sites.emplace_back();
    for (Index k = 0; k < arcs.size(); ++k) {
      blocks.push_back(
          {k, 0, arcs[k].left, arcs[k].right, state.sites[site][k * (arcs.size() + 1)].matrix});
    }
  }
  return diagonal;
}

}  // namespace misca::linalg::tensor
