// Checked reading of JavaScript values. Anything of the wrong shape throws, and reaches the caller as an Error.
#pragma once

#include <napi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "engine/stop.h"

namespace leapwave::binding {

// A value with the name that errors call it by.
class Input {
 public:
  Input(Napi::Value value, const char* name) : value_(value), name_(name) {}

  Napi::Value value() const { return value_; }
  bool absent() const { return value_.IsUndefined() || value_.IsNull(); }

  Input operator[](const char* key) const {
    expect(value_.IsObject(), "an object");
    return {value_.As<Napi::Object>().Get(key), key};
  }

  double number() const {
    expect(value_.IsNumber() && !std::isnan(value_.As<Napi::Number>().DoubleValue()), "a number");
    return value_.As<Napi::Number>().DoubleValue();
  }

  int64_t integer(int64_t least = 0, int64_t most = INT32_MAX) const {
    const double found = number();
    expect(found >= double(least) && found <= double(most) && found == std::floor(found), "a whole number in range");
    return int64_t(found);
  }

  bool boolean() const {
    expect(value_.IsBoolean(), "a boolean");
    return value_.As<Napi::Boolean>().Value();
  }

  std::string text() const {
    expect(value_.IsString(), "a string");
    return value_.As<Napi::String>().Utf8Value();
  }

  // The elements of a typed array, valid while JavaScript holds it.
  template <class T>
  std::span<T> view() const {
    expect(value_.IsTypedArray() && value_.As<Napi::TypedArray>().TypedArrayType() == array_type<T>(),
           "a typed array of the right kind");
    auto array = value_.As<Napi::TypedArrayOf<T>>();
    return {array.Data(), array.ElementLength()};
  }

  template <class T>
  std::vector<T> copy() const {
    const std::span<T> elements = view<T>();
    return {elements.begin(), elements.end()};
  }

  template <class Read>
  auto list(Read read) const {
    expect(value_.IsArray(), "an array");
    const auto array = value_.As<Napi::Array>();
    std::vector<std::invoke_result_t<Read, Input>> items;
    for (uint32_t n = 0; n < array.Length(); n++) items.push_back(read(Input(array.Get(n), name_)));
    return items;
  }

  template <class Read>
  auto triple(Read read) const {
    auto items = list(read);
    expect(items.size() == 3, "three values");
    return std::array{std::move(items[0]), std::move(items[1]), std::move(items[2])};
  }

  void expect(bool holds, const char* what) const {
    if (!holds) throw std::invalid_argument(std::string(name_) + " must be " + what);
  }

 private:
  template <class T>
  static constexpr napi_typedarray_type array_type() {
    if constexpr (std::is_same_v<T, double>) return napi_float64_array;
    if constexpr (std::is_same_v<T, float>) return napi_float32_array;
    if constexpr (std::is_same_v<T, int32_t>) return napi_int32_array;
    if constexpr (std::is_same_v<T, uint32_t>) return napi_uint32_array;
    return napi_uint8_array;
  }

  Napi::Value value_;
  const char* name_;
};

// The flag is the first element of an Int32Array, which the caller must keep alive.
inline engine::StopFlag read_stop(const Input& stop) {
  const std::span<int32_t> flag = stop.view<int32_t>();
  stop.expect(!flag.empty(), "at least one element long");
  return engine::StopFlag(reinterpret_cast<std::atomic<int32_t>*>(flag.data()));
}

template <class T>
Napi::TypedArrayOf<T> typed_array(Napi::Env env, const std::vector<T>& values) {
  auto array = Napi::TypedArrayOf<T>::New(env, values.size());
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

}  // namespace leapwave::binding
