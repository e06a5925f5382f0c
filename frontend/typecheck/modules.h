// P's module system (Desai, Phanishayee, Qadeer and Seshia, OOPSLA 2018): a module binds
// interfaces to machines, and its operators combine, rename and hide them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "frontend/link/reach.h"
#include "frontend/typecheck/context.h"

namespace plateau::frontend {

// Makes the spec watch every machine that is bound so far, unless it is attached already.
bool attach_spec(Linking& linking, MachineIndex spec);

struct Module {
  Linking linking;  // Without its `main`.
  std::optional<tree::Name> main;
  Reach::Creations creates;
  EventSet sends = std::vector<EventIndex>{};
  EventSet receives = std::vector<EventIndex>{};
  std::vector<EventIndex> hidden;  // Sorted.
};

class ModuleChecker {
 public:
  // Checks every named module.
  ModuleChecker(Context& context, Reach& reach);

  // Nothing if it has an error, which has been reported.
  std::optional<Module> evaluate(const tree::Module& syntax);

 private:
  enum class Progress : std::uint8_t { Waiting, Started, Done };

  struct NamedModule {
    Progress progress = Progress::Waiting;
    std::optional<Module> module;
  };

  bool apply(const tree::Module& syntax, Module& module);
  bool named(const tree::Name& name, Module& module);
  bool bind(const tree::Name& left, const tree::Name& right, Module& module);
  bool combine(const tree::Module& syntax, Module& module);
  bool can_combine(const tree::Module& syntax, Position position, const Module& a, const Module& b);
  bool attach(const tree::Name& name, Module& module);
  bool rename(const tree::Name& from, const tree::Name& to, Module& module);
  bool hide_event(const tree::Name& name, Module& module);
  bool hide_interface(const tree::Name& name, const Module& module);

  template <typename... Parts>
  bool refuse(Position position, std::string_view pattern, const Parts&... parts) {
    context_.error(position, pattern, parts...);
    return false;
  }

  Context& context_;
  Reach& reach_;
  Scope names_;
  std::vector<NamedModule> named_;
  std::size_t depth_ = 0;
};

}  // namespace plateau::frontend
