// Checked program and test -> the compact code that the interpreter runs.
#pragma once

#include <memory>

namespace plateau::frontend {

struct Program;
struct Test;
struct Code;

// The code is immutable and may be shared among threads. It refers to neither argument.
std::shared_ptr<const Code> compile(const Program& program, const Test& test);

}  // namespace plateau::frontend
