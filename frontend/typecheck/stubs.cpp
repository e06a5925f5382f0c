#include "frontend/typecheck/stubs.h"

#include <absl/strings/str_cat.h>

#include <map>
#include <utility>

namespace plateau::frontend {
namespace {

// Offers each item from a stub file to the open item of the same name, and drops it once taken.
template <typename Item, typename IsOpen, typename Fill>
void fill_from_stubs(std::vector<Item>& items, const Sources& sources, IsOpen is_open, Fill fill) {
  std::vector<Item> kept;
  std::map<std::string_view, std::size_t> open;
  for (Item& item : items) {  // Stub files come last.
    const auto found = open.find(item.name.text);
    const bool is_stub = sources.files[item.name.position.file].is_stub;
    if (is_stub && found != open.end() && is_open(kept[found->second]) &&
        fill(kept[found->second], item)) {
      continue;
    }
    if (!is_stub) open.emplace(item.name.text, kept.size());
    kept.push_back(std::move(item));
  }
  items = std::move(kept);
}

void fill_functions(std::vector<tree::Function>& functions, const Sources& sources) {
  fill_from_stubs(
      functions, sources, [](const tree::Function& function) { return !function.body; },
      [](tree::Function& foreign, tree::Function& stub) {
        if (!stub.body) return false;
        stub.stands_in_for.push_back(std::move(foreign));
        foreign = std::move(stub);
        return true;
      });
}

template <typename Item>
void move_to_end(std::vector<Item>& from, std::vector<Item>& to) {
  for (Item& item : from) to.push_back(std::move(item));
}

std::string as_written(const tree::Type& type) {
  if (type.elements.empty()) return std::string(type.name.text);
  const bool is_tuple = type.name.text == "(";
  std::string text = absl::StrCat(std::string(type.name.text), is_tuple ? "" : "[");
  for (std::size_t i = 0; i < type.elements.size(); ++i) {
    if (i > 0) text += ", ";
    if (!type.field_names.empty()) text.append(type.field_names[i].text).append(": ");
    text += as_written(type.elements[i]);
  }
  return text + (is_tuple ? ")" : "]");
}

std::string skeleton_of(const tree::Program& tree, const std::vector<tree::Function>& functions,
                        const std::string& indent) {
  std::string text;
  for (const tree::Function& function : functions) {
    if (function.body) continue;
    absl::StrAppend(&text, indent, "fun ", std::string(function.name.text), "(");
    for (const tree::Variable& parameter : function.parameters) {
      absl::StrAppend(&text, &parameter == function.parameters.data() ? "" : ", ",
                      std::string(parameter.name.text), ": ",
                      as_written(tree.variable_types[parameter.type]));
    }
    if (function.result) {
      const std::string result = as_written(*function.result);
      absl::StrAppend(&text, "): ", result, " {\n", indent, "  return default(", result,
                      ");  // Use choose() for all that it may return.\n", indent, "}\n");
    } else {
      absl::StrAppend(&text, ") {\n", indent, "}\n");
    }
  }
  return text;
}

}  // namespace

void apply_stubs(tree::Program& tree, const Sources& sources) {
  if (sources.files.empty() || !sources.files.back().is_stub) return;
  fill_functions(tree.functions, sources);
  fill_from_stubs(
      tree.aliases, sources, [](const tree::Alias& alias) { return !alias.type; },
      [](tree::Alias& foreign, tree::Alias& stub) {
        if (!stub.type) return false;
        foreign = std::move(stub);
        foreign.is_stub = true;
        return true;
      });
  fill_from_stubs(
      tree.machines, sources, [](const tree::Machine&) { return true; },
      [](tree::Machine& machine, tree::Machine& addition) {
        if (!addition.states.empty()) return false;
        move_to_end(addition.variables, machine.variables);
        move_to_end(addition.functions, machine.functions);
        return true;
      });
  for (tree::Machine& machine : tree.machines) fill_functions(machine.functions, sources);
}

std::string stub_skeleton(const tree::Program& tree) {
  std::string text;
  for (const tree::Alias& alias : tree.aliases) {
    if (!alias.type) absl::StrAppend(&text, "type ", std::string(alias.name.text), " = any;\n");
  }
  text += skeleton_of(tree, tree.functions, "");
  for (const tree::Machine& machine : tree.machines) {
    const std::string inner = skeleton_of(tree, machine.functions, "  ");
    if (inner.empty()) continue;
    absl::StrAppend(&text, "machine ", std::string(machine.name.text), " {\n", inner, "}\n");
  }
  return text;
}

}  // namespace plateau::frontend
