// Checked program and test -> the compact code that the interpreter runs.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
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

// The same test with these comparisons left to chance: see analyse/blur.h. Null if that would leave
// out no data.
std::shared_ptr<const Code> compile_blurred(const Code& plain,
                                            std::span<const std::uint32_t> comparisons,
                                            const Uses& uses, engine::Budget& budget);

}  // namespace plateau::frontend
