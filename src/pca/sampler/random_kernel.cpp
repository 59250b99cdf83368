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

/// One step of xoshiro256++ (Blackman and Vigna) in each lane. The state is four variables because
/// scalable vectors cannot be members of a struct.
HWY_INLINE Vector next(Vector& s0, Vector& s1, Vector& s2, Vector& s3) {
  const Vector result = hn::Add(hn::RotateRight<64 - 23>(hn::Add(s0, s3)), s0);
  const Vector shifted = hn::ShiftLeft<17>(s1);
  const Vector mixed = hn::Xor(s3, s1);
  s1 = hn::Xor3(s1, s2, s0);
  s2 = hn::Xor3(s2, s0, shifted);
  s0 = hn::Xor(s0, mixed);
  s3 = hn::RotateRight<64 - 45>(mixed);
  return result;
}

/// If a bit is 1 with probability x, then "keep it or replace it by the digit d, on a fair toss"
/// is 1 with probability (d + x)/2, which puts d in front of the binary digits of x.
template <bool uniform>
HWY_INLINE void fill(Generators& generators, std::span<const std::uint64_t> digits,
                     std::span<std::uint64_t> words) {
  const Tag tag;
  for (std::size_t part = 0; part < half; part += hn::Lanes(tag)) {
    const auto at = [&](int i) { return generators.state[i].data() + part; };
    Vector a0 = hn::Load(tag, at(0)), b0 = hn::Load(tag, at(0) + half);
    Vector a1 = hn::Load(tag, at(1)), b1 = hn::Load(tag, at(1) + half);
    Vector a2 = hn::Load(tag, at(2)), b2 = hn::Load(tag, at(2) + half);
    Vector a3 = hn::Load(tag, at(3)), b3 = hn::Load(tag, at(3) + half);
    for (std::size_t i = part; i < words.size(); i += Generators::count) {
      Vector a = uniform ? next(a0, a1, a2, a3) : hn::Zero(tag);
      Vector b = uniform ? next(b0, b1, b2, b3) : hn::Zero(tag);
      for (const std::uint64_t digit : digits) {
        a = hn::IfVecThenElse(next(a0, a1, a2, a3), hn::Set(tag, digit), a);
        b = hn::IfVecThenElse(next(b0, b1, b2, b3), hn::Set(tag, digit), b);
      }
      hn::StoreU(a, tag, &words[i]);
      hn::StoreU(b, tag, &words[i + half]);
    }
    hn::Store(a0, tag, at(0)), hn::Store(b0, tag, at(0) + half);
    hn::Store(a1, tag, at(1)), hn::Store(b1, tag, at(1) + half);
    hn::Store(a2, tag, at(2)), hn::Store(b2, tag, at(2) + half);
    hn::Store(a3, tag, at(3)), hn::Store(b3, tag, at(3) + half);
  }
}

void uniform_words(Generators& generators, std::span<std::uint64_t> words) {
  fill<true>(generators, {}, words);
}

void dyadic_words(Generators& generators, std::span<const std::uint64_t> digits,
                  std::span<std::uint64_t> words) {
  fill<false>(generators, digits, words);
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

void fill_dyadic(Generators& generators, std::span<const std::uint64_t> digits,
                 std::span<std::uint64_t> words) {
  HWY_DYNAMIC_DISPATCH(dyadic_words)(generators, digits, words);
}

}  // namespace misca::pca
#endif
