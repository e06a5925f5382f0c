// What a result learns from the model once its search is over.
#pragma once

#include "checker/terms/result.h"
#include "frontend/automata/program_model.h"
#include "frontend/condense/condenser.h"

namespace plateau::checker {

// Warnings, and for a proof what it has never met.
void add_model_notes(TestResult& result, frontend::ProgramModel& model, bool checks_liveness);

// Why there is no verdict. The rules, if there are any, know what could not be condensed.
void add_diagnosis(TestResult& result, frontend::ProgramModel& model, frontend::Condenser* rules);

// Last of all, since a bug takes the place of a suspect.
void warn_of_suspect(TestResult& result);

}  // namespace plateau::checker
