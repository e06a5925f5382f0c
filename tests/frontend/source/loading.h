// Shared by the tests that load P text and look at what is said about it.
#pragma once

#include <gtest/gtest.h>

#include <cstddef>
#include <string>
#include <vector>

#include "frontend/load.h"

namespace plateau::frontend {

struct Refusal {
  std::string text;
  std::string cause;  // A part of the only error's message.
};

inline std::string rendered(const std::vector<Diagnostic>& diagnostics) {
  std::string all;
  for (const Diagnostic& diagnostic : diagnostics) all += render(diagnostic);
  return all;
}

inline void expect_loads(const std::string& text) {
  const Loaded loaded = load_text(text);
  EXPECT_NE(loaded.program, nullptr) << text.substr(0, 500) << "\n" << rendered(loaded.errors);
}

inline void expect_refused(const std::string& text, const std::string& cause) {
  const Loaded loaded = load_text(text);
  EXPECT_TRUE(loaded.program == nullptr && loaded.errors.size() == 1 &&
              loaded.errors[0].message.find(cause) != std::string::npos)
      << text.substr(0, 1000) << "\nshould have the one error: " << cause << "\nbut has:\n"
      << rendered(loaded.errors);
}

inline std::string repeated(const std::string& piece, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += piece;
  return all;
}

inline std::vector<std::string> names_of_tests(const std::vector<Test>& tests) {
  std::vector<std::string> names;
  names.reserve(tests.size());
  for (const Test& test : tests) names.push_back(test.name);
  return names;
}

}  // namespace plateau::frontend
