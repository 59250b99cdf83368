#include "pca/sampler/lattice.hpp"

#include <algorithm>
#include <new>

#include "hpc/memory.hpp"

namespace misca::pca {
namespace {

/// Neighbours lie all over a large configuration, so it asks for huge pages to spare the TLB.
std::uint64_t* allocate_words(std::size_t words) {
  constexpr std::size_t huge_page = 2 << 20;
  const std::size_t alignment = 8 * words < huge_page ? 64 : huge_page;
  const std::size_t bytes = (8 * words / alignment + 1) * alignment;
  void* memory = std::aligned_alloc(alignment, bytes);
  if (memory == nullptr) throw std::bad_alloc();
  hpc::prefer_huge_pages(memory, bytes);
  return static_cast<std::uint64_t*>(memory);
}

}  // namespace

Lattice::Lattice(const Layout& layout)
    : layout_(layout),
      words_(sites() * layout.stride),
      memory_(allocate_words(2 * words_), &std::free),
      configurations_{memory_.get(), memory_.get() + words_} {}

void Lattice::reset(std::size_t lanes) {
  width_ = words_for(lanes);
  kernels_ = kernels_for(width_);
  sweep_ = layout_.sweep;
  std::fill_n(configurations_.now, words_, 0);
}

void Lattice::clear(const LaneSet& lanes) {
  const std::size_t stride = layout_.stride;
  const std::size_t words = words_;
  for (std::size_t w = 0; w < width_; ++w) {
    const std::uint64_t kept = ~lanes.bits[w];
    for (std::size_t i = w; i < words; i += stride) configurations_.now[i] &= kept;
  }
}

void Lattice::narrow(std::span<const std::pair<std::size_t, std::size_t>> moves,
                     std::size_t lanes) {
  std::uint64_t* const now = configurations_.now;
  const std::size_t stride = layout_.stride;
  const std::size_t words = words_;
  for (const auto& [from, to] : moves) {
    const std::size_t source = from / 64;
    const std::size_t target = to / 64;
    const std::uint64_t bit = 1ULL << to % 64;
    const int turn = static_cast<int>((to - from) % 64);
    for (std::size_t place = 0; place < words; place += stride) {
      now[place + target] ^= (now[place + target] ^ std::rotl(now[place + source], turn)) & bit;
    }
  }
  std::copy_n(now, words, configurations_.before);
  width_ = words_for(lanes);
  kernels_ = kernels_for(width_);
}

void Lattice::measure(const LaneSet& lanes, std::span<Vertex, most_lanes> sizes) const {
  std::ranges::fill(sizes, 0);
  constexpr std::size_t at_once = 255;
  for (std::size_t site = 0; site < sites(); site += at_once) {
    LaneBytes counts;
    kernels_.count_active(configurations_.now + site * layout_.stride,
                          std::min(at_once, sites() - site), layout_.stride, counts);
    lanes.for_each([&](std::size_t lane) { sizes[lane] += counts[lane]; });
  }
}

// Eight sites at a time become a byte for each lane, whose halves are looked up.
void Lattice::weigh(const LaneSet& lanes, std::span<double, most_lanes> weights) const {
  std::ranges::fill(weights, 0);
  for (std::size_t site = 0; site < sites(); site += 8) {
    LaneBytes active;
    kernels_.pack_active(configurations_.now + site * layout_.stride,
                         std::min<std::size_t>(8, sites() - site), layout_.stride, active);
    std::array<double, 16> low{};
    std::array<double, 16> high{};
    for (unsigned bit = 0; bit < 4; ++bit) {
      for (unsigned lower = 0; lower < 1U << bit; ++lower) {
        low[1U << bit | lower] = low[lower] + layout_.weights[site + bit];
        high[1U << bit | lower] = high[lower] + layout_.weights[site + 4 + bit];
      }
    }
    lanes.for_each([&](std::size_t lane) {
      weights[lane] += low[active[lane] % 16] + high[active[lane] / 16];
    });
  }
}

std::vector<Vertex> Lattice::active_vertices(std::size_t lane) const {
  std::vector<Vertex> vertices;
  for (std::size_t site = 0; site < sites(); ++site) {
    const std::uint64_t word = configurations_.now[site * layout_.stride + lane / 64];
    if ((word >> lane % 64 & 1) != 0) vertices.push_back(layout_.vertex_at[site]);
  }
  std::ranges::sort(vertices);
  return vertices;
}

}  // namespace misca::pca
