#pragma once

#include "base/bytes.hpp"

namespace misca::base {

/// The last field of a packed value, which earlier releases did not store.
template <class T>
struct Added {
  T value{};
  bool known = true;

  void merge(const Added& other) {
    known = known && other.known;
    value.merge(other.value);
  }
};

template <class T>
void pack_into(Bytes& bytes, const Added<T>& field) {
  if (field.known) pack_into(bytes, field.value);
}

template <class T>
void unpack_from(std::string_view& bytes, Added<T>& field) {
  field.known = !bytes.empty();
  if (field.known) unpack_from(bytes, field.value);
}

}  // namespace misca::base
