// What the drivers of the peers share. A driver is started with a job and its input files, and then answers lines:
// "run" with the nanoseconds that one call takes, "setting" with the name of its fastest setting, and "answer" with a
// digest of the result, made as bench/answers.ts makes it. The job "describe" only prints the library's version and
// build.
#pragma once

#include <malloc.h>

#include <chrono>
#include <cstdint>
#include <fstream>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

// A file of 32-bit numbers. A matrix is its rows, its columns and its words; a graph is its nodes, its edges, their
// sources in ascending order and their targets.
inline std::vector<uint32_t> readNumbers(const char* path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::vector<uint32_t> numbers(static_cast<size_t>(file.tellg()) / 4);
  file.seekg(0).read(reinterpret_cast<char*>(numbers.data()), static_cast<std::streamsize>(numbers.size() * 4));
  return numbers;
}

struct Successors {
  uint32_t nodes;
  std::vector<uint32_t> offsets;
  std::vector<uint32_t> targets;
};

inline Successors readSuccessors(const char* path) {
  const std::vector<uint32_t> numbers = readNumbers(path);
  Successors graph{
      numbers[0], std::vector<uint32_t>(numbers[0] + 1), {numbers.begin() + 2 + numbers[1], numbers.end()}};
  for (uint32_t edge = 0; edge < numbers[1]; edge++) graph.offsets[numbers[2 + edge] + 1]++;
  for (uint32_t node = 0; node < graph.nodes; node++) graph.offsets[node + 1] += graph.offsets[node];
  return graph;
}

struct WordDigest {
  uint32_t hash = 0;
  void add(uint32_t word) { hash = (hash ^ (hash >> 15) ^ word) * 0x01000193 + 1; }
  std::string text() const { return std::to_string(hash); }
};

struct PairDigest {
  uint64_t count = 0;
  uint32_t sum = 0;
  static bool samples(uint32_t node) { return node % 97 == 0; }
  void add(uint32_t node, uint32_t target) {
    count++;
    if (samples(node)) sum += (target + 1) * (target + 3) * (node + 1);
  }
  std::string text() const { return std::to_string(count) + ":" + std::to_string(sum); }
};

struct Setting {
  std::string name;
  std::function<void()> run;
  // Untimed, before each call. A job that has it is timed one call at a time.
  std::function<void()> prepare = nullptr;
};

inline double sample(const Setting& setting) {
  if (setting.prepare) setting.prepare();
  const auto start = std::chrono::steady_clock::now();
  for (size_t calls = 0, batch = 1;; batch *= 2) {
    for (size_t call = 0; call < batch; call++, calls++) setting.run();
    const double ms = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    if (ms >= 20 || setting.prepare) return ms / static_cast<double>(calls);
  }
}

// Tries each setting, keeps the fastest, and serves it.
inline int serve(const std::vector<Setting>& settings, const std::function<std::string()>& answer) {
  // Freed memory is kept, so that a peer never pays twice for the first touch of a page.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  const Setting* best = settings.data();
  double bestMs = 1e300;
  sample(*best);
  for (const Setting& setting : settings) {
    double ms = settings.size() > 1 ? sample(setting) : 0;
    for (int retry = 0; retry < 3 && ms > 0 && ms < 300; retry++) ms = std::min(ms, sample(setting));
    if (ms >= bestMs) continue;
    bestMs = ms;
    best = &setting;
  }
  for (std::string line; std::getline(std::cin, line);) {
    std::cout << (line == "run"       ? std::to_string(sample(*best) * 1e6)
                  : line == "setting" ? best->name
                                      : answer())
              << std::endl;
  }
  return 0;
}
