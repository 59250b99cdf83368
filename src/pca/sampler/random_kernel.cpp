#include "pca/sampler/random_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pca/sampler/random_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace misca::pca::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t half = Generators::count / 2;
using Tag = hn::CappedTag<std::uint64_t, half>;
using Vector = hn::Vec<Tag>;

/// Before AVX-512, x86 has no rotation, but one shuffle turns a word by three bytes.
HWY_INLINE Vector rotate_left_24(Vector words) {
#if HWY_ARCH_X86 && HWY_TARGET >= HWY_AVX2 && HWY_TARGET <= HWY_SSSE3
  const Tag tag;
  alignas(16) static constexpr std::uint64_t sources[] = {0x0403020100070605, 0x0c0b0a09080f0e0d};
  return hn::TableLookupBytes(words, hn::LoadDup128(tag, sources));
#else
  return hn::RotateRight<64 - 24>(words);
#endif
}

/// One step of SFC64 in each lane. The state is separate variables because scalable vectors cannot
/// be members of a struct.
HWY_INLINE Vector next(Vector& a, Vector& b, Vector& c, Vector counter) {
  const Vector result = hn::Add(hn::Add(a, counter), b);
  a = hn::Xor(b, hn::ShiftRight<11>(b));
  b = hn::Add(c, hn::ShiftLeft<3>(c));
  c = hn::Add(rotate_left_24(c), result);
  return result;
}

/// Calls row(i, draw) for the vectors at words i and i + half, until `words` are covered.
/// draw(r0, r1) gives each of the two its next fair bits. Vectors of one row must draw equally
/// often.
template <class Row>
HWY_INLINE void for_rows(Generators& generators, std::size_t words, const Row& row) {
  const Tag tag;
  const auto one = hn::Set(tag, 1);
  Vector counter = one;
  for (std::size_t part = 0; part < half; part += hn::Lanes(tag)) {
    const auto at = [&](int i) { return generators.state[i].data() + part; };
    Vector a0 = hn::Load(tag, at(0)), a1 = hn::Load(tag, at(0) + half);
    Vector b0 = hn::Load(tag, at(1)), b1 = hn::Load(tag, at(1) + half);
    Vector c0 = hn::Load(tag, at(2)), c1 = hn::Load(tag, at(2) + half);
    counter = hn::Set(tag, generators.counter);
    const auto draw = [&](Vector & r0, Vector & r1) HWY_ATTR __attribute__((always_inline)) {
      r0 = next(a0, b0, c0, counter);
      r1 = next(a1, b1, c1, counter);
      counter = hn::Add(counter, one);
    };
    for (std::size_t i = part; i < words; i += Generators::count) row(i, draw);
    hn::Store(a0, tag, at(0)), hn::Store(a1, tag, at(0) + half);
    hn::Store(b0, tag, at(1)), hn::Store(b1, tag, at(1) + half);
    hn::Store(c0, tag, at(2)), hn::Store(c1, tag, at(2) + half);
  }
  generators.counter = hn::GetLane(counter);
}

HWY_INLINE void add_and_flip(Vector bits, Vector flips, std::uint64_t* words) {
  hn::StoreU(hn::Xor(hn::Or(bits, hn::LoadU(Tag(), words)), flips), Tag(), words);
}

void uniform_words(Generators& generators, std::span<std::uint64_t> words) {
  for_rows(generators, words.size(), [&](std::size_t i, const auto& draw) HWY_ATTR {
    Vector r0, r1;
    draw(r0, r1);
    hn::StoreU(r0, Tag(), &words[i]);
    hn::StoreU(r1, Tag(), &words[i + half]);
  });
}

/// If a bit is 1 with probability x, its OR with a fair bit is 1 with probability (1 + x)/2 and
/// its AND with x/2. So each puts one binary digit in front of those of x. The last digit is a 1.
void dyadic_words(Generators& generators, Dyadic probability, std::uint64_t flip,
                  std::span<std::uint64_t> words) {
  const Vector flips = hn::Set(Tag(), flip);
  const std::uint64_t digits = probability.numerator | 1ULL << probability.digits;
  for_rows(generators, words.size(), [&](std::size_t i, const auto& draw) HWY_ATTR {
    Vector x0, x1, r0, r1;
    draw(x0, x1);
    for (std::uint64_t rest = digits >> 1; rest > 1; rest >>= 1) {
      draw(r0, r1);
      if ((rest & 1) != 0) {
        x0 = hn::Or(x0, r0), x1 = hn::Or(x1, r1);
      } else {
        x0 = hn::And(x0, r0), x1 = hn::And(x1, r1);
      }
    }
    add_and_flip(x0, flips, &words[i]);
    add_and_flip(x1, flips, &words[i + half]);
  });
}

HWY_INLINE Vector load_patterns(const DigitPattern* patterns) {
  const auto narrow = hn::LoadU(hn::Rebind<DigitPattern, Tag>(), patterns);
  return hn::PromoteTo(Tag(), hn::PromoteTo(hn::Rebind<std::uint32_t, Tag>(), narrow));
}

/// All ones in the words whose pattern has the bit.
HWY_INLINE Vector where(Vector patterns, Vector bit) {
  return hn::VecFromMask(Tag(), hn::TestBit(patterns, bit));
}

/// x OR r is the complement of ¬x AND ¬r, and ¬r is as fair as r. So with x held complemented while
/// its digit is a 1, every digit is an AND, followed by a flip if the next digit differs.
void pattern_words(Generators& generators, const DigitPattern* patterns,
                   const std::uint8_t* row_digits, std::span<std::uint64_t> words) {
  for_rows(generators, words.size(), [&](std::size_t i, const auto& draw) HWY_ATTR {
    const int digits = row_digits[i / Generators::count];
    Vector bit = hn::Set(Tag(), 1U << (most_digits - digits));
    Vector flips0 = load_patterns(patterns + i), flips1 = load_patterns(patterns + i + half);
    Vector x0 = where(flips0, bit), x1 = where(flips1, bit);
    flips0 = hn::Xor(flips0, hn::ShiftRight<1>(flips0));
    flips1 = hn::Xor(flips1, hn::ShiftRight<1>(flips1));
    for (int digit = 0; digit < digits; ++digit) {
      Vector r0, r1;
      draw(r0, r1);
      x0 = hn::Xor(hn::And(x0, r0), where(flips0, bit));
      x1 = hn::Xor(hn::And(x1, r1), where(flips1, bit));
      bit = hn::Add(bit, bit);
    }
    bit = hn::Set(Tag(), complement_bit);
    add_and_flip(x0, where(flips0, bit), &words[i]);
    add_and_flip(x1, where(flips1, bit), &words[i + half]);
  });
}

}  // namespace misca::pca::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace misca::pca {

HWY_EXPORT(uniform_words);
HWY_EXPORT(dyadic_words);
HWY_EXPORT(pattern_words);

void fill_uniform(Generators& generators, std::span<std::uint64_t> words) {
  HWY_DYNAMIC_DISPATCH(uniform_words)(generators, words);
}

void add_dyadic(Generators& generators, Dyadic probability, std::uint64_t flip,
                std::span<std::uint64_t> words) {
  HWY_DYNAMIC_DISPATCH(dyadic_words)(generators, probability, flip, words);
}

void add_patterns(Generators& generators, const DigitPattern* patterns,
                  const std::uint8_t* row_digits, std::span<std::uint64_t> words) {
  HWY_DYNAMIC_DISPATCH(pattern_words)(generators, patterns, row_digits, words);
}

}  // namespace misca::pca
#endif
