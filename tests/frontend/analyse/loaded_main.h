// A program of one file, loaded, with the test that starts Main.
#pragma once

#include <stdexcept>
#include <string>

#include "frontend/link/select.h"
#include "frontend/load.h"

namespace plateau::frontend {

struct LoadedMain {
  std::shared_ptr<const Program> program;
  Test test;

  explicit LoadedMain(const std::string& text) {
    const Loaded loaded = load_text(text);
    if (!loaded.program) throw std::runtime_error(render(loaded.errors.front()));
    program = loaded.program;
    test = select_tests(*program).tests.at(0);
  }
};

}  // namespace plateau::frontend
