#include "checker/terms/loading.h"

#include "frontend/typed_tree/program.h"

namespace plateau::checker {

Loading loading_of(const frontend::Program& program, const frontend::Test& test) {
  const auto place_of = [&](frontend::Position position) {
    return frontend::Place{program.sources.files[position.file].path, position.line,
                           position.column};
  };
  Loading loading{program.dialect, program.dialect_was_chosen};
  if (program.p1_clue && !program.dialect_was_chosen) {
    loading.p1_syntax = program.p1_clue->what;
    loading.p1_place = place_of(program.p1_clue->position);
  }
  for (const frontend::Stub& type : program.type_stubs) {
    loading.stubs.push_back({type.name, true, place_of(type.position)});
  }
  for (const frontend::FunctionIndex index : test.stubs) {
    const frontend::Function& function = program.functions[index];
    const std::string owner = function.owner ? program.machines[*function.owner].name + '.' : "";
    loading.stubs.push_back({owner + function.name, false, place_of(function.position)});
  }
  return loading;
}

}  // namespace plateau::checker
