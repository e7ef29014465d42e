// Reads a call's arguments in order. Nothing that comes from JavaScript is trusted: each type, length and offset is
// checked here, so that a kernel can only touch the arrays that it was given.
#pragma once

#include <napi.h>

#include <stdexcept>
#include <string>
#include <type_traits>

#include "../drivers.h"

namespace bitwalk {

// One for each thread that loads the addon.
struct AddonState {
  std::vector<const Kernels*> kernels = usableKernels();
  Scratch scratch;
};

class Arguments {
 public:
  Arguments(napi_env env, napi_callback_info info);
  ~Arguments() { state_->scratch.trim(); }

  // An integer from 0 to `max`.
  size_t integer(const char* name, size_t max = kLargestInteger);
  bool flag(const char* name);

  template <class Enum>
  Enum choice(const char* name, size_t count) {
    return static_cast<Enum>(integer(name, count - 1));
  }

  // A typed array of `type`, on plain or shared memory, with at least `leastSize` elements of T. A detached one is
  // empty.
  template <class T>
  Span<T> array(const char* name, napi_typedarray_type type, size_t leastSize = 0) {
    const Span<uint8_t> all = bytes(name, type, alignof(T));
    if (all.size / sizeof(T) < leastSize) reject<std::out_of_range>(name, "is too short");
    return {reinterpret_cast<T*>(all.data), all.size / sizeof(T)};
  }

  // An Int32Array, as 64-bit words.
  Word* words(const char* name, size_t leastWords) { return array<Word>(name, napi_int32_array, leastWords).data; }

  // Three arguments: an Int32Array, then the offset and the row stride in its elements.
  MatrixView matrix(const char* name, size_t rows, size_t columns);

  // Two arguments: the position of an instruction set in `isas`, and a number of threads.
  Context context();

  // A std::invalid_argument becomes a TypeError, and a std::out_of_range a RangeError.
  template <class Error>
  [[noreturn]] static void reject(const char* name, const char* complaint) {
    throw Error(std::string(name) + " " + complaint);
  }

 private:
  static constexpr size_t kMostArguments = 20;
  static constexpr size_t kLargestInteger = (size_t{1} << 53) - 1;

  napi_value next();
  Span<uint8_t> bytes(const char* name, napi_typedarray_type type, size_t alignment);

  napi_env env_;
  napi_value values_[kMostArguments] = {};
  size_t taken_ = 0;
  AddonState* state_ = nullptr;
};

// Hands the exception being handled to JavaScript.
void throwToJavaScript(napi_env env);

// `function` takes Arguments&, and returns nothing or a number.
template <auto function>
napi_value callFromJavaScript(napi_env env, napi_callback_info info) {
  try {
    Arguments arguments(env, info);
    if constexpr (std::is_void_v<decltype(function(arguments))>) {
      function(arguments);
    } else {
      return Napi::Number::New(env, static_cast<double>(function(arguments)));
    }
  } catch (...) {
    throwToJavaScript(env);
  }
  return nullptr;
}

template <auto function>
void exportFunction(Napi::Object exports, const char* name) {
  const Napi::Env env = exports.Env();
  napi_value value = nullptr;
  const napi_status status = napi_create_function(env, name, NAPI_AUTO_LENGTH, callFromJavaScript<function>,
                                                  env.GetInstanceData<AddonState>(), &value);
  if (status != napi_ok) throw Napi::Error::New(env);
  exports.Set(name, value);
}

void exportMatrixKernels(Napi::Object exports);
void exportRowKernels(Napi::Object exports);
void exportBlockKernels(Napi::Object exports);
void exportNetKernels(Napi::Object exports);

}  // namespace bitwalk
