// What a machine's code can lead to, judged from its text: machines created, and foreign code.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "frontend/typed_tree/program.h"

namespace plateau::frontend {

class Reach {
 public:
  // Each with one place that creates it.
  using Creations = std::map<InterfaceIndex, Position>;

  explicit Reach(const Program& program);

  // By any of the machine's functions, called or not, as P's module system counts it.
  const Creations& creations(MachineIndex machine);

  // Fills in why the test cannot run, if it cannot, and the stubs that it rests on.
  void judge(Test& test);

 private:
  struct Summary {
    std::vector<FunctionIndex> calls;
    Creations creations;
    std::optional<FunctionIndex> unrunnable;
    std::vector<FunctionIndex> stubs;
  };

  struct Behaviour {
    Creations creations;
    std::optional<Diagnostic> foreign;
    std::vector<FunctionIndex> stubs;
    std::optional<Diagnostic> missing_payload;  // Applies only if it is the main machine.
  };

  Summary summarize(FunctionIndex index) const;
  std::optional<Diagnostic> obstacle(const Linking& linking, std::set<FunctionIndex>& stubs);
  Summary follow_calls(std::vector<FunctionIndex> pending) const;
  const Behaviour& behaviour(MachineIndex index);

  const Program& program_;
  std::vector<Summary> summaries_;
  std::vector<std::vector<FunctionIndex>> owned_;  // By machine.
  std::map<MachineIndex, Creations> creations_;
  std::map<MachineIndex, Behaviour> behaviours_;
};

}  // namespace plateau::frontend
