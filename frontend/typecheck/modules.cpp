#include "frontend/typecheck/modules.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "frontend/source/limits.h"

namespace plateau::frontend {
namespace {

using tree::ModuleKind;
using Indexes = std::vector<std::uint32_t>;  // Sorted.

Indexes united(const Indexes& a, const Indexes& b) {
  Indexes both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

EventSet united(const EventSet& a, const EventSet& b) {
  return a && b ? EventSet(united(*a, *b)) : std::nullopt;
}

bool has_event(const EventSet& set, EventIndex event) {
  return !set || std::binary_search(set->begin(), set->end(), event);
}

std::optional<EventIndex> shared_member(const EventSet& a, const EventSet& b) {
  if (!a && !b) return kHaltEvent;
  for (const EventIndex event : a ? *a : *b) {
    if (has_event(a ? b : a, event)) return event;
  }
  return std::nullopt;
}

template <typename Map>
std::optional<std::uint32_t> shared_key(const Map& a, const Map& b) {
  for (const auto& entry : b) {
    if (a.contains(entry.first)) return entry.first;
  }
  return std::nullopt;
}

constexpr std::size_t kNodeWeight = 8;  // Of an entry of a map.

// Roughly the time and space that a copy takes.
std::size_t weight_of(const Module& module) {
  std::size_t weight = kNodeWeight * module.creates.size() + module.hidden.size() + 1;
  for (const EventSet* events : {&module.sends, &module.receives}) {
    if (*events) weight += (*events)->size();
  }
  for (const auto& [interface, binding] : module.linking.bindings) {
    weight += kNodeWeight * (1 + binding.renamed.size()) + binding.specs.size();
  }
  return weight;
}

template <typename Map>
void change_key(Map& map, std::uint32_t from, std::uint32_t to) {
  const auto found = map.find(from);
  if (found == map.end()) return;
  map.emplace(to, std::move(found->second));
  map.erase(found);
}

}  // namespace

bool attach_spec(Linking& linking, MachineIndex spec) {
  if (std::binary_search(linking.specs.begin(), linking.specs.end(), spec)) return false;
  linking.specs = united(linking.specs, Indexes{spec});
  for (auto& [interface, binding] : linking.bindings) {
    binding.specs.insert(std::lower_bound(binding.specs.begin(), binding.specs.end(), spec), spec);
  }
  return true;
}

ModuleChecker::ModuleChecker(Context& context, Reach& reach)
    : context_(context), reach_(reach), named_(context.tree.modules.size()) {
  const auto& modules = context.tree.modules;
  for (std::uint32_t index = 0; index < modules.size(); ++index) {
    context.declare(names_, modules[index].name, index);
  }
  for (const tree::NamedModule& declared : modules) {
    Module unused;
    named(declared.name, unused);
  }
}

std::optional<Module> ModuleChecker::evaluate(const tree::Module& syntax) {
  if (++depth_ > kMaxDefinitionDepth) {
    context_.reporter.abandon(
        syntax.position,
        phrase("this module is defined through more than {} others, which is the limit",
               kMaxDefinitionDepth));
  }
  std::optional<Module> module =
      syntax.parts.empty() ? std::make_optional<Module>() : evaluate(syntax.parts[0]);
  if (module && !apply(syntax, *module)) module.reset();
  if (module) context_.spend(weight_of(*module), syntax.position);
  --depth_;
  return module;
}

// `module` is the first part, if there is one.
bool ModuleChecker::apply(const tree::Module& syntax, Module& module) {
  const tree::Names& names = syntax.names;
  if (syntax.kind == ModuleKind::Named) return named(names[0], module);
  if (syntax.kind == ModuleKind::Rename) return rename(names[0], names[1], module);
  if (syntax.parts.size() > 1) return combine(syntax, module);
  bool sound = true;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (syntax.kind == ModuleKind::Bind && i % 2 == 1)
      sound &= bind(names[i - 1], names[i], module);
    if (syntax.kind == ModuleKind::Assert) sound &= attach(names[i], module);
    if (syntax.kind == ModuleKind::HideEvents) sound &= hide_event(names[i], module);
    if (syntax.kind == ModuleKind::HideInterfaces) sound &= hide_interface(names[i], module);
    if (syntax.kind == ModuleKind::Main) module.main = names[i];
  }
  return sound;
}

bool ModuleChecker::named(const tree::Name& name, Module& module) {
  if (!names_.find(name.text) && context_.machines.find(name.text)) {
    return refuse(name.position, "'{}' is a machine, not a module; write { {} }", name.text,
                  name.text);
  }
  const auto index = context_.look_up({&names_}, name, "module");
  if (!index) return false;
  NamedModule& entry = named_[*index];
  if (entry.progress == Progress::Started) {
    return refuse(name.position, "the module '{}' is defined in terms of itself", name.text);
  }
  if (entry.progress == Progress::Waiting) {
    entry.progress = Progress::Started;
    entry.module = evaluate(context_.tree.modules[*index].module);
    entry.progress = Progress::Done;
  }
  if (entry.module) module = *entry.module;
  return entry.module.has_value();
}

bool ModuleChecker::bind(const tree::Name& left, const tree::Name& right, Module& module) {
  const bool reversed = context_.tree.has_p1_tests && context_.machines.find(right.text);
  const auto index = context_.look_up({&context_.machines}, reversed ? right : left, "machine");
  if (!index) return false;
  const auto bound = context_.look_up_interface(reversed ? left : right);
  if (!bound) return false;
  const Machine& machine = context_.program.machines[*index];
  const Interface& interface = context_.program.interfaces[*bound];
  const TypeIndex payload = context_.program.interfaces[machine.interface].payload;
  if (machine.is_spec) {
    return refuse(left.position, "'{}' is a spec and cannot stand for an interface", machine.name);
  }
  if (!includes_events(machine.receives, interface.receives)) {
    return refuse(left.position, "{} cannot stand for {}: it does not receive all that {} receives",
                  machine.name, interface.name, interface.name);
  }
  if (!context_.rules.accepts(payload, interface.payload)) {
    return refuse(left.position, "{} cannot stand for {}: it starts with a payload of {}, not {}",
                  machine.name, interface.name, context_.name_of(payload),
                  context_.name_of(interface.payload));
  }
  if (!module.linking.bindings.emplace(*bound, Binding{*index}).second) {
    return refuse(left.position, "'{}' is bound twice in this module", interface.name);
  }
  const Reach::Creations& creations = reach_.creations(*index);
  module.creates.insert(creations.begin(), creations.end());
  module.sends = united(module.sends, machine.sends);
  module.receives = united(module.receives, machine.receives);
  context_.spend(kNodeWeight * creations.size() + (module.sends ? module.sends->size() : 0) +
                     (module.receives ? module.receives->size() : 0),
                 left.position);
  return true;
}

bool ModuleChecker::combine(const tree::Module& syntax, Module& module) {
  for (std::size_t i = 1; i < syntax.parts.size(); ++i) {
    std::optional<Module> part = evaluate(syntax.parts[i]);
    if (!part || !can_combine(syntax, syntax.parts[i].position, module, *part)) return false;
    module.linking.bindings.merge(part->linking.bindings);
    module.linking.specs = united(module.linking.specs, part->linking.specs);
    module.creates.merge(part->creates);
    module.sends = united(module.sends, part->sends);
    module.receives = united(module.receives, part->receives);
    module.hidden = united(module.hidden, part->hidden);
    if (!module.main) module.main = part->main;
  }
  return true;
}

bool ModuleChecker::can_combine(const tree::Module& syntax, Position position, const Module& a,
                                const Module& b) {
  const Program& program = context_.program;
  if (const auto bound = shared_key(a.linking.bindings, b.linking.bindings)) {
    return refuse(position, "'{}' is bound in more than one of these modules",
                  program.interfaces[*bound].name);
  }
  if (const auto spec = shared_member(a.linking.specs, b.linking.specs)) {
    return refuse(position, "the spec '{}' is attached in more than one of these modules",
                  program.machines[*spec].name);
  }
  const EventSet visible = united(united(a.sends, a.receives), united(b.sends, b.receives));
  if (const auto event = shared_member(united(a.hidden, b.hidden), visible)) {
    return refuse(position,
                  "'{}' is hidden in one of these modules, but another can send or receive it",
                  program.events[*event].name);
  }
  if (syntax.kind == ModuleKind::Union) return true;
  if (const auto event = shared_member(a.sends, b.sends)) {
    return refuse(position,
                  "composed modules must send different events, but two can send '{}'; "
                  "narrow their 'sends' lists, or use 'union'",
                  program.events[*event].name);
  }
  if (const auto created = shared_key(a.creates, b.creates)) {
    return refuse(position, "composed modules must create different machines, but two create '{}'",
                  program.interfaces[*created].name);
  }
  return true;
}

bool ModuleChecker::attach(const tree::Name& name, Module& module) {
  const auto index = context_.look_up({&context_.machines}, name, "spec");
  if (!index) return false;
  const Machine& spec = context_.program.machines[*index];
  if (!spec.is_spec) return refuse(name.position, "'{}' is a machine, not a spec", name.text);
  if (!attach_spec(module.linking, *index)) {
    return refuse(name.position, "the spec '{}' is already attached to this module", name.text);
  }
  for (const EventIndex event : spec.observes) {
    if (has_event(module.sends, event)) continue;
    return refuse(name.position, "{} observes '{}', which no machine of this module sends",
                  name.text, context_.program.events[event].name);
  }
  return true;
}

bool ModuleChecker::rename(const tree::Name& from, const tree::Name& to, Module& module) {
  const auto old_index = context_.look_up_interface(from);
  const auto new_index = context_.look_up_interface(to);
  if (!old_index || !new_index) return false;
  auto& bindings = module.linking.bindings;
  const auto& interfaces = context_.program.interfaces;
  if (interfaces[*old_index].receives != interfaces[*new_index].receives) {
    return refuse(to.position, "{} and {} must receive the same events", from.text, to.text);
  }
  if (!bindings.contains(*old_index) && !module.creates.contains(*old_index)) {
    return refuse(from.position, "this module neither binds nor creates '{}'", from.text);
  }
  if (bindings.contains(*new_index) || module.creates.contains(*new_index)) {
    return refuse(to.position, "this module already binds or creates '{}'", to.text);
  }
  change_key(bindings, *old_index, *new_index);
  change_key(module.creates, *old_index, *new_index);
  for (auto& [interface, binding] : bindings) {
    if (reach_.creations(binding.machine).contains(*old_index)) {
      binding.renamed.try_emplace(*old_index, *old_index);
    }
    for (auto& [written, created] : binding.renamed) {
      if (created == *old_index) created = *new_index;
    }
  }
  return true;
}

bool ModuleChecker::hide_event(const tree::Name& name, Module& module) {
  const auto event = context_.look_up_event(name, false);
  if (!event) return false;
  if (!has_event(module.sends, *event) || !has_event(module.receives, *event)) {
    return refuse(name.position, "'{}' can be hidden only if the module both sends and receives it",
                  name.text);
  }
  context_.spend(context_.program.events.size(), name.position);
  for (EventSet* events : {&module.sends, &module.receives}) {
    if (!*events) {
      events->emplace(context_.program.events.size() - 1);
      std::iota((*events)->begin(), (*events)->end(), kHaltEvent);
    }
    std::erase(**events, *event);
  }
  module.hidden = united(module.hidden, Indexes{*event});
  return true;
}

bool ModuleChecker::hide_interface(const tree::Name& name, const Module& module) {
  const auto index = context_.look_up_interface(name);
  if (!index) return false;
  if (module.linking.bindings.contains(*index) && module.creates.contains(*index)) return true;
  return refuse(name.position, "'{}' can be hidden only if the module both binds and creates it",
                name.text);
}

}  // namespace plateau::frontend
