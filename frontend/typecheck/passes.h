// The checker's passes, in order. Each goes on after an error, so that one run reports many.
#pragma once

#include "frontend/typecheck/context.h"

namespace plateau::frontend {

// Global names, types, events, and the signatures of functions.
void check_declarations(Context& context);

// Variables, states and handlers.
void check_machines(Context& context);

// Statements and expressions.
void check_bodies(Context& context);

// What specs, exit functions and `with` functions may not do, even through calls.
void check_effects(Context& context);

// Modules, and the tests made of them.
void link_tests(Context& context);

}  // namespace plateau::frontend
