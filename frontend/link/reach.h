// What a machine's code can lead to, judged from its text: machines created, and foreign code.
#pragma once

#include <map>
#include <optional>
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

  // Why a test so linked cannot run, if it cannot.
  std::optional<Diagnostic> obstacle(const Linking& linking);

 private:
  struct ForeignUse {
    Position position;
    std::string what;
  };

  struct Summary {
    std::vector<FunctionIndex> calls;
    Creations creations;
    std::optional<ForeignUse> foreign;
  };

  struct Behaviour {
    Creations creations;
    std::optional<Diagnostic> foreign;
    std::optional<Diagnostic> missing_payload;  // Applies only if it is the main machine.
  };

  Summary summarize(const Function& function) const;
  void note_type(TypeIndex type, Position position, Summary& summary) const;
  Summary follow_calls(std::vector<FunctionIndex> pending) const;
  const Behaviour& behaviour(MachineIndex index);

  const Program& program_;
  std::vector<const ForeignType*> foreign_part_;  // For each type; null if it has none.
  std::vector<Summary> summaries_;
  std::map<MachineIndex, Creations> creations_;
  std::map<MachineIndex, Behaviour> behaviours_;
};

}  // namespace plateau::frontend
