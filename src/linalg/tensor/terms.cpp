#include "linalg/tensor/terms.hpp"

#include <algorithm>
#include <array>

#include "linalg/tensor/algebra.hpp"

namespace misca::linalg::tensor {
namespace {

/// A step of an automaton that spells an operator without regard to languages. Its states are
/// called channels, and it starts and ends in channel 0.
struct Move {
  Index left = 0;
  Index right = 0;
  Element element;
};

using Moves = std::vector<std::vector<Move>>;  // By site.

SiteOperator same_letter(const Language& language) {
  Index letters = 0;
  for (const std::vector<Arc>& arcs : language.arcs) {
    for (const Arc& arc : arcs) letters = std::max(letters, arc.letter + 1);
  }
  SiteOperator identity;
  for (Index letter = 0; letter < letters; ++letter) identity.push_back({letter, letter});
  return identity;
}

/// The automaton and both languages, run side by side.
class JointPaths {
 public:
  JointPaths(const Moves& moves, const Language& out, const Language& in)
      : nodes_(moves.size() + 1), links_(moves.size()) {
    nodes_[0].push_back({{0, 0, 0}});
    for (std::size_t site = 0; site < moves.size(); ++site) {
      follow(site, moves[site], out.arcs[site], in.arcs[site]);
    }
    for (Node& node : nodes_.back()) node.alive = node.state[0] == 0;
    for (std::size_t site = moves.size(); site-- > 0;) {
      std::erase_if(links_[site], [&](const Link& l) { return !nodes_[site + 1][l.right].alive; });
      for (const Link& link : links_[site]) nodes_[site][link.left].alive = true;
    }
  }

  Train train() {
    Train train;
    for (std::vector<Node>& nodes : nodes_) {
      std::vector<Sector>& sectors = train.bonds.emplace_back();
      std::map<std::pair<Index, Index>, Index> known;
      for (Node& node : nodes) {
        if (!node.alive) continue;
        const auto [channel, out, in] = node.state;
        node.sector = known.try_emplace({out, in}, sectors.size()).first->second;
        if (node.sector == sectors.size()) sectors.push_back({out, in, 0});
        node.place = sectors[node.sector].size++;
      }
    }
    train.bonds.front() = train.bonds.back() = {{0, 0, 1}};  // Also if the operator is 0.
    for (std::size_t site = 0; site < links_.size(); ++site) {
      std::vector<Block>& blocks = train.sites.emplace_back();
      std::map<std::pair<Index, Index>, Index> known;
      for (const Link& link : links_[site]) {
        const Node &left = nodes_[site][link.left], &right = nodes_[site + 1][link.right];
        const Index k = known.try_emplace({link.out, link.in}, blocks.size()).first->second;
        if (k == blocks.size()) {
          blocks.push_back({link.out, link.in, left.sector, right.sector,
                            Matrix(train.bonds[site][left.sector].size,
                                   train.bonds[site + 1][right.sector].size)});
        }
        blocks[k].matrix.row(left.place)[right.place] += link.value;
      }
    }
    return train;
  }

 private:
  struct Node {
    std::array<Index, 3> state;  ///< The channel, the output's sector and the input's.
    bool alive = false;
    Index sector = 0;
    int place = 0;
  };
  struct Link {
    Index left, right;  ///< Nodes.
    Index out, in;      ///< Arcs.
    double value;
  };

  static std::map<std::pair<Index, Index>, Index> by_start_and_letter(std::span<const Arc> arcs) {
    std::map<std::pair<Index, Index>, Index> table;
    for (Index k = 0; k < arcs.size(); ++k) table[{arcs[k].left, arcs[k].letter}] = k;
    return table;
  }

  void follow(std::size_t site, std::span<const Move> moves, std::span<const Arc> out,
              std::span<const Arc> in) {
    const auto outputs = by_start_and_letter(out), inputs = by_start_and_letter(in);
    std::map<Index, std::vector<Move>> by_channel;
    for (const Move& move : moves) by_channel[move.left].push_back(move);
    std::map<std::array<Index, 3>, Index> known;
    for (Index left = 0; left < nodes_[site].size(); ++left) {
      const auto [channel, out_sector, in_sector] = nodes_[site][left].state;
      for (const Move& move : by_channel[channel]) {
        const auto output = outputs.find({out_sector, move.element.out});
        const auto input = inputs.find({in_sector, move.element.in});
        if (output == outputs.end() || input == inputs.end()) continue;
        const auto [entry, is_new] = known.try_emplace(
            {move.right, out[output->second].right, in[input->second].right}, known.size());
        if (is_new) nodes_[site + 1].push_back({entry->first});
        links_[site].push_back(
            {left, entry->second, output->second, input->second, move.element.value});
      }
    }
  }

  std::vector<std::vector<Node>> nodes_;  ///< By bond.
  std::vector<std::vector<Link>> links_;  ///< By site.
};

}  // namespace

Train operator_of(std::span<const Term> terms, const Language& language) {
  const SiteOperator identity = same_letter(language);
  const std::size_t size = language.size();
  Moves moves(size);
  const auto add = [&](std::size_t site, Index left, Index right, const SiteOperator& op,
                       double factor) {
    for (const Element& e : op)
      moves[site].push_back({left, right, {e.out, e.in, factor * e.value}});
  };
  // Channel 0 waits for a term, and on the last bond stands for `done`. Each term has its own.
  const auto done = [&](std::size_t bond) -> Index { return bond == size ? 0 : 1; };
  for (std::size_t site = 0; site < size; ++site) {
    if (site + 1 < size) add(site, 0, 0, identity, 1);
    add(site, 1, done(site + 1), identity, 1);
  }
  Index channel = 2;
  for (const Term& term : terms) {
    if (term.coefficient == 0) continue;
    const std::size_t first = term.factors.begin()->first, last = term.factors.rbegin()->first;
    for (std::size_t site = first; site <= last; ++site) {
      const auto factor = term.factors.find(site);
      add(site, site == first ? 0 : channel, site == last ? done(site + 1) : channel,
          factor == term.factors.end() ? identity : factor->second,
          site == first ? term.coefficient : 1);
    }
    ++channel;
  }
  return compressed(JointPaths(moves, language, language).train(), {1e-13});
}

Train on_every_site(const SiteOperator& op, const Language& out, const Language& in) {
  std::vector<Move> moves;
  for (const Element& element : op) moves.push_back({0, 0, element});
  return JointPaths(Moves(out.size(), moves), out, in).train();
}

Train identity_between(const Language& out, const Language& in) {
  return on_every_site(same_letter(out), out, in);
}

Train indicator(const Language& words, const Language& language) {
  Moves moves(words.size());
  for (std::size_t site = 0; site < words.size(); ++site) {
    for (const Arc& arc : words.arcs[site]) {
      moves[site].push_back({arc.left, arc.right, {arc.letter, 0}});
    }
  }
  const Language no_input{std::vector<Index>(words.size() + 1, 1),
                          std::vector<std::vector<Arc>>(words.size(), {Arc{}})};
  return completed(JointPaths(moves, language, no_input).train(), language);
}

}  // namespace misca::linalg::tensor
