#include "arguments.h"

namespace bitwalk {
namespace {

constexpr size_t kMostThreads = 256;

size_t elementBytes(napi_typedarray_type type) {
  switch (type) {
    case napi_int32_array:
    case napi_uint32_array:
      return 4;
    case napi_float64_array:
      return 8;
    default:
      return 1;
  }
}

}  // namespace

Arguments::Arguments(napi_env env, napi_callback_info info) : env_(env) {
  size_t count = kMostArguments;
  void* state = nullptr;
  if (napi_get_cb_info(env, info, &count, values_, nullptr, &state) != napi_ok) {
    throw std::runtime_error("the arguments cannot be read");
  }
  state_ = static_cast<AddonState*>(state);
}

napi_value Arguments::next() { return taken_ < kMostArguments ? values_[taken_++] : nullptr; }

size_t Arguments::integer(const char* name, size_t max) {
  double value = 0;
  if (napi_get_value_double(env_, next(), &value) != napi_ok) reject<std::invalid_argument>(name, "must be a number");
  const bool inRange = value >= 0 && value <= static_cast<double>(max);
  if (!inRange || static_cast<double>(static_cast<size_t>(value)) != value) {
    reject<std::out_of_range>(name, "must be an integer within its range");
  }
  return static_cast<size_t>(value);
}

bool Arguments::flag(const char* name) {
  bool value = false;
  if (napi_get_value_bool(env_, next(), &value) != napi_ok) reject<std::invalid_argument>(name, "must be a boolean");
  return value;
}

Span<uint8_t> Arguments::bytes(const char* name, napi_typedarray_type type, size_t alignment) {
  // Stands in for the address of an empty array, which may be null.
  alignas(Word) static uint8_t nothing[sizeof(Word)];
  // Node leaves this alone for array types newer than Node-API.
  napi_typedarray_type actual = type == napi_int8_array ? napi_uint8_array : napi_int8_array;
  size_t length = 0;
  void* data = nullptr;
  // Napi::TypedArray would ask for the buffer too, and fails on shared memory.
  if (napi_get_typedarray_info(env_, next(), &actual, &length, &data, nullptr, nullptr) != napi_ok || actual != type) {
    reject<std::invalid_argument>(name, "is not the right kind of typed array");
  }
  if (length == 0) return {nothing, 0};
  if (reinterpret_cast<std::uintptr_t>(data) % alignment != 0) reject<std::out_of_range>(name, "is not aligned");
  return {static_cast<uint8_t*>(data), length * elementBytes(type)};
}

MatrixView Arguments::matrix(const char* name, size_t rows, size_t columns) {
  const Span<Word> all = array<Word>(name, napi_int32_array);
  const size_t offset = integer("an offset");
  const size_t stride = integer("a stride");
  if (offset % 2 != 0 || stride % 2 != 0) reject<std::out_of_range>(name, "is not aligned");
  const size_t words = divideUp(columns, kWordBits);
  if (rows == 0 || words == 0) return {all.data, 0, rows, columns};
  const bool fits = stride / 2 >= words && offset / 2 + words <= all.size &&
                    rows - 1 <= (all.size - offset / 2 - words) / (stride / 2);
  if (!fits) reject<std::out_of_range>(name, "is too short for its shape");
  return {all.data + offset / 2, rows > 1 ? stride / 2 : words, rows, columns};
}

Context Arguments::context() {
  const Kernels& kernels = *state_->kernels[integer("isa", state_->kernels.size() - 1)];
  const size_t threads = integer("threads", kMostThreads);
  if (threads == 0) reject<std::out_of_range>("threads", "must be at least 1");
  return {kernels, threads, state_->scratch};
}

// Throwing fails in a worker that is being ended, and then nobody is left to tell.
void throwToJavaScript(napi_env env) {
  try {
    throw;
  } catch (const std::invalid_argument& error) {
    napi_throw_type_error(env, "BITWALK_INVALID_TYPE", error.what());
  } catch (const std::out_of_range& error) {
    napi_throw_range_error(env, "BITWALK_OUT_OF_RANGE", error.what());
  } catch (const std::bad_alloc&) {
    napi_throw_range_error(env, "BITWALK_MEMORY_LIMIT", "The system would not give the kernels their working memory");
  } catch (const std::exception& error) {
    napi_throw_error(env, "BITWALK_INVALID_STATE", error.what());
  }
}

}  // namespace bitwalk
