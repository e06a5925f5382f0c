// Checked program and test -> the compact code that the interpreter runs.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "engine/budget.h"

namespace plateau::frontend {

struct Program;
struct Test;
struct Code;

// Whether a technique may be used, by its name.
using Uses = std::function<bool(std::string_view)>;

// The code is immutable and may be shared among threads. It refers to no argument. Throws
// engine::OutOfBudget.
std::shared_ptr<const Code> compile(const Program& program, const Test& test, const Uses& uses,
                                    engine::Budget& budget);
std::shared_ptr<const Code> compile(const Program& program, const Test& test,
                                    const Uses& uses = {});

}  // namespace plateau::frontend
