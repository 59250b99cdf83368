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

/// If a bit is 1 with probability x, its OR with a fair bit is 1 with probability (1 + x)/2 and
/// its AND with x/2. So each puts one binary digit in front of those of x. The last digit is a 1.
template <bool uniform>
HWY_INLINE void fill(Generators& generators, Dyadic probability, std::uint64_t flip,
                     std::span<std::uint64_t> words) {
  const Tag tag;
  const auto one = hn::Set(tag, 1);
  const auto flips = hn::Set(tag, flip);
  const std::uint64_t digits = probability.numerator | 1ULL << probability.digits;
  for (std::size_t part = 0; part < half; part += hn::Lanes(tag)) {
    const auto at = [&](int i) { return generators.state[i].data() + part; };
    Vector a0 = hn::Load(tag, at(0)), a1 = hn::Load(tag, at(0) + half);
    Vector b0 = hn::Load(tag, at(1)), b1 = hn::Load(tag, at(1) + half);
    Vector c0 = hn::Load(tag, at(2)), c1 = hn::Load(tag, at(2) + half);
    Vector counter = hn::Set(tag, generators.counter);
    for (std::size_t i = part; i < words.size(); i += Generators::count) {
      Vector x0 = next(a0, b0, c0, counter);
      Vector x1 = next(a1, b1, c1, counter);
      counter = hn::Add(counter, one);
      if constexpr (!uniform) {
        for (std::uint64_t rest = digits >> 1; rest > 1; rest >>= 1) {
          if ((rest & 1) != 0) {
            x0 = hn::Or(x0, next(a0, b0, c0, counter));
            x1 = hn::Or(x1, next(a1, b1, c1, counter));
          } else {
            x0 = hn::And(x0, next(a0, b0, c0, counter));
            x1 = hn::And(x1, next(a1, b1, c1, counter));
          }
          counter = hn::Add(counter, one);
        }
        x0 = hn::Xor(hn::Or(x0, hn::LoadU(tag, &words[i])), flips);
        x1 = hn::Xor(hn::Or(x1, hn::LoadU(tag, &words[i + half])), flips);
      }
      hn::StoreU(x0, tag, &words[i]);
      hn::StoreU(x1, tag, &words[i + half]);
    }
    hn::Store(a0, tag, at(0)), hn::Store(a1, tag, at(0) + half);
    hn::Store(b0, tag, at(1)), hn::Store(b1, tag, at(1) + half);
    hn::Store(c0, tag, at(2)), hn::Store(c1, tag, at(2) + half);
  }
  generators.counter += words.size() / Generators::count * probability.digits;
}

void uniform_words(Generators& generators, std::span<std::uint64_t> words) {
  fill<true>(generators, {1, 1}, 0, words);
}

void dyadic_words(Generators& generators, Dyadic probability, std::uint64_t flip,
                  std::span<std::uint64_t> words) {
  fill<false>(generators, probability, flip, words);
}

}  // namespace misca::pca::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace misca::pca {

HWY_EXPORT(uniform_words);
HWY_EXPORT(dyadic_words);

void fill_uniform(Generators& generators, std::span<std::uint64_t> words) {
  HWY_DYNAMIC_DISPATCH(uniform_words)(generators, words);
}

void add_dyadic(Generators& generators, Dyadic probability, std::uint64_t flip,
                std::span<std::uint64_t> words) {
  HWY_DYNAMIC_DISPATCH(dyadic_words)(generators, probability, flip, words);
}

}  // namespace misca::pca
#endif
