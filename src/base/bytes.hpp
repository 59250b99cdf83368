#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>

// Values as bytes, for messages and checkpoints. A value is a number or another trivially copyable
// type; a string, vector, pair, tuple or variant of values; or a struct that lists its values:
//
//     auto fields() { return std::tie(count, histogram); }
namespace misca::base {

using Bytes = std::string;

namespace detail {

template <class T>
concept Record = requires(T value) {
  value.fields();
};
template <class T>
concept Sequence = requires(T value) {
  value.resize(0);
};
template <class T>
concept Choice = requires {
  std::variant_size<T>::value;
};
template <class T>
concept Tuple = requires {
  std::tuple_size<T>::value;
};
template <class T>
concept Plain = std::is_trivially_copyable_v<T> && !Record<T> && !Choice<T>;

inline std::string_view take(std::string_view& bytes, std::uint64_t count, std::size_t width = 1) {
  if (count > bytes.size() / width) throw std::runtime_error("stored data ends too early");
  const std::string_view taken = bytes.substr(0, count * width);
  bytes.remove_prefix(taken.size());
  return taken;
}

template <class Variant, std::size_t... indices>
void choose(Variant& value, std::size_t index, std::index_sequence<indices...> /*all*/) {
  if (index >= sizeof...(indices)) throw std::runtime_error("stored data has an unknown type");
  ((index == indices ? void(value.template emplace<indices>()) : void()), ...);
}

}  // namespace detail

template <class T>
void pack_into(Bytes& bytes, const T& value) {
  if constexpr (std::is_empty_v<T>) {
    return;
  } else if constexpr (detail::Record<T>) {
    pack_into(bytes, const_cast<T&>(value).fields());  // One list serves both directions.
  } else if constexpr (detail::Choice<T>) {
    pack_into(bytes, static_cast<std::uint8_t>(value.index()));
    std::visit([&](const auto& chosen) { pack_into(bytes, chosen); }, value);
  } else if constexpr (detail::Sequence<T>) {
    pack_into(bytes, std::uint64_t{value.size()});
    if constexpr (detail::Plain<typename T::value_type>) {
      bytes.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(value[0]));
    } else {
      for (const auto& element : value) pack_into(bytes, element);
    }
  } else if constexpr (detail::Tuple<T>) {
    std::apply([&](const auto&... parts) { (pack_into(bytes, parts), ...); }, value);
  } else {
    static_assert(detail::Plain<T>, "give this type a fields() member");
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
}

/// Reads `value` off the front of `bytes`. Throws std::runtime_error if they do not hold one.
template <class T>
void unpack_from(std::string_view& bytes, T& value) {
  if constexpr (std::is_empty_v<T>) {
    return;
  } else if constexpr (detail::Record<T>) {
    auto fields = value.fields();
    unpack_from(bytes, fields);
  } else if constexpr (detail::Choice<T>) {
    std::uint8_t index = 0;
    unpack_from(bytes, index);
    detail::choose(value, index, std::make_index_sequence<std::variant_size_v<T>>());
    std::visit([&](auto& chosen) { unpack_from(bytes, chosen); }, value);
  } else if constexpr (detail::Sequence<T>) {
    std::uint64_t size = 0;
    unpack_from(bytes, size);
    if constexpr (detail::Plain<typename T::value_type>) {
      const std::string_view raw = detail::take(bytes, size, sizeof(value[0]));
      value.resize(size);
      raw.copy(reinterpret_cast<char*>(value.data()), raw.size());
    } else {
      value.clear();
      while (value.size() < size) unpack_from(bytes, value.emplace_back());
    }
  } else if constexpr (detail::Tuple<T>) {
    std::apply([&](auto&... parts) { (unpack_from(bytes, parts), ...); }, value);
  } else {
    detail::take(bytes, sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
  }
}

template <class T>
Bytes pack(const T& value) {
  Bytes bytes;
  pack_into(bytes, value);
  return bytes;
}

template <class T>
T unpack(std::string_view bytes) {
  T value{};
  unpack_from(bytes, value);
  return value;
}

}  // namespace misca::base
