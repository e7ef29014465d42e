// m4ri multiply A B | transpose A | echelon A | describe
#include <dlfcn.h>
#include <m4ri/m4ri.h>

#include <filesystem>
#include <sstream>

#include "driver.h"

namespace {

mzd_t* readMatrix(const char* path) {
  const std::vector<uint32_t> numbers = readNumbers(path);
  mzd_t* matrix = mzd_init(static_cast<rci_t>(numbers[0]), static_cast<rci_t>(numbers[1]));
  const size_t length = (numbers[1] + 31) / 32;
  for (rci_t row = 0; row < matrix->nrows; row++) memcpy(mzd_row(matrix, row), &numbers[2 + row * length], 4 * length);
  return matrix;
}

std::string digestOf(mzd_t* matrix) {
  WordDigest digest;
  for (rci_t row = 0; row < matrix->nrows; row++) {
    for (rci_t i = 0; 32 * i < matrix->ncols; i++) digest.add(uint32_t(mzd_row(matrix, row)[i / 2] >> (i % 2 * 32)));
  }
  return digest.text();
}

// M4RI has no call or macro for its version, so this reads the pkg-config file beside the library that was loaded.
std::string version() {
  Dl_info library{};
  dladdr(dlsym(RTLD_DEFAULT, "mzd_mul"), &library);
  std::ifstream file(std::filesystem::path(library.dli_fname).replace_filename("pkgconfig/m4ri.pc"));
  for (std::string word; file >> word;) {
    if (word == "Version:" && file >> word) return word;
  }
  return "unknown version";
}

int describe() {
  std::cout << version() << ", compiled with";
  std::istringstream flags(__M4RI_CFLAGS);
  for (std::string flag; flags >> flag;) {
    for (const char* start : {"-O", "-march", "-mtune", "-mprefer"}) {
      if (flag.rfind(start, 0) == 0) std::cout << ' ' << flag;
    }
  }
  std::cout << (__M4RI_HAVE_SSE2 ? " and" : " and without") << " its own SSE2 loops" << std::endl;
  return 0;
}

}  // namespace

int main(int, char** argv) {
  const std::string job = argv[1];
  if (job == "describe") return describe();
  mzd_t* a = readMatrix(argv[2]);
  mzd_t* out = nullptr;
  std::vector<Setting> settings;
  if (job == "multiply") {
    mzd_t* b = readMatrix(argv[3]);
    out = mzd_init(a->nrows, b->ncols);
    for (const int cutoff : {0, 1024, 2048, 4096}) {
      settings.push_back({"Strassen, cutoff " + std::to_string(cutoff), [=] { mzd_mul(out, a, b, cutoff); }});
    }
    if (b->ncols <= 4096) settings.push_back({"Four Russians", [=] { mzd_mul_m4rm(out, a, b, 0); }});
    if (b->ncols <= 64) settings.push_back({"naive", [=] { mzd_mul_naive(out, a, b); }});
  } else if (job == "transpose") {
    out = mzd_init(a->ncols, a->nrows);
    settings.push_back({"", [=] { mzd_transpose(out, a); }});
  } else {
    out = mzd_init(a->nrows, a->ncols);
    const auto reset = [=] { mzd_copy(out, a); };
    settings.push_back({"hybrid", [=] { mzd_echelonize(out, 1); }, reset});
    settings.push_back({"PLUQ", [=] { mzd_echelonize_pluq(out, 1); }, reset});
    settings.push_back({"Four Russians", [=] { mzd_echelonize_m4ri(out, 1, 0); }, reset});
  }
  return serve(settings, [=] { return digestOf(out); });
}
