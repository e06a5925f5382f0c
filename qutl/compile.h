// From a syntax tree to automata.
#pragma once

#include <vector>

#include "qutl/automaton.h"
#include "qutl/parser.h"

namespace plateau::qutl {

struct TooLarge {};

// The factors of Formula::factors(). Throws TooLarge unless every question that queue_lts.h can ask
// of them has a small search space.
std::vector<Automaton> compile(const Syntax& syntax);

}  // namespace plateau::qutl
